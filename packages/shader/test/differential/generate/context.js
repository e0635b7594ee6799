// What may be written at one point of a program. Every maker takes such a context, as `at`.
import { code } from '../code.js';

// Few enough to shadow one another. Most mean something in WGSL, or look like names that a translator makes up.
const names = `a b c i j n v x a_1 a_2 x1 _e1 _a t0 tmp param result fn let var loop ref ptr self type mut override
  alias enable continuing array atomic select bitcast f32 i32 u32 vec2f vec3i mat2x2f fma saturate dpdx arrayLength
  inverseSqrt target set shared_ move match module main_1 position function private storage distance`.split(/\s+/);

/** A name that the innermost scope does not hold yet. */
export function freshName({ random, taken }) {
  let name = random.pick(names);
  while (taken.has(name)) name += random.below(10);
  taken.add(name);
  return name;
}

export const innerScope = (at) => ({ ...at, visible: new Map(at.visible), taken: new Set() });

/** Brings a local variable into scope. Its `declared` is its name at the declaration. */
export function addLocal(at, type, traits) {
  const name = freshName(at);
  const variable = { name, type, ...traits };
  variable.declared = { ...code`${name}`, declares: variable };
  variable.node = { ...code`${name}`, local: variable, reads: new Set([variable]) };
  at.visible.set(name, variable);
  return variable;
}

export const readable = (at) =>
  [...at.visible.values()].filter((one) => one.type && !at.hidden.has(one) && (one.constant || !at.constant));

export const writable = (at) => readable(at).filter((one) => !one.readOnly && !at.frozen.has(one));

export const freezing = (at, variables) => ({ ...at, frozen: new Set([...at.frozen, ...variables]) });

/** The context for an operand that may be evaluated before or after `node`. */
export const beside = (at, node) => ({
  ...freezing(at, [...node.reads, ...node.writes]),
  hidden: new Set([...at.hidden, ...node.writes]),
});

/** Makes operands whose order of evaluation is not defined, so that none touches what another writes. */
export function unordered(at, makers) {
  return makers.map((make) => {
    const node = make(at);
    at = beside(at, node);
    return node;
  });
}

/** Calls and float increments draw on a budget, which bounds both the running time and how far a float can drift. */
export function spend({ budget, repeats }, cost) {
  if (budget.spent + repeats * cost > budget.limit) return false;
  budget.spent += repeats * cost;
  return true;
}
