// Variables and their parts: members, elements, columns and swizzles.
import { code, levelOf, operand } from '../code.js';
import { times } from '../random.js';
import { beside, readable, writable } from './context.js';
import { expression } from './expressions.js';
import { holdsArray, int, numeric, reaches, uint } from './types.js';
import { call, infix, scalar, typed } from './values.js';

function index(at, length) {
  const { random } = at;
  const number = (value) => scalar(int, value);
  const dynamic = at.depth > 0;
  return random.first(
    [3, () => scalar(random.pick([int, int, uint]), random.below(length))],
    [6, () => random.pick(readable(at).filter(({ below }) => below <= length))?.node],
    [dynamic && 1, () => infix(expression(at, uint), '%', scalar(uint, length), uint)],
    [dynamic && 1, () => infix(expression(at, int), '&', number(length - 1), int)],
    [dynamic && 1, () => call('clamp', [expression(at, int), number(0), number(length - 1)], int)],
  );
}

function swizzle(random, from, count, written) {
  const letters = [...random.pick(['xyzw', 'xyzw', 'rgba', 'stpq']).slice(0, from.rows)];
  return times(count, () => (written ? letters.splice(random.below(letters.length), 1) : random.pick(letters))).join(
    '',
  );
}

/** Selects from `node` until it has the type. */
export function partOf(at, node, type, written = false) {
  const { random } = at;
  const from = node.type;
  if (from === type && !(from.kind === 'vector' && random.chance(0.25))) return node;
  const select = (suffix, to) =>
    partOf(at, typed(code`${operand(node, 'postfix')}${suffix}`, to, 'postfix', node), type, written);

  if (from.members) {
    const member = random.pick(from.members.filter((one) => reaches(one.type, type, written)));
    return select(`.${member.name}`, member.type);
  }
  if (from.kind === 'vector' && (type.kind === 'vector' || random.chance(0.7))) {
    const count = random.chance(0.8) ? type.rows : random.between(type.rows, written ? from.rows : 4);
    return select(`.${swizzle(random, from, count, written)}`, numeric(from.base, count));
  }
  return select(code`[${index(beside(at, node), from.length)}]`, from.element);
}

/** As `partOf`, but nothing where Chromium's own compiler gives a wrong value or crashes. */
export function soundPartOf(at, node, type) {
  const isConstant = [...node.reads].every(({ constant }) => constant);
  if (isConstant && node.type !== type && holdsArray(type)) return undefined;
  if (node.type.kind === 'vector' && node.level === levelOf(',')) return undefined;
  return partOf(at, node, type);
}

export function read(at, type) {
  const variable = at.random.pick(readable(at).filter((one) => reaches(one.type, type)));
  return variable && soundPartOf(at, typed(variable.node, variable.type), type);
}

/** Something to assign to, with the `variable` that it is part of. */
export function place(at, type) {
  const variable = at.random.pick(writable(at).filter((one) => reaches(one.type, type, true)));
  return variable && { ...partOf(at, typed(variable.node, variable.type), type, true), variable };
}

/** The type of some variable or of a part of it, so that what is asked for can usually be found. */
export function typeAmong({ random }, variables) {
  let type = random.pick(variables)?.type ?? int;
  while (type.kind !== 'scalar' && random.chance(0.5)) {
    if (type.kind === 'vector') return numeric(type.base, random.between(1, type.rows));
    type = type.element ?? random.pick(type.members).type;
  }
  return type;
}
