import { code } from '../code.js';
import { times } from '../random.js';
import { unordered } from './context.js';
import { any, expression, value } from './expressions.js';
import { anyMatrix, bases, numeric } from './types.js';
import { call, either, infix, scalar } from './values.js';

const whole = { max: 64, unit: 1 };

/** An input whose conversion to `base` is exact and defined. */
const convertible = (type, base) => (at) => {
  const node = expression(at, type);
  if (type.base === 'float') return base === 'uint' ? call('abs', [node], type, node) : node;
  if (base !== 'float' || type.base === 'bool') return node;
  const low = infix(node, '&', scalar(type, 63), type);
  return type.base === 'int' ? infix(low, '-', scalar(type, 20), type) : low;
};

/** Scalars and vectors that fill the type. The last may have components to spare. */
function pieces({ random }, type) {
  const types = [];
  for (let left = type.rows * type.columns; left > 0; left -= types.at(-1).rows)
    types.push(numeric(random.chance(0.6) ? type.base : random.pick(bases), random.between(1, Math.min(4, left + 1))));
  return types;
}

function aggregate(at, type) {
  const types = type.members?.map((member) => member.type) ?? times(type.length, () => type.element);
  const makers = types.map((one) => (next) => value(next, one));
  const name = type.element && at.random.chance(0.5) ? code`${type.element}[]` : type;
  return call(name, unordered(at, makers), type);
}

export function construct(at, type) {
  if (!type.base) return aggregate(at, type);
  const { random } = at;
  const isMatrix = type.kind === 'matrix';
  const types = random.first(
    [4, () => pieces(at, type)],
    [1, () => [numeric(random.pick(bases))]],
    [
      isMatrix ? 2 : 3,
      () => (isMatrix ? times(type.columns, () => type.element) : [numeric(random.pick(bases), type.rows)]),
    ],
    [type.base !== 'uint' && (isMatrix ? 3 : 0.5), () => [anyMatrix(random)]],
  );
  const makers = types.map((one) => (one.kind === 'matrix' ? any(one) : convertible(one, type.base)));
  const inputs = unordered(at, makers);
  const bound = either(...inputs.map((input) => (input.type.base === 'float' ? input : whole)));
  return call(type, inputs, type, bound);
}
