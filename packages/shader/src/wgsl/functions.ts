// GLSL's built-in functions, as WGSL's or written out.
import type { Helpers } from '../lower/helpers.js';
import { eachPart, type Definition } from '../simplify/missing-functions.js';
import { binary, builtin, converted, prefix } from '../tree/build.js';
import { numeric, range, type NumericType } from '../tree/data-types.js';
import type { Expression, ExpressionOf } from '../tree/tree.js';
import { byColumns, compare, splat } from './operators.js';

/** The cofactors, over the determinant. */
function inverse({ rows: size }: NumericType): string {
  const others = (skipped: number): number[] => range(size).filter((index) => index !== skipped);
  const minor = (column: number, row: number): string => {
    const parts = others(column).map(
      (kept) =>
        `x[${kept}].${others(row)
          .map((index) => 'xyzw'[index])
          .join('')}`,
    );
    return size === 2 ? parts[0] : `determinant(mat${size - 1}(${parts.join(', ')}))`;
  };
  const cells = range(size).flatMap((column) =>
    range(size).map((row) => `${(column + row) % 2 ? '-' : ''}${minor(row, column)}`),
  );
  return `return mat${size}(${cells.join(', ')}) * (1.0 / determinant(x));`;
}

const forScalars =
  (body: string): Definition =>
  ([{ rows }]) =>
    rows === 1 && body;

export const definitions: Readonly<Record<string, Definition>> = {
  mod: () => 'return x - y * floor(x / y);',
  inverse: ([type]) => inverse(type),
  outerProduct: (_, { type }) => eachPart(type as NumericType, (column) => `x * y[${column}]`),
  normalize: forScalars('return sign(x);'),
  reflect: forScalars('return x - 2.0 * y * x * y;'),
  faceforward: forScalars('return z * y < 0.0 ? x : -x;'),
  refract: forScalars('return refract(vec2(x, 0.0), vec2(y, 0.0), z).x;'),
};

/** Those of GLSL 4.00 that WGSL has. */
const later: Readonly<Record<string, string>> = {
  bitCount: 'countOneBits',
  findLSB: 'firstTrailingBit',
  findMSB: 'firstLeadingBit',
  bitfieldReverse: 'reverseBits',
  packUnorm4x8: 'pack4x8unorm',
  packSnorm4x8: 'pack4x8snorm',
  unpackUnorm4x8: 'unpack4x8unorm',
  unpackSnorm4x8: 'unpack4x8snorm',
};
export const nativeFunctions = Object.keys(later);

const renamed: Readonly<Record<string, string>> = {
  ...later,
  inversesqrt: 'inverseSqrt',
  roundEven: 'round',
  faceforward: 'faceForward',
  dFdx: 'dpdx',
  dFdy: 'dpdy',
  packUnorm2x16: 'pack2x16unorm',
  packSnorm2x16: 'pack2x16snorm',
  unpackUnorm2x16: 'unpack2x16unorm',
  unpackSnorm2x16: 'unpack2x16snorm',
  unpackHalf2x16: 'unpack2x16float',
  floatBitsToInt: 'bitcast',
  floatBitsToUint: 'bitcast',
  intBitsToFloat: 'bitcast',
  uintBitsToFloat: 'bitcast',
};

const comparisons: Readonly<Record<string, string>> = {
  lessThan: '<',
  lessThanEqual: '<=',
  greaterThan: '>',
  greaterThanEqual: '>=',
  equal: '==',
  notEqual: '!=',
};

export function lowerFunction(node: ExpressionOf<'builtin'>, helpers: Helpers): Expression {
  const { at, name, operands } = node;
  const [x, y, z] = operands;
  const type = node.type as NumericType;
  if (Object.hasOwn(comparisons, name)) return compare(comparisons[name], x, y);
  switch (name) {
    case 'not':
      return prefix('!', x);
    case 'matrixCompMult':
      return byColumns('*', x, y, helpers);
    case 'dot':
      return x.type === type ? binary('*', x, y) : node;
    case 'atan':
      return y ? { ...node, name: 'atan2' } : node;
    case 'mix':
      return (z.type as NumericType).scalar === 'bool' ? { ...node, name: 'select' } : node;
    case 'min':
    case 'max':
    case 'clamp':
    case 'step':
    case 'smoothstep':
      return { ...node, operands: operands.map((operand) => splat(operand, type.rows)) };
    case 'bitCount':
    case 'findLSB':
    case 'findMSB':
      return converted(builtin(at, later[name], x.type, operands), type);
    case '.length':
      return converted(builtin(at, 'arrayLength', numeric('uint'), operands), type);
    default:
      return Object.hasOwn(renamed, name) ? { ...node, name: renamed[name] } : node;
  }
}
