import type { Capability, TexelArray } from '@biprism/device';
import type { MipChain } from '../../index.js';

export type Encoding = 'etc1s' | 'etc1s-alpha' | 'red-green' | 'uastc' | 'uastc-hdr';

/** With Basis Universal's number for it. */
export type Target = readonly [format: MipChain['format'], number: number, needs?: Capability];

const astc: Target = ['astc-4x4-unorm', 10, 'texture-compression-astc'];
const bc7: Target = ['bc7-rgba-unorm', 6, 'texture-compression-bc'];
const etc2: Target = ['etc2-rgba8unorm', 1, 'texture-compression-etc2'];
const rgba: Target = ['rgba8unorm', 13];

/** Best first. UASTC is a part of ASTC, and ETC1S of ETC2, so those lose nothing. Without alpha, ETC1S needs half the bytes. */
const targets: Record<Encoding, readonly Target[]> = {
  etc1s: [
    ['etc2-rgb8unorm', 0, 'texture-compression-etc2'],
    ['bc1-rgba-unorm', 2, 'texture-compression-bc'],
    astc,
    rgba,
  ],
  'etc1s-alpha': [etc2, bc7, astc, rgba],
  // Green is stored in alpha, from where the transcoder takes it for BC5. This build of it has no EAC.
  'red-green': [
    ['bc5-rg-unorm', 5, 'texture-compression-bc'],
    ['rg8unorm', 13],
  ],
  uastc: [astc, bc7, etc2, rgba],
  'uastc-hdr': [
    ['bc6h-rgb-ufloat', 22, 'texture-compression-bc'],
    ['rgba16float', 25],
  ],
};

export const suits = ([, , needs]: Target, capabilities: ReadonlySet<Capability>): boolean =>
  !needs || capabilities.has(needs);

export function chooseTarget(encoding: Encoding, capabilities: ReadonlySet<Capability>): Target {
  return targets[encoding].find((target) => suits(target, capabilities))!;
}

/** A level as its format takes it, from what the transcoder gives. */
export function texelsOf([format]: Target, bytes: Uint8Array): TexelArray {
  if (format === 'rg8unorm') return new Uint8Array(bytes.length / 2).map((_, at) => bytes[2 * at + (at % 2)]);
  return format === 'rgba16float' ? new Uint16Array(bytes.buffer) : bytes;
}
