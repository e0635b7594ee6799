// A KTX2 file names its format by Vulkan's number. What a device lacks, such as RGB or shared exponents, is widened.
import type { ColorFormat, CompressedFormat, TexelArray } from '@biprism/device';
import { compressedFormats, fromHalf } from '@biprism/device/backend';
import { halfOne, toFiniteHalf } from './half.js';

export interface PlainFormat {
  readonly format: ColorFormat;
  readonly texelBytes: number;
  /** @param bytes Its buffer must be its own. */
  convert(bytes: Uint8Array): TexelArray;
}

/** Vulkan has BC1 without alpha too, just before the rest. */
export function compressedFormatOf(vkFormat: number): CompressedFormat | undefined {
  return compressedFormats()[vkFormat - (vkFormat < 133 ? 131 : 133)]?.[0] as CompressedFormat | undefined;
}

type Kind = 'unorm' | 'unorm-srgb' | 'uint' | 'sint' | 'float' | undefined;
/** Vulkan numbers each kind of each order in turn. The gaps are the signed and scaled kinds. */
const families: readonly [first: number, bits: number, orders: string, kinds: Kind[]][] = [
  [9, 8, 'r rg rgb bgr rgba bgra', ['unorm', undefined, undefined, undefined, 'uint', 'sint', 'unorm-srgb']],
  [70, 16, 'r rg rgb rgba', ['unorm', undefined, undefined, undefined, 'uint', 'sint', 'float']],
  [98, 32, 'r rg rgb rgba', ['uint', 'sint', 'float']],
];

function channelFormat(order: string, bits: number, kind: NonNullable<Kind>, swizzle: string): PlainFormat {
  const isKept = /^(r|rg|rgba)$/.test(order) && swizzle === 'rgba' && (kind !== 'unorm-srgb' || order === 'rgba');
  const isWideUnorm = kind === 'unorm' && bits === 16;
  const arrays =
    kind === 'sint'
      ? [Int8Array, Int16Array, Int32Array]
      : [Uint8Array, Uint16Array, kind === 'float' ? Float32Array : Uint32Array];
  const Texels = arrays[bits >> 4] as new (source: number | ArrayBufferLike) => TexelArray;
  const one = kind.startsWith('unorm') ? 2 ** bits - 1 : kind === 'float' && bits === 16 ? halfOne : 1;
  function widen(stored: TexelArray): TexelArray {
    const texels = new Texels((4 * stored.length) / order.length);
    [...swizzle].forEach((name, channel) => {
      const from = order.indexOf(name);
      const absent = name === 'a' || name === '1' ? one : 0;
      for (let i = 0; 4 * i < texels.length; i++)
        texels[4 * i + channel] = from < 0 ? absent : stored[i * order.length + from];
    });
    return texels;
  }
  return {
    format: `${isKept ? order : 'rgba'}${bits}${isWideUnorm ? 'float' : kind}` as ColorFormat,
    texelBytes: (order.length * bits) / 8,
    convert(bytes) {
      const texels = isKept ? new Texels(bytes.buffer) : widen(new Texels(bytes.buffer));
      return isWideUnorm ? texels.map((value) => toFiniteHalf(value / one)) : texels;
    },
  };
}

function packedFormat(channel: (word: number, index: number) => number): PlainFormat {
  return {
    format: 'rgba16float',
    texelBytes: 4,
    convert(bytes) {
      const words = new Uint32Array(bytes.buffer);
      return new Uint16Array(4 * words.length).map((_, i) =>
        i % 4 === 3 ? halfOne : toFiniteHalf(channel(words[i >> 2], i % 4)),
      );
    },
  };
}

/** @param swizzle Four of `rgba01`: what a shader is to read for each channel. */
export function plainFormatOf(vkFormat: number, swizzle: string): PlainFormat | undefined {
  // 11, 11 and 10 bits, each a half float without its sign and last bits.
  if (vkFormat === 122)
    return packedFormat((word, i) => fromHalf(i < 2 ? ((word >>> (11 * i)) & 2047) << 4 : (word >>> 22) << 5));
  // 9 bits each, and an exponent for all.
  if (vkFormat === 123) return packedFormat((word, i) => ((word >>> (9 * i)) & 511) * 2 ** ((word >>> 27) - 24));
  for (const [first, bits, orders, kinds] of families) {
    const order = orders.split(' ')[Math.floor((vkFormat - first) / kinds.length)];
    const kind = kinds[(vkFormat - first) % kinds.length];
    if (order && kind) return channelFormat(order, bits, kind, swizzle);
  }
  return undefined;
}
