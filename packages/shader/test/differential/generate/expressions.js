import { code, operand } from '../code.js';
import { builtIn } from './built-ins.js';
import { construct } from './constructors.js';
import { readable } from './context.js';
import { assignment, effect, userCall } from './effects.js';
import { chooseName, mayNote, note } from './library.js';
import { operation } from './operators.js';
import { read, soundPartOf, typeAmong } from './places.js';
import { anyType, bool, holdsArray, int, reaches } from './types.js';
import { call, either, infix, literal, plain, storable, typed } from './values.js';

function conditional(at, type) {
  if (type.kind === 'array') return undefined;
  const [test, yes, no] = [bool, type, type].map((one) => expression(at, one));
  if (type.members) return at.constant ? undefined : call(chooseName(type), [test, yes, no], type);
  return typed(code`${operand(test, '||')} ? ${operand(yes, '=')} : ${operand(no, '?:')}`, type, '?:', either(yes, no));
}

/** WebGL2 has no comma operator for arrays, or for structs that hold them. */
function sequence(at, type) {
  if (holdsArray(type)) return undefined;
  const [first, second] = [effect(at), expression(at, type)];
  return first && infix(first, ',', second, type, second);
}

/** A part of a value that is in no variable, such as `f().b[i]`. */
function selection(at, type) {
  const candidates = [anyType(at), typeAmong(at, readable(at)), anyType(at), anyType(at)];
  const whole = candidates.find((one) => one !== type && reaches(one, type));
  return whole && soundPartOf(at, expression(at, whole), type);
}

function lengthOf(at) {
  const array = at.random.pick(readable(at).filter(({ type }) => type.kind === 'array'));
  return array && typed(code`${array.node}.length()`, int);
}

/** An expression of the type, whose floats may be too large or too fine to store. */
export function expression(outer, type) {
  const at = { ...outer, depth: outer.depth - 1 };
  const deep = outer.depth > 0;
  const acts = deep && !at.constant;
  const node = at.random.first(
    [1, () => literal(at, type)],
    [deep ? 4 : 8, () => read(at, type)],
    [deep && type.base && (type === bool ? 24 : 9), () => operation(at, type)],
    [deep && type.base && 4, () => builtIn(at, type)],
    [deep && 3, () => construct(at, type)],
    [deep && 1.5, () => conditional(at, type)],
    [deep && 1.5, () => selection(at, type)],
    [deep && type === int && 0.3, () => lengthOf(at)],
    [acts && 3, () => assignment(at, type)],
    [acts && 5, () => userCall(at, type)],
    [acts && 0.7, () => sequence(at, type)],
    [acts && type === int && mayNote(at) && 2, () => typed(note(value(at, int)), int)],
  );
  return { ...node, plain: plain(type) };
}

/** An expression that a variable can hold. */
export const value = (at, type) => storable(at, expression(at, type));

/** A maker for `unordered`. */
export const any = (type) => (at) => expression(at, type);
