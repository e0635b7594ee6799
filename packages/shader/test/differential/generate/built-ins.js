// The built-in functions whose results are exact.
import { writing } from '../code.js';
import { beside, unordered } from './context.js';
import { any, expression, value } from './expressions.js';
import { powersOfTwo } from './operators.js';
import { place } from './places.js';
import { bool, float, numeric, uint } from './types.js';
import { call, either, exactly, filled, infix, isExact, product, scalar, sum, tame } from './values.js';

const rounded = ({ max }) => ({ max: Math.ceil(max), unit: 1 });
const signs = () => ({ max: 1, unit: 1 });
const remainder = (...inputs) => ({ ...either(...inputs), max: 4 });

/** Never zero, whose sign is not defined. */
function positive(at, type) {
  const input = tame(at, expression(at, type));
  return infix(call('abs', [input], type), '+', scalar(type, 1), type);
}

/** Gives `apply(name, inputs, bound)`, where an input is a type or a maker. */
const applier =
  (at, type) =>
  (name, inputs, bound = either) => {
    const makers = inputs.map((input) => (input.kind ? any(input) : input));
    const node = exactly(at, unordered(at, makers), (...made) => call(name, made, type, bound(...made)));
    return isExact(node) ? node : undefined;
  };

function matrices({ random }, type, apply) {
  const { rows, columns } = type;
  return random.pick([
    () => apply('transpose', [numeric('float', columns, rows)]),
    () => apply('matrixCompMult', [type, type], product),
    () => apply('outerProduct', [numeric('float', rows), numeric('float', columns)], product),
  ])();
}

function booleans({ random }, type, apply) {
  const twice = (base) => [numeric(base, type.rows), numeric(base, type.rows)];
  const orderings = ['lessThan', 'lessThanEqual', 'greaterThan', 'greaterThanEqual'];
  return random.first(
    [type === bool && 6, () => apply(random.pick(['any', 'all']), [numeric('bool', random.between(2, 4))])],
    [type !== bool && 4, () => apply(random.pick(orderings), twice(random.pick(['int', 'uint', 'float'])))],
    [type !== bool && 2, () => apply(random.pick(['equal', 'notEqual']), twice(random.pick(['int', 'bool', 'float'])))],
    [type !== bool && 2, () => apply('not', [type])],
    [0.3, () => apply(random.pick(['isnan', 'isinf']), [numeric('float', type.rows)])],
  );
}

function integers({ random }, type, apply) {
  const bits = type.base === 'int' ? 'floatBitsToInt' : 'floatBitsToUint';
  return random.first(
    [type.base === 'int' && 2, () => apply(random.pick(['abs', 'sign']), [type])],
    [1, () => apply(bits, [(at) => positive(at, numeric('float', type.rows))])],
    [type === uint && 1, () => apply('packHalf2x16', [(at) => positive(at, numeric('float', 2))])],
  );
}

function modf(at, type) {
  const input = value(at, type);
  const whole = place(beside(at, input), type);
  return whole && writing(call('modf', [input, whole], type), [whole.variable]);
}

function floats(at, type, apply) {
  const { random } = at;
  const size = random.between(2, 4);
  const [vector, orScalar] = [numeric('float', size), random.pick([type, float])];
  const weights = () => filled(orScalar, () => random.below(5) / 4);
  const cubic = (a, b) => sum(a, product(product(a, b, 8), b));
  const bits = (next) => call('floatBitsToUint', [positive(next, type)], numeric('uint', type.rows));
  const halves = (next) => call('packHalf2x16', [tame(next, expression(next, type))], uint);
  const square = numeric('float', Math.min(size, 3), Math.min(size, 3));
  return random.first(
    [4, () => apply(random.pick(['floor', 'ceil', 'trunc', 'roundEven']), [type], rounded)],
    [1, () => apply('abs', [type])],
    [1, () => apply('sign', [type], signs)],
    [1, () => apply('step', [orScalar, type], signs)],
    [1, () => apply('fract', [type], remainder)],
    [2, () => apply('mod', [type, () => powersOfTwo(random, orScalar)], remainder)],
    [1, () => apply('mix', [type, type, numeric('bool', type.rows)], (a, b) => either(a, b))],
    [1, () => apply('mix', [type, type, weights], (a, b) => product(sum(a, b), { max: 2, unit: 1 / 4 }))],
    [0.5, () => apply('faceforward', [type, type, type], (a, b, c) => either(a, product(b, c, 4)))],
    [0.5, () => apply('reflect', [type, type], cubic)],
    [0.3, () => apply('uintBitsToFloat', [bits])],
    [!at.constant && 1, () => modf(at, type)],
    [type === float && 3, () => apply('dot', [vector, vector], (a, b) => product(a, b, size))],
    [type === float && 1, () => apply('determinant', [square], (a) => product(a, product(a, a), 6))],
    [type.rows === 2 && 0.5, () => apply('unpackHalf2x16', [halves])],
    [type.rows === 3 && 2, () => apply('cross', [type, type], (a, b) => product(a, b, 2))],
  );
}

export function builtIn(at, type) {
  const { random } = at;
  const apply = applier(at, type);
  if (type.kind === 'matrix') return matrices(at, type, apply);
  if (type.base === 'bool') return booleans(at, type, apply);
  const limit = random.pick([type, numeric(type.base)]);
  const within = (least, most) => () => filled(limit, () => random.between(least, most));
  return random.first(
    [2, () => apply(random.pick(['min', 'max']), [type, limit])],
    [1, () => apply('clamp', [type, within(type.base === 'uint' ? 0 : -8, 2), within(2, 8)])],
    type.base === 'float' ? [10, () => floats(at, type, apply)] : [2, () => integers(at, type, apply)],
  );
}
