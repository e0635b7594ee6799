// The few functions that programs share. Each is printed only where it is called.
import { code, list, operand, writing } from '../code.js';
import { times } from '../random.js';
import { uint } from './types.js';

/** A function's name, with one overload for each type. */
function overloaded(name, define) {
  const made = new WeakMap();
  return (type) => {
    if (!made.has(type)) made.set(type, { ...code`${name}`, needs: define(type) });
    return made.get(type);
  };
}

const digest = overloaded('digest', (type) => {
  const pieces = type.members
    ? type.members.map((member) => code`${digest(member.type)}(x.${member.name})`)
    : type.element && times(type.length, (index) => code`${digest(type.element)}(x[${index}])`);
  // Through an integer, because the sign of a zero is not defined.
  const scalar = type.base === 'float' ? 'uint(int(x * 1024.0))' : 'uint(x)';
  const weighted = pieces?.map((piece, index) => code`${piece} * ${2 * (index + 7) ** 3 + 1}u`);
  return code`uint digest(${type} x) { return ${pieces ? list(weighted, ' + ') : scalar}; }`;
});

const hashVariable = {};
export const hash = { ...code`hash`, needs: code`uint hash = 1u;` };
const noteName = {
  ...code`note`,
  needs: code`int note(${uint} x) { ${hash} = (hash ^ (hash >> 15) ^ x) * 16777619u; return int(x); }`,
};

/** Folds a value into the program's result, and is an int. */
export const note = (value) =>
  writing(code`${noteName}(${digest(value.type)}(${operand(value, '=')}))`, [hashVariable]);

export const mayNote = (at) => !at.constant && !at.frozen.has(hashVariable);

/** Wraps floats around to quarters within ±8. */
export const tameName = overloaded('tame', (type) => {
  const columns = () => times(type.columns, (index) => code`${tameName(type.element)}(x[${index}])`);
  const result = type.kind === 'matrix' ? code`${type}(${list(columns())})` : 'mod(floor(x * 4.0), 64.0) * 0.25 - 8.0';
  return code`${type} tame(${type} x) { return ${result}; }`;
});

/** Chromium refuses `?:` on structs, which GLSL ES allows. So plain WebGL2 alone gets another spelling. */
export const chooseName = (type) =>
  (type.choose ??= {
    ...code`CHOOSE_${type.name}`,
    needs: code`#ifdef TRANSLATED
#define CHOOSE_${type}(c, a, b) ((c) ? (a) : (b))
#else
${type} kept${type};
int keep(${type} x) { kept${type} = x; return 0; }
${type} take${type}(int done) { return kept${type}; }
#define CHOOSE_${type}(c, a, b) take${type}((c) ? keep(a) : keep(b))
#endif`,
  });
