// Constant expressions, for array sizes, layouts and uniform initialisers. A value is flat and column-major.
import type { ScalarType } from '@biprism/device';
import { commonScalar } from '../tree/builtin-functions.js';
import { elementOf, range, scalarCount, type NumericType, type Type } from '../tree/data-types.js';
import { evaluateBuiltin, multiply } from './builtin.js';
import { swizzleIndices } from '../tree/infer.js';
import type { Expression, ExpressionOf } from '../tree/tree.js';

type Value = readonly number[];

/** The value of a constant expression, or `undefined` for any other. */
export function evaluate(expression: Expression): Value | undefined {
  const { type } = expression;
  if (!type) return undefined;
  const values: Value[] = [];
  for (const operand of expression.operands) {
    const value = evaluate(operand);
    if (!value) return undefined;
    values.push(value);
  }
  const result = compute(expression, type, values);
  return result?.length === scalarCount(type) ? convert(result, type) : undefined;
}

/** The value of a constant `int` or `uint`. */
export function evaluateInteger(expression: Expression): number | undefined {
  return isInteger(expression.type) ? evaluate(expression)?.[0] : undefined;
}

export function isInteger(type: Type | undefined): boolean {
  return type?.kind === 'numeric' && type.rows === 1 && (type.scalar === 'int' || type.scalar === 'uint');
}

export function convert(value: Value, type: Type): Value {
  return type.kind === 'numeric' ? value.map((number) => toScalar(number, type.scalar)) : value;
}

function toScalar(number: number, scalar: ScalarType): number {
  if (scalar === 'float') return Math.fround(number);
  return scalar === 'int' ? number | 0 : scalar === 'uint' ? number >>> 0 : Number(number !== 0);
}

function compute(expression: Expression, type: Type, values: Value[]): Value | undefined {
  const [first, second] = values;
  const types = expression.operands.map((operand) => operand.type!);
  switch (expression.kind) {
    case 'literal':
      return [expression.value];
    case 'variable':
      return expression.variable.storage === 'const' ? expression.variable.value : undefined;
    case 'prefix':
      return Object.hasOwn(prefixes, expression.operator) ? first.map(prefixes[expression.operator]) : undefined;
    case 'binary':
      return binary(expression, type, first, second);
    case 'conditional':
      return values[first[0] ? 1 : 2];
    case 'index':
      return second[0] < 0
        ? undefined
        : first.slice(second[0] * scalarCount(type), (second[0] + 1) * scalarCount(type));
    case 'swizzle':
      return swizzleIndices(expression.letters, first.length)?.map((index) => first[index]);
    case 'member': {
      const members = types[0].kind === 'struct' ? types[0].members : [];
      const before = members.slice(0, members.indexOf(expression.member));
      const offset = before.reduce((sum, member) => sum + scalarCount(member.type), 0);
      return first.slice(offset, offset + scalarCount(type));
    }
    case 'construct':
      if (type.kind === 'numeric') return construct(type, types[0], values.flat());
      return values.flatMap((value, index) =>
        convert(value, (type.kind === 'struct' ? type.members[index] : elementOf(type))?.type ?? type),
      );
    case 'builtin':
      return evaluateBuiltin(expression.name, values, types as NumericType[]);
    default:
      return undefined;
  }
}

function construct({ columns, rows }: NumericType, from: Type | undefined, flat: Value): Value {
  const cells = range(columns * rows);
  if (columns === 1) return flat.length === 1 ? cells.map(() => flat[0]) : flat.slice(0, rows);
  const source = from?.kind === 'numeric' && from.columns > 1 && scalarCount(from) === flat.length ? from : undefined;
  if (!source && flat.length > 1) return flat.slice(0, cells.length);
  return cells.map((cell) => {
    const [column, row] = [Math.floor(cell / rows), cell % rows];
    if (source && column < source.columns && row < source.rows) return flat[column * source.rows + row];
    return column !== row ? 0 : source ? 1 : flat[0];
  });
}

const prefixes: Readonly<Record<string, (a: number) => number>> = {
  '+': (a) => a,
  '-': (a) => -a,
  '~': (a) => ~a,
  '!': (a) => Number(!a),
};

const operations: Readonly<Record<string, (a: number, b: number, scalar: ScalarType) => number | boolean>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b, scalar) => (scalar === 'float' ? a * b : Math.imul(a, b)),
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
  '<<': (a, b) => a << b,
  '>>': (a, b, scalar) => (scalar === 'uint' ? a >>> b : a >> b),
  '&': (a, b) => a & b,
  '|': (a, b) => a | b,
  '^': (a, b) => a ^ b,
  '&&': (a, b) => a & b,
  '||': (a, b) => a | b,
  '^^': (a, b) => a ^ b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
};

function binary({ operator, operands }: ExpressionOf<'binary'>, type: Type, a: Value, b: Value): Value | undefined {
  const [left, right] = operands.map((operand) => operand.type!);
  if (left.kind === 'numeric' && right.kind === 'numeric') {
    const scalar = operator === '>>' ? left.scalar : commonScalar([left, right]);
    [a, b] = [a, b].map((value) => value.map((number) => toScalar(number, scalar)));
    if (operator === '*' && left.rows > 1 && right.rows > 1 && left.columns + right.columns > 2) {
      return multiply(a, b, right.rows);
    }
    if (Object.hasOwn(operations, operator)) {
      return range(scalarCount(type)).map((i) => Number(operations[operator](a[i] ?? a[0], b[i] ?? b[0], scalar)));
    }
  }
  if (operator !== '==' && operator !== '!=') return undefined;
  return [Number(a.every((number, index) => number === b[index]) === (operator === '=='))];
}
