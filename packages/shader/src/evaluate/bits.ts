// The integer functions of GLSL 4.00, on one component. A `uint` is never negative here, and an `int` may be.

const ones = (x: number): number => (x >>> 0).toString(2).replaceAll('0', '').length;
const mask = (bits: number): number => 2 ** bits - 1;

export function bitFunction(name: string, signed: boolean): ((...numbers: number[]) => number) | undefined {
  switch (name) {
    case 'bitCount':
      return ones;
    case 'findLSB':
      return (x) => 31 - Math.clz32(x & -x);
    case 'findMSB':
      return (x) => 31 - Math.clz32(x < 0 ? ~x : x);
    case 'bitfieldReverse':
      return (x) => parseInt([...(x >>> 0).toString(2).padStart(32, '0')].reverse().join(''), 2);
    case 'bitfieldExtract':
      return (x, offset, bits) =>
        bits && (signed ? (x << (32 - offset - bits)) >> (32 - bits) : (x >>> offset) & mask(bits));
    case 'bitfieldInsert':
      return (x, y, offset, bits) => (x & ~(mask(bits) << offset)) | ((y & mask(bits)) << offset);
    default:
      return undefined;
  }
}
