// A type is also the node that spells it. Each is made once, so `===` compares them.
import { code } from '../code.js';

export const bases = ['int', 'uint', 'float', 'bool'];
const numerics = new Map();

/** A scalar, a vector, or with columns a matrix. */
export function numeric(base, rows = 1, columns = 1) {
  const kind = columns > 1 ? 'matrix' : rows > 1 ? 'vector' : 'scalar';
  const name = {
    scalar: base,
    vector: `${base === 'float' ? '' : base[0]}vec${rows}`,
    matrix: rows === columns ? `mat${rows}` : `mat${columns}x${rows}`,
  }[kind];
  if (!numerics.has(name)) {
    const element = { vector: () => numeric(base), matrix: () => numeric(base, rows) }[kind]?.();
    numerics.set(name, { ...code`${name}`, kind, base, rows, columns, element, length: columns > 1 ? columns : rows });
  }
  return numerics.get(name);
}

export const [int, uint, float, bool] = bases.map((base) => numeric(base));

export function arrayOf(element, length) {
  element.arrays ??= [];
  return (element.arrays[length] ??= { ...code`${element}[${length}]`, kind: 'array', element, length });
}

export function structOf(name, members) {
  const needs = code`struct ${name} { ${members.map((member) => code`${member.type} ${member.name}; `)}};`;
  return { ...code`${name}`, needs, kind: 'struct', name, members };
}

export const holdsArray = (type) => type.kind === 'array' || !!type.members?.some((member) => holdsArray(member.type));

/** Whether members, indices and swizzles lead from one type to another. A written swizzle repeats no component. */
export function reaches(from, to, written) {
  if (from === to) return true;
  if (from.members) return from.members.some((member) => reaches(member.type, to, written));
  if (from.kind === 'vector' && to.kind === 'vector') return from.base === to.base && (!written || to.rows < from.rows);
  return !!from.element && reaches(from.element, to, written);
}

export const anyMatrix = (random) => numeric('float', random.between(2, 4), random.between(2, 4));

export function anyType({ random, structs }, { array = true } = {}) {
  return random.first(
    [5, () => random.pick([int, int, uint, float, bool])],
    [5, () => numeric(random.pick(['int', 'float', ...bases]), random.between(2, 4))],
    [2, () => anyMatrix(random)],
    [2, () => random.pick(structs)],
    [array && 2, () => arrayOf(anyType({ random, structs }, { array: false }), random.between(1, 3))],
  );
}
