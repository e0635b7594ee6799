// Only `createCompressedTexture` reaches these tables, so a page without it does not ship them.
import { fail, suggest } from '../support/errors.js';
import type { Capability } from './capabilities.js';
import type { CompressedFormat, TextureBlock, TextureFormatInfo } from './texture-format.js';

export interface CompressedFormatInfo extends TextureFormatInfo {
  readonly name: CompressedFormat;
  readonly block: TextureBlock;
  readonly capability: Capability;
}

type Row = readonly [name: string, blockBytes: number, glFormat: number];

const withSrgb = (name: string, bytes: number, linear: number, srgb = linear + 1): Row[] => [
  [name, bytes, linear],
  [`${name}-srgb`, bytes, srgb],
];
const withSigned = (name: string, bytes: number, unsigned: number): Row[] => [
  [`${name}unorm`, bytes, unsigned],
  [`${name}snorm`, bytes, unsigned + 1],
];

/** In the order of Vulkan's numbers for them, which KTX2 files use. */
export const compressedFormats = (): Row[] => [
  ...withSrgb('bc1-rgba-unorm', 8, 0x83f1, 0x8c4d),
  ...withSrgb('bc2-rgba-unorm', 16, 0x83f2, 0x8c4e),
  ...withSrgb('bc3-rgba-unorm', 16, 0x83f3, 0x8c4f),
  ...withSigned('bc4-r-', 8, 0x8dbb),
  ...withSigned('bc5-rg-', 16, 0x8dbd),
  ['bc6h-rgb-ufloat', 16, 0x8e8f],
  ['bc6h-rgb-float', 16, 0x8e8e],
  ...withSrgb('bc7-rgba-unorm', 16, 0x8e8c),
  ...withSrgb('etc2-rgb8unorm', 8, 0x9274),
  ...withSrgb('etc2-rgb8a1unorm', 8, 0x9276),
  ...withSrgb('etc2-rgba8unorm', 16, 0x9278),
  ...withSigned('eac-r11', 8, 0x9270),
  ...withSigned('eac-rg11', 16, 0x9272),
  ...'4x4 5x4 5x5 6x5 6x6 8x5 8x6 8x8 10x5 10x6 10x8 10x10 12x10 12x12'
    .split(' ')
    .flatMap((size, index) => withSrgb(`astc-${size}-unorm`, 16, 0x93b0 + index, 0x93d0 + index)),
];

export const isCompressedFormat = (name: string): name is CompressedFormat => /^(bc|etc|eac|astc)/.test(name);

export function compressedFormatInfo(subject: string, name: CompressedFormat): CompressedFormatInfo {
  const rows = compressedFormats();
  const row = rows.find(([known]) => known === name);
  if (!row) {
    const hint = suggest(
      `${name}`,
      rows.map(([known]) => known),
    );
    fail('texture/format', subject, `"${name}" is no compressed format. ${hint}`);
  }
  const [width, height] = /(\d+)x(\d+)/.exec(name)?.slice(1).map(Number) ?? [4, 4];
  const block = { width, height, bytes: row[1], glFormat: row[2] };
  const capability = `texture-compression-${name[0] === 'b' ? 'bc' : name[0] === 'e' ? 'etc2' : 'astc'}` as const;
  // A shader reads them all as it reads 8-bit colours: as floats that can be filtered.
  return { name, kind: 'unorm', channels: 4, bits: 8, stencil: false, array: Uint8Array, block, capability };
}

/** The bytes of one layer. */
export function blockBytes(block: Omit<TextureBlock, 'glFormat'>, width: number, height: number): number {
  return Math.ceil(width / block.width) * Math.ceil(height / block.height) * block.bytes;
}
