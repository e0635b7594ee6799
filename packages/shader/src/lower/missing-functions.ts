// Built-in functions and operators that naga lacks, or that GLSL ES 3.00 does, are written out in GLSL.
import { code, constant } from '../tree/build.js';
import { numeric, range, typeCode, type NumericType } from '../tree/data-types.js';
import { evaluate } from '../evaluate/evaluate.js';
import type { Expression, Statement } from '../tree/tree.js';
import { everywhere, mapExpressions } from '../tree/walk.js';
import { Helpers } from './helpers.js';
import { lowerLaterFunction } from './later-functions.js';

/** Gives the parameters and the body, for arguments of these sizes; nothing where the built-in one will do. */
type Definition = (vector: string, rows: readonly number[]) => readonly [string, string] | false;

const compareBits =
  (operator: string, vectorFunction: string): Definition =>
  (vector, [rows]) => {
    const bits = '(floatBitsToUint(x) & 0x7fffffffu)';
    const test =
      rows === 1 ? `${bits} ${operator} 0x7f800000u` : `${vectorFunction}(${bits}, uvec${rows}(0x7f800000u))`;
    return [`${vector} x`, `return ${test};`];
  };

const definitions: Readonly<Record<string, Definition>> = {
  isnan: compareBits('>', 'greaterThan'),
  isinf: compareBits('==', 'equal'),
  // Drivers take the logarithm of a sum, which cancels for a large negative number.
  asinh: (vector) => [`${vector} x`, 'return sign(x) * asinh(abs(x));'],
  // Neither target says how it rounds, or what a number past the largest half becomes.
  packHalf2x16: () => [
    'vec2 x',
    `uvec2 halves = floatBitsToUint(x) >> 16u & 0x8000u;
    for (int i = 0; i < 2; i++) {
      uint bits = floatBitsToUint(x[i]) & 0x7fffffffu;
      if (bits >= 0x477ff000u) halves[i] |= bits > 0x7f800000u ? 0x7e00u : 0x7c00u;
      else if (bits < 0x38800000u) halves[i] |= uint(roundEven(abs(x[i]) * 16777216.0));
      else halves[i] |= bits - 0x37fff001u + (bits >> 13u & 1u) >> 13u;
    }
    return halves.x | halves.y << 16u;`,
  ],
  modf: (vector) => [`${vector} x, out ${vector} whole`, 'whole = trunc(x); return x - whole;'],
  fma: (vector) => [`${vector} a, ${vector} b, ${vector} c`, 'return a * b + c;'],
  outerProduct: (_, [rows, columns]) =>
    rows > 1 &&
    columns > 1 && [
      `vec${rows} c, vec${columns} r`,
      `return mat${columns}x${rows}(${range(columns)
        .map((i) => `c * r[${i}]`)
        .join(', ')});`,
    ],
  normalize: (vector) => vector === 'float' && ['float x', 'return sign(x);'],
  reflect: (vector) => vector === 'float' && ['float i, float n', 'return i - 2.0 * n * i * n;'],
  faceforward: (vector) => vector === 'float' && ['float n, float i, float r', 'return r * i < 0.0 ? n : -n;'],
  refract: (vector) =>
    vector === 'float' && ['float i, float n, float eta', 'return refract(vec2(i, 0.0), vec2(n, 0.0), eta).x;'],
};

/** glslang does not fold these, though GLSL counts them as constant. */
const unfolded = /^(transpose|inverse|determinant|matrixCompMult|a?(sin|cos|tan)h|\w+BitsTo\w+|\w+2x16)$/;

export function lowerMissingFunctions(body: readonly Statement[]): Statement[] {
  const helpers = new Helpers('f');
  const rewrite = everywhere((node): Expression => {
    const { at, type, operands } = node;
    const later = node.kind === 'builtin' && lowerLaterFunction(node, helpers);
    if (later) return later;
    if (type?.kind !== 'numeric') return node;
    if (node.kind === 'prefix' && node.operator === '-' && type.scalar === 'uint' && !evaluate(node)) {
      return code(at, type)`(0u - ${operands[0]})`;
    }
    if (node.kind !== 'builtin') return node;
    const derivative = /^(dFdx|dFdy|fwidth)(Fine|Coarse)$/.exec(node.name);
    if (derivative) return { ...node, name: derivative[1] };

    const rows = operands.map((operand) => (operand.type as NumericType).rows);
    const vector = typeCode(numeric('float', rows[0]));
    const definition = Object.hasOwn(definitions, node.name) && definitions[node.name](vector, rows);
    const value = (definition || unfolded.test(node.name)) && wellFormed(node) && evaluate(node);
    if (value) return constant(at, type, value);
    if (!definition) return node;
    const [parameters, statements] = definition;
    const write = (name: string): string => `${typeCode(type)} ${name}(${parameters}) { ${statements} }`;
    return { ...node, name: helpers.need(`${node.name} ${parameters}`, at, write) };
  });
  return helpers.map(body, (item) => mapExpressions(item, rewrite));
}

/** Folding must not hide a call that glslang would refuse. */
function wellFormed({ operands, ...node }: Expression & { name: string }): boolean {
  const count = /^(fma|faceforward|refract)$/.test(node.name)
    ? 3
    : /^(outerProduct|reflect|matrixCompMult)$/.test(node.name)
      ? 2
      : 1;
  const takesMatrix = /^(transpose|inverse|determinant|matrixCompMult)$/.test(node.name);
  return (
    operands.length === count &&
    operands.every(({ type }) => type?.kind === 'numeric' && type.scalar !== 'bool' && type.columns > 1 === takesMatrix)
  );
}
