// The functions that pack numbers into a word, and unpack them. glslang folds none of them.

const clamp = (x: number, low: number): number => Math.min(Math.max(x, low), 1);

export const roundEven = (x: number): number => (Math.abs(x % 1) === 0.5 ? 2 * Math.round(x / 2) : Math.round(x));

function toHalf(x: number): number {
  if (Number.isNaN(x)) return 0x7e00;
  const sign = x < 0 || Object.is(x, -0) ? 0x8000 : 0;
  const exponent = Math.min(Math.max(Math.floor(Math.log2(Math.abs(x))), -14), 16);
  // A significand that rounds up carries into the exponent, and at last into infinity.
  return sign | Math.min((exponent + 14) * 1024 + roundEven(Math.abs(x) * 2 ** (10 - exponent)), 0x7c00);
}

function fromHalf(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const finite = exponent === 0 ? fraction * 2 ** -24 : (1024 + fraction) * 2 ** (exponent - 25);
  return (bits & 0x8000 ? -1 : 1) * (exponent < 31 ? finite : fraction === 0 ? Infinity : NaN);
}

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
