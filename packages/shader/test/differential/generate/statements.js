import { code, operand } from '../code.js';
import { addLocal, beside, innerScope, readable, writable } from './context.js';
import { branch, jump, loop, switchStatement } from './control-flow.js';
import { assign, assignment, userCall } from './effects.js';
import { expression, value } from './expressions.js';
import { note } from './library.js';
import { powersOfTwo } from './operators.js';
import { place, typeAmong } from './places.js';
import { anyType, float, numeric } from './types.js';
import { tame, typed } from './values.js';

/** One that the shrinker may drop. */
export const optional = (node) => ({ ...code`${node}`, optional: true });
export const line = (node) => node && optional(code`${node};\n`);

export const noteVariable = ({ node, type }) => line(note(typed(node, type)));

/** An array's size stands after the type or after the name. */
export const declarator = ({ random }, type, name) =>
  type.kind === 'array' && random.chance(0.7) ? code`${type.element} ${name}[${type.length}]` : code`${type} ${name}`;

export function declaration(at, type = anyType(at)) {
  const { random } = at;
  const constant = random.chance(0.15);
  // The initialiser comes first: in it, the name still means the outer variable.
  const declare = (spell) => {
    const initial = (constant || random.chance(0.8)) && value({ ...at, constant }, type);
    const { declared } = addLocal(at, type, { constant, readOnly: constant });
    return code`${spell(declared)}${initial ? code` = ${operand(initial, '=')}` : ''}`;
  };
  const first = declare((name) => declarator(at, type, name));
  const second = type.kind !== 'array' && random.chance(0.15) ? optional(declare((name) => code`, ${name}`)) : '';
  return line(code`${constant ? 'const ' : ''}${first}${second}`);
}

/** Any compound assignment to floats, after which they are tamed again. */
function floatUpdate(at) {
  const { random } = at;
  const type = typeAmong(at, writable(at));
  const target = type.base === 'float' && place({ ...at, depth: 0 }, type);
  if (!target) return undefined;
  const operator = random.pick('+-**/');
  const square = type !== float && numeric('float', type.length, type.length);
  const factors = type.kind === 'matrix' ? [square, square, float] : [square || float, type, float];
  const right = random.pick(operator === '*' ? factors : [type, float]);
  const input = operator === '/' ? powersOfTwo(random, right) : value(beside(at, target), right);
  return line(code`${assign(target, operator, input)}; ${assign(target, '', tame(at, target))}`);
}

function statement(at) {
  const nested = { ...at, nesting: at.nesting - 1 };
  const nests = at.nesting > 0 && at.budget.statements > 0;
  at.budget.statements--;
  return at.random.first(
    [4, () => declaration(at)],
    [6, () => line(assignment(at, typeAmong(at, writable(at))))],
    [2, () => floatUpdate(at)],
    [3, () => line(note(value(at, typeAmong(at, readable(at)))))],
    [4, () => line(userCall(at))],
    [0.3, () => line(expression(at, anyType(at)))],
    [at.jumps.length > 0 ? 3 : 0.7, () => optional(code`if (${condition(at)}) ${jump(at)}`)],
    [nests && 3, () => optional(branch(nested))],
    [nests && at.repeats < 10 && 4, () => optional(loop(nested))],
    [nests && 2, () => optional(switchStatement(nested))],
    [nests && 0.5, () => optional(block(innerScope(nested)))],
  );
}

export const condition = (at) => expression(at, numeric('bool'));

/** Statements in the scope of `at`. What they declare is noted at their end, so that it counts towards the result. */
export function statements(at, least, most) {
  const before = new Set(at.visible.values());
  const made = at.random.several(least, most, () => statement(at));
  return [
    ...made,
    ...readable(at)
      .filter((variable) => !before.has(variable))
      .map(noteVariable),
  ];
}

export function block(at, mayJump = false) {
  const body = statements(at, 1, 3);
  const last = mayJump && at.random.chance(0.2) ? optional(jump(at)) : '';
  return { ...code`{\n${body}${last}}\n`, isBlock: true };
}
