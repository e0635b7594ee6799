// Expressions that write: assignments, increments and calls.
import { code, operand, writing } from '../code.js';
import { freezing, spend, writable } from './context.js';
import { expression, value } from './expressions.js';
import { integerOperators, rightOperand } from './operators.js';
import { partOf, place, typeAmong } from './places.js';
import { float, holdsArray, numeric, reaches } from './types.js';
import { call, typed } from './values.js';

export const assign = (target, operator, input) =>
  writing(typed(code`${target} ${operator}= ${operand(input, '=')}`, target.type, '='), [target.variable]);

function increment({ random }, target) {
  const operator = random.pick(['++', '--']);
  const node = random.chance(0.5)
    ? typed(code`${operator}${target}`, target.type, 'prefix')
    : typed(code`${target}${operator}`, target.type);
  return writing(node, [target.variable]);
}

function compound(at, target) {
  const { random } = at;
  const { type } = target;
  const right = random.pick([type, numeric(type.base)]);
  if (type.base === 'float') {
    // A sign moves a float no further than an increment does.
    const factor = type.kind === 'matrix' ? float : right;
    return assign(target, random.pick('+-*'), call('sign', [expression(at, factor)], factor));
  }
  const operator = random.pick(integerOperators.filter((one) => one !== '%' || type.base === 'uint'));
  return assign(target, operator, rightOperand(at, operator, right));
}

/** The left side is evaluated first, so the right side may change what an index on the left has read. */
export function assignment(at, type) {
  const target = place(at, type);
  if (!target) return undefined;
  // Otherwise most assignments of arrays and structs would be `a = a`.
  const hidden = at.random.chance(type.base ? 0.3 : 0.9) ? new Set([...at.hidden, target.variable]) : at.hidden;
  const after = { ...freezing(at, [target.variable]), hidden };
  const counts = type.base && type.base !== 'bool';
  const mayDrift = () => type.base !== 'float' || spend(at, 1);
  return at.random.first(
    [3, () => assign(target, '', value(after, type))],
    [counts && 2, () => mayDrift() && increment(at, target)],
    [counts && 3, () => mayDrift() && compound(after, target)],
  );
}

/** Arguments are evaluated from the left. Results are copied back in no defined order, so no two share a variable. */
function callOf(at, callee) {
  const inputs = [];
  for (const { type, qualifier } of callee.parameters) {
    const written = qualifier.includes('out');
    const input = written ? place(at, type) : value(at, type);
    if (!input) return undefined;
    if (written) at = freezing(at, [input.variable]);
    inputs.push(written ? writing(input, [input.variable]) : input);
  }
  if (!spend(at, callee.cost)) return undefined;
  return call(callee.node, inputs, callee.returns ?? {});
}

/** A call whose result has the type, or a part of that type. With no type, any call. */
export function userCall(at, type) {
  const allowed = ({ node, returns }) =>
    (!type || (returns && reaches(returns, type))) &&
    ![...node.writes].some((variable) => at.frozen.has(variable)) &&
    ![...node.reads].some((variable) => at.hidden.has(variable));
  const callees = [...at.visible.values()].flatMap((entry) => entry.overloads ?? []).filter(allowed);
  const node = callees.length > 0 && callOf(at, at.random.pick(callees));
  return node && type ? partOf(at, node, type) : node;
}

/** An assignment that may stand before a comma. */
export function effect(at) {
  const type = typeAmong(at, writable(at));
  return holdsArray(type) ? undefined : assignment(at, type);
}
