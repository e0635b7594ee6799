// The functions of GLSL 4.00 that GLSL ES 3.00 lacks, each written for scalars. Vectors go a component at a time.
import type { Helpers } from '../lower/helpers.js';
import { quote } from '../parse/quote.js';
import { numeric, range, typeName, type NumericType } from '../tree/data-types.js';
import type { ExpressionOf, Signature } from '../tree/tree.js';
import { call, construct, definition, element, jump, run, use, variableOf } from '../tree/build.js';

const population = `v -= v >> 1u & 0x55555555u; v = (v & 0x33333333u) + (v >> 2u & 0x33333333u);
int ones = int((v + (v >> 4u) & 0x0f0f0f0fu) * 0x01010101u >> 24u);`;
const highWord = `uint p = uint(x), q = uint(y);
uint middle = (p >> 16u) * (q & 65535u) + ((p & 65535u) * (q & 65535u) >> 16u);
uint top = (p >> 16u) * (q >> 16u) + (middle >> 16u) + ((p & 65535u) * (q >> 16u) + (middle & 65535u) >> 16u);`;
const swap = (bits: number, mask: string): string => `v = v >> ${bits}u & ${mask} | (v & ${mask}) << ${bits}u;`;

/** Parameters and a body. `T` is the first argument's scalar, and a parameter marked `one` is never a vector. */
const scalarDefinitions: Readonly<Record<string, readonly [string, string]>> = {
  bitCount: ['T x', `uint v = uint(x); ${population} return ones;`],
  findLSB: ['T x', `uint v = ~uint(x) & uint(x) - 1u; ${population} return ones == 32 ? -1 : ones;`],
  findMSB: [
    'T x',
    `uint v = uint(x < T(0) ? ~x : x); ${[1, 2, 4, 8, 16].map((bits) => `v |= v >> ${bits}u;`).join(' ')}
    ${population} return ones - 1;`,
  ],
  bitfieldReverse: [
    'T x',
    `uint v = uint(x); ${['0x55555555u', '0x33333333u', '0x0f0f0f0fu', '0x00ff00ffu', '0xffffu'].map((mask, step) => swap(1 << step, mask)).join(' ')}
    return T(v);`,
  ],
  bitfieldExtract: [
    'T x, one int offset, one int bits',
    'return bits == 0 ? T(0) : T(uint(x) << uint(32 - offset - bits)) >> uint(32 - bits);',
  ],
  bitfieldInsert: [
    'T x, T y, one int offset, one int bits',
    `if (bits == 0) return x; uint mask = 0xffffffffu >> uint(32 - bits) << uint(offset);
    return T(uint(x) & ~mask | uint(y) << uint(offset) & mask);`,
  ],
  uaddCarry: ['uint x, uint y, out uint carry', 'carry = uint(x + y < x); return x + y;'],
  usubBorrow: ['uint x, uint y, out uint borrow', 'borrow = uint(x < y); return x - y;'],
  umulExtended: ['uint x, uint y, out uint high, out uint low', `${highWord} high = top; low = x * y;`],
  imulExtended: [
    'int x, int y, out int high, out int low',
    `${highWord} high = int(top - (x < 0 ? q : 0u) - (y < 0 ? p : 0u)); low = int(p * q);`,
  ],
  frexp: [
    'float x, out int exponent',
    `uint v = floatBitsToUint(x); int field = int(v >> 23u & 255u); exponent = field == 0 ? 0 : field - 126;
    return uintBitsToFloat(field == 0 ? v & 0x80000000u : v & 0x807fffffu | 0x3f000000u);`,
  ],
  // In two steps, as the power alone may be out of range where the product is not.
  ldexp: [
    'float x, int exponent',
    `int e = clamp(exponent, -252, 254);
    return x * intBitsToFloat((e >> 1) + 127 << 23) * intBitsToFloat(e - (e >> 1) + 127 << 23);`,
  ],
};

const bytes = 'uvec4(0u, 8u, 16u, 24u)';
const joinBytes = 'return b.x | b.y << 8u | b.z << 16u | b.w << 24u;';

const packings: Readonly<Record<string, readonly [string, string]>> = {
  packUnorm4x8: ['vec4', `uvec4 b = uvec4(roundEven(clamp(x, 0.0, 1.0) * 255.0)); ${joinBytes}`],
  packSnorm4x8: ['vec4', `uvec4 b = uvec4(ivec4(roundEven(clamp(x, -1.0, 1.0) * 127.0))) & 255u; ${joinBytes}`],
  unpackUnorm4x8: ['uint', `return vec4(uvec4(x) >> ${bytes} & 255u) / 255.0;`],
  unpackSnorm4x8: ['uint', `return max(vec4(ivec4(uvec4(x) << ${bytes}.wzyx) >> 24) / 127.0, -1.0);`],
};

/** The function that does what this call of a built-in one does, if it is one of these. */
export function laterFunction(
  { name, at, operands, type }: ExpressionOf<'builtin'>,
  helpers: Helpers,
): Signature | undefined {
  const glsl = quote(at).function(name);
  if (Object.hasOwn(packings, name)) {
    const [parameter, body] = packings[name];
    return helpers.need([name], () => glsl`${type!} f(${parameter} x) { ${body} }`);
  }
  if (!Object.hasOwn(scalarDefinitions, name)) return undefined;
  const first = operands[0].type as NumericType;
  const [list, body] = scalarDefinitions[name].map((text) => text.replace(/\bT\b/g, first.scalar));
  const result = type?.kind === 'numeric' ? typeName(numeric(type.scalar)) : 'void';
  const scalar = helpers.need(
    [name, first.scalar],
    () => glsl`${result} f(${list.replaceAll('one ', '')}) { ${body} }`,
  );
  if (first.rows === 1) return scalar;

  return helpers.need([name, first], () => {
    const parameters = scalar.parameters.map((one, index) => {
      const rows = list.split(', ')[index].startsWith('one ') ? 1 : first.rows;
      return variableOf(at, one.name, numeric((one.type as NumericType).scalar, rows), {
        storage: 'parameter',
        qualifiers: one.qualifiers,
      });
    });
    const calls = range(first.rows).map((index) =>
      call(
        at,
        scalar,
        parameters.map((one) => ((one.type as NumericType).rows > 1 ? element(use(one), index) : use(one))),
      ),
    );
    const statements = type?.kind === 'numeric' ? [jump(at, 'return', construct(type, ...calls))] : calls.map(run);
    return definition(at, name, statements, { returns: type, parameters });
  });
}
