import { code, operand } from '../code.js';
import { readable, unordered } from './context.js';
import { any, expression } from './expressions.js';
import { typeAmong } from './places.js';
import { bool, float, int, numeric, uint } from './types.js';
import { exactly, filled, infix, product, scalar, sum, typed } from './values.js';

export const integerOperators = '+ + - - * * / % & | ^ << >>'.split(' ');

const masked = (node, mask) => infix(node, '&', scalar(node.type, mask), node.type);

/** A right operand for which an integer operator is defined, whatever the left one. */
export function rightOperand(at, operator, type) {
  const { random } = at;
  const constant = (least, most) => random.chance(0.4) && filled(type, () => random.between(least, most));
  if (operator === '<<' || operator === '>>')
    return constant(0, 31) || masked(expression(at, numeric(random.pick(['int', 'uint']), type.rows)), 31);
  if (operator !== '/' && operator !== '%') return expression(at, type);
  const divisor = constant(1, 9) || infix(masked(expression(at, type), 15), '+', scalar(type, 1), type);
  // Never −1, which overflows the least int.
  const negative = operator === '/' && type.base === 'int' && random.chance(0.3);
  return negative ? infix(scalar(type, -1), '-', divisor, type) : divisor;
}

/** Either operand may be a scalar. */
function operandTypes(random, type) {
  const one = numeric(type.base);
  return random.first([3, () => [type, type]], [1, () => [type, one]], [1, () => [one, type]]);
}

function integerOperation(at, type) {
  const operator = at.random.pick(integerOperators);
  const [leftType, rightType] = operandTypes(at.random, type);
  const [left, right] = unordered(at, [
    any(['<<', '>>'].includes(operator) ? type : leftType),
    (next) => rightOperand(next, operator, rightType),
  ]);
  return infix(operator === '%' && type.base === 'int' ? masked(left, 0xffff) : left, operator, right, type);
}

export const powersOfTwo = (random, type) => filled(type, () => random.pick([0.5, 1, 2, 4, -2]));
export const quotient = ({ max, unit }) => ({ max: 2 * max, unit: unit / 4 });

function floatOperation(at, type) {
  const { random } = at;
  const operator = random.pick([...'++--**/']);
  const types = operandTypes(random, type);
  if (operator === '/') {
    const divisor = powersOfTwo(random, random.pick([type, float]));
    return exactly(at, [expression(at, type)], (a) => infix(a, '/', divisor, type, quotient(a)));
  }
  if (operator === '*' && types.every(({ kind }) => kind === 'matrix')) return undefined;
  const bound = operator === '*' ? product : sum;
  return exactly(at, unordered(at, types.map(any)), (a, b) => infix(a, operator, b, type, bound(a, b)));
}

function matrixProduct(at, type) {
  const { rows, columns } = type;
  const inner = at.random.between(2, 4);
  const types =
    columns === 1 && at.random.chance(0.5)
      ? [numeric('float', inner), numeric('float', inner, rows)]
      : [numeric('float', rows, inner), numeric('float', inner, columns)];
  return exactly(at, unordered(at, types.map(any)), (a, b) => infix(a, '*', b, type, product(a, b, inner)));
}

function prefix(at, type) {
  const operator = at.random.pick({ bool: '!', float: '--+', int: '--~~+', uint: '-~' }[type.base]);
  const input = expression(at, type);
  return typed(code`${operator}${operand(input, 'postfix')}`, type, 'prefix', input);
}

function test(at) {
  const { random } = at;
  const compare = (operators, type) => {
    const [left, right] = unordered(at, [any(type), any(type)]);
    return infix(left, random.pick(operators), right, bool);
  };
  // Two random aggregates nearly always differ, so one side is often the other again.
  const compareAlike = (type) => {
    const [left, choice, other] = unordered(at, [any(type), any(bool), any(type)]);
    if (left.writes.size > 0) return undefined;
    if (!type.base) return infix(left, random.pick(['==', '!=']), left, bool);
    const right = code`(${operand(choice, '||')} ? ${operand(left, '=')} : ${operand(other, '?:')})`;
    return infix(left, random.pick(['==', '!=']), right, bool);
  };
  return random.first(
    [6, () => compare(['<', '>', '<=', '>='], random.pick([int, int, uint, float]))],
    [2, () => compare(['==', '!='], typeAmong(at, readable(at)))],
    [1, () => compareAlike(typeAmong(at, readable(at)))],
    [4, () => infix(expression(at, bool), random.pick(['&&', '||']), expression(at, bool), bool)],
    [1, () => compare(['^^'], bool)],
    [1, () => prefix(at, bool)],
  );
}

export function operation(at, type) {
  if (type.base === 'bool') return type === bool ? test(at) : undefined;
  return at.random.first(
    [6, () => (type.base === 'float' ? floatOperation(at, type) : integerOperation(at, type))],
    [type.base === 'float' && type !== float && 3, () => matrixProduct(at, type)],
    [1, () => prefix(at, type)],
  );
}
