// The functions of GLSL 4.00 that GLSL ES 3.00 lacks, each written for scalars. Vectors go a component at a time.
import { fail } from '../source/report.js';
import { constant } from '../tree/build.js';
import { numeric, range, typeCode, type NumericType } from '../tree/data-types.js';
import { evaluate } from '../evaluate/evaluate.js';
import { converts } from '../tree/infer.js';
import { noOverload } from '../parse/call.js';
import type { Expression, ExpressionOf } from '../tree/tree.js';
import type { Helpers } from './helpers.js';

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

export function lowerLaterFunction(node: ExpressionOf<'builtin'>, helpers: Helpers): Expression | undefined {
  const { name, at, operands } = node;
  const isPacking = Object.hasOwn(packings, name);
  if ((!isPacking && !Object.hasOwn(scalarDefinitions, name)) || operands.some(({ type }) => !type)) return undefined;
  const refuse = (): never => fail('glsl/no-overload', noOverload(name, operands), at);
  const [first, result] = [operands[0]?.type as NumericType, node.type ?? refuse()];
  const value = evaluate(node);
  const folded = value?.every(Number.isFinite) ? constant(at, result, value) : undefined;
  if (isPacking) {
    if (folded && operands.length === 1) return folded;
    const [type, body] = packings[name];
    return { ...node, name: helpers.need(name, at, (own) => `${typeCode(result)} ${own}(${type} x) { ${body} }`) };
  }

  const [list, body] = scalarDefinitions[name].map((text) => text.replace(/\bT\b/g, first.scalar));
  const parameters = list.split(', ').map((text) => {
    const [own, scalar, mode = ''] = text.split(' ').reverse();
    return {
      own,
      out: mode === 'out',
      type: numeric(scalar as NumericType['scalar'], mode === 'one' ? 1 : first.rows),
    };
  });
  const fits = parameters.every(({ type }, index) => operands[index] && converts(operands[index].type!, type));
  if (
    !fits ||
    parameters.length < operands.length ||
    list.includes('float') !== /exp$/.test(name) ||
    first.scalar === 'bool'
  )
    refuse();

  if (folded) return folded;

  const need = (rows: number, statements: () => string): string => {
    const sized = (type: NumericType): string => typeCode(numeric(type.scalar, Math.min(rows, type.rows)));
    const head = parameters.map(({ own, out, type }) => `${out ? 'out ' : ''}${sized(type)} ${own}`).join(', ');
    const returns = result.kind === 'numeric' ? sized(result) : 'void';
    return helpers.need(`${name} ${head}`, at, (own) => `${returns} ${own}(${head}) { ${statements()} }`);
  };
  const scalar = need(1, () => body);
  const calls = range(first.rows).map(
    (index) => `${scalar}(${parameters.map(({ own, type }) => (type.rows > 1 ? `${own}[${index}]` : own)).join(', ')})`,
  );
  const joined =
    result.kind === 'numeric' ? `return ${typeCode(result)}(${calls.join(', ')});` : `${calls.join('; ')};`;
  return { ...node, name: need(first.rows, () => joined) };
}
