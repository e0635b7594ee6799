// A WGSL constructor converts or gathers, but not both, and takes neither spare components nor a matrix apart.
import type { Helpers } from '../lower/helpers.js';
import {
  call,
  construct,
  converted,
  definition,
  element,
  jump,
  literal,
  parameterOf,
  swizzle,
  use,
} from '../tree/build.js';
import { isMatrix, numeric, range, withScalar, type NumericType } from '../tree/data-types.js';
import type { Expression } from '../tree/tree.js';

/** The same operation as a call, so that `value` may name each operand many times. */
export function throughFunction(
  helpers: Helpers,
  [name, ...details]: readonly string[],
  { at, type, operands }: Expression,
  value: (parameters: Expression[]) => Expression,
): Expression {
  const signature = helpers.need([name, ...details, type, ...operands.map((operand) => operand.type)], () => {
    const parameters = operands.map((operand, index) => parameterOf(at, 'abcdefghijklmnop'[index], operand.type!));
    return definition(at, name, [jump(at, 'return', value(parameters.map(use)))], { returns: type, parameters });
  });
  return call(at, signature, operands);
}

function scalarsOf(value: Expression): Expression[] {
  const { columns, rows } = value.type as NumericType;
  if (columns > 1) return range(columns).flatMap((column) => scalarsOf(element(value, column)));
  return rows === 1 ? [value] : range(rows).map((row) => swizzle(value, 'xyzw'[row]));
}

/** A matrix from one scalar, or from a matrix of another size. */
function resized(type: NumericType, from: Expression): Expression {
  const { columns, rows } = from.type as NumericType;
  const filler = (column: number, row: number): Expression =>
    column === row && columns === 1 ? from : literal(from.at, 'float', Number(column === row));
  const parts = range(type.columns).map((column) => {
    const kept = columns > 1 && column < columns ? Math.min(rows, type.rows) : 0;
    const own = kept > 0 ? [swizzle(element(from, column), 'xyzw'.slice(0, kept))] : [];
    const rest = range(type.rows - kept).map((row) => filler(column, kept + row));
    return rest.length === 0 ? own[0] : construct(numeric('float', type.rows), ...own, ...rest);
  });
  return construct(type, ...parts);
}

export function lowerConstructor(node: Expression, helpers: Helpers): Expression {
  const { type, operands } = node;
  if (type?.kind !== 'numeric' || operands.length === 0) return node;
  const types = operands.map((operand) => operand.type as NumericType);
  const size = type.columns * type.rows;
  if (operands.length === 1 && types[0] === type) return operands[0];
  if (isMatrix(type) && operands.length === 1 && (isMatrix(types[0]) || types[0].rows === 1))
    return throughFunction(helpers, ['toMatrix'], node, ([from]) => resized(type, from));
  const inColumns = [1, type.rows].some(
    (rows) => types.every((one) => one.rows === rows) && rows * types.length === size,
  );
  if (types.some(isMatrix) || (isMatrix(type) && !inColumns))
    return throughFunction(helpers, ['gather'], node, (given) =>
      construct(type, ...given.flatMap(scalarsOf).slice(0, size)),
    );

  let left = size;
  const parts = operands.map((operand, index) => {
    const rows = Math.min(types[index].rows, left);
    left -= rows;
    const part = rows === types[index].rows ? operand : swizzle(operand, 'xyzw'.slice(0, rows));
    if (part.kind === 'literal' && type.scalar === 'float') return literal(part.at, 'float', part.value);
    return converted(part, withScalar(part.type as NumericType, type.scalar));
  });
  return parts.length === 1 && parts[0].type === type ? parts[0] : { ...node, operands: parts };
}
