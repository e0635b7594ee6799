// Floats stay exact because every expression carries a bound: it is a multiple of `unit`, and at most `max` in size.
import { code, levelOf, list, operand } from '../code.js';
import { times } from '../random.js';
import { tameName } from './library.js';

/** What any variable holds. Increments may take it to twice this, for which `isExact` leaves room. */
const stored = { max: 128, unit: 1 / 4 };
const small = { max: 8, unit: 1 / 4 };

export const isExact = ({ max, unit }) => max / unit <= 2 ** 22;
export const either = (...all) => ({
  max: Math.max(...all.map(({ max }) => max)),
  unit: Math.min(...all.map(({ unit }) => unit)),
});
export const sum = (a, b) => ({ ...either(a, b), max: a.max + b.max });
export const product = (a, b, terms = 1) => ({ max: terms * a.max * b.max, unit: a.unit * b.unit });

/** Makes an expression of a node. `operator` is its outermost one. */
export function typed(node, type, operator = 'postfix', bound = stored) {
  const { max, unit } = type.base === 'float' ? bound : stored;
  return { ...node, type, level: levelOf(operator), max, unit };
}

export const call = (name, inputs, type, bound) =>
  typed(code`${name}(${list(inputs.map((input) => operand(input, '=')))})`, type, 'postfix', bound);

export const infix = (left, operator, right, type, bound) =>
  typed(code`${operand(left, operator)} ${operator} ${operand(right, operator, 1)}`, type, operator, bound);

export function scalar(type, number) {
  const text = { int: number, uint: `${number}u`, float: number.toFixed(2), bool: number !== 0 }[type.base];
  return typed(code`${text}`, type.element ?? type, number < 0 ? 'prefix' : 'postfix', small);
}

function anyNumber(random, base) {
  if (base === 'bool') return random.below(2);
  if (base === 'float') return random.between(-32, 32) / 4;
  if (random.chance(0.85)) return random.between(base === 'int' ? -9 : 0, 20);
  const bits = random.pick([random.bits(), random.bits(), 2 ** 31 - 1, 2 ** 31, 2 ** 32 - 1]);
  return base === 'int' ? bits | 0 : bits;
}

/** A constant of any type, with each number from `next(base)`. */
export function filled(type, next) {
  if (type.kind === 'scalar') return scalar(type, next(type.base));
  const inner = type.members?.map((member) => member.type) ?? times(type.length, () => type.element);
  const inputs = inner.map((one) => filled(one, next));
  return call(type, inputs, type, small);
}

export const literal = ({ random }, type) => filled(type, (base) => anyNumber(random, base));

/** What the shrinker tries first in an expression's place. */
export const plain = (type) => (type.base ? call(type, [code`1`], type) : filled(type, () => 1));

/** Within ±8. A constant expression cannot call `tame`, and starts afresh. */
export function tame(at, node) {
  if (node.type.base !== 'float' || (node.max <= small.max && node.unit >= small.unit)) return node;
  return at.constant ? literal(at, node.type) : call(tameName(node.type), [node], node.type, small);
}

export const storable = (at, node) => (node.max <= stored.max && node.unit >= stored.unit ? node : tame(at, node));

/** Gives `make(...inputs)`, with tamed inputs if the result could otherwise be rounded. */
export function exactly(at, inputs, make) {
  const node = make(...inputs);
  return isExact(node) ? node : make(...inputs.map((input) => tame(at, input)));
}
