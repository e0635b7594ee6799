// The functions that pack numbers into a word, and unpack them. glslang folds none of them.
import { fromHalf, toHalf } from '@biprism/device/backend';

const clamp = (x: number, low: number): number => Math.min(Math.max(x, low), 1);

export const roundEven = (x: number): number => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));

/** For a field whose largest value is `top`. */
const codecs: Readonly<
  Record<string, readonly [(x: number, top: number) => number, (bits: number, top: number) => number]>
> = {
  Half: [toHalf, fromHalf],
  Unorm: [(x, top) => roundEven(Math.fround(clamp(x, 0) * top)), (bits, top) => bits / top],
  Snorm: [
    (x, top) => roundEven(Math.fround(clamp(x, -1) * (top >> 1))) & top,
    (bits, top) => clamp((bits > top >> 1 ? bits - top - 1 : bits) / (top >> 1), -1),
  ],
};

export function evaluatePacking(name: string, value: readonly number[]): number[] | undefined {
  const match = /^(un)?pack(Half|[SU]norm)([24])x(16|8)$/.exec(name);
  if (!match) return undefined;
  const [count, width] = match.slice(3).map(Number);
  if (value.length !== (match[1] ? 1 : count)) return undefined;
  const [encode, decode] = codecs[match[2]];
  const top = 2 ** width - 1;
  return match[1]
    ? Array.from({ length: count }, (_, index) => decode((value[0] >>> (index * width)) & top, top))
    : [value.reduce((word, x, index) => word | (encode(x, top) << (index * width)), 0)];
}
