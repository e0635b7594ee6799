// Random fragment programs in GLSL ES 3.00 whose results WebGL2 defines to the bit.
import { code, list, operand } from '../code.js';
import { createRandom } from '../random.js';
import { addLocal, freshName, innerScope, readable, writable } from './context.js';
import { returning } from './control-flow.js';
import { value } from './expressions.js';
import { hash } from './library.js';
import { typeAmong } from './places.js';
import { declaration, declarator, noteVariable, optional, statements } from './statements.js';
import { anyType, arrayOf, bases, numeric, structOf } from './types.js';
import { literal } from './values.js';

function addGlobal(at, name, type, needs, traits, spelling = name) {
  const variable = { name, type, ...traits };
  variable.node = { ...code`${spelling}`, needs, reads: new Set([variable]) };
  at.visible.set(name, variable);
}

function addStruct(at) {
  const scope = innerScope(at);
  const members = at.random.several(1, 3, () => ({ name: freshName(scope), type: anyType(at) }));
  at.structs.push(structOf(`S${at.structs.length}`, members));
}

function addVariable(at, constant) {
  const { random } = at;
  const isTable = constant && random.chance(0.5);
  const type = isTable
    ? arrayOf(numeric(random.pick(bases), random.pick([1, 1, 2])), random.between(4, 9))
    : anyType(at);
  const initial = isTable
    ? literal(at, type)
    : (constant || random.chance(0.8)) && value({ ...at, constant: true }, type);
  const name = freshName(at);
  const text = code`${constant ? 'const ' : ''}${declarator(at, type, name)}${initial ? code` = ${operand(initial, '=')}` : ''};`;
  addGlobal(at, name, type, text, { constant, readOnly: constant });
}

function addUniform(at) {
  const [name, type] = [freshName(at), anyType(at)];
  addGlobal(at, name, type, code`uniform ${declarator(at, type, name)};`, { readOnly: true });
}

function addBlock(at) {
  const { random } = at;
  const members = random.several(1, 4, () => ({ name: freshName(at), type: anyType(at) }));
  const lines = members.map(
    ({ name, type }) => code`${random.chance(0.25) ? 'layout(row_major) ' : ''}${declarator(at, type, name)};\n`,
  );
  const instance = random.chance(0.5) ? 'block' : '';
  const text = code`layout(std140) uniform Block {\n${lines}}${instance && ' '}${instance};`;
  for (const { name, type } of members)
    addGlobal(at, name, type, text, { readOnly: true }, instance ? `block.${name}` : name);
}

/** `x` and `y` differ from pixel to pixel, so that neighbours take different paths. */
function addInputs(at) {
  const inputs = {
    int: 'ivec4(x - 3, y, x * y, 5 - x)',
    uint: 'uvec2(x + 8 * y, x ^ y)',
    float: 'vec3(x - 4, 3 * y, x ^ y) * 0.75',
  };
  return Object.entries(inputs).map(([base, text], index) => {
    const [name, type] = [`${base}s`, numeric(base, [4, 2, 3][index])];
    addGlobal(at, name, type, code`${type} ${name};`, { readOnly: true });
    return optional(code`${at.visible.get(name).node} = ${text};\n`);
  });
}

function addFunction(outer) {
  const { random } = outer;
  const returns = random.chance(0.8) ? typeAmong(outer, readable(outer)) : undefined;
  const at = { ...innerScope(outer), returns, nesting: 2, budget: { spent: 0, limit: 8, statements: 4 } };
  const parameters = random.several(random.chance(0.8) ? 1 : 0, 4, () => {
    const qualifier = random.pick(['', '', 'in ', 'const ', 'out ', 'inout ', 'inout ']);
    const type = typeAmong(outer, qualifier.includes('out') ? writable(outer) : readable(outer));
    return addLocal(at, type, { qualifier, readOnly: qualifier === 'const ' });
  });
  const signature = list(
    parameters.map(({ qualifier, type, declared }) => code`${qualifier}${declarator(at, type, declared)}`),
  );
  const body = statements(at, 1, 4);
  const ending = returns ? returning(at) : '';

  const differs = (other) =>
    other.parameters.length !== parameters.length ||
    other.parameters.some(({ type }, index) => type !== parameters[index].type);
  const namesake =
    random.chance(0.4) && random.pick([...outer.visible.values()].filter(({ overloads }) => overloads?.every(differs)));
  // A variable may hide a built-in function, but a function may not.
  const entry = namesake || { name: freshName(outer).replace('distance', 'distance_'), overloads: [] };
  const head = code`${returns ?? 'void'} ${entry.name}(${signature})`;
  const needs = code`${random.chance(0.2) ? optional(code`${head};\n`) : ''}${head} {\n${body}${ending}}`;
  const outward = (variables) => new Set([...variables].filter((variable) => !variable.declared));
  const node = { ...code`${entry.name}`, needs, reads: outward(needs.reads), writes: outward(needs.writes) };
  entry.overloads.push({ node, parameters, returns, cost: 1 + at.budget.spent });
  outer.visible.set(entry.name, entry);
}

/** The tree of the program for a seed. `print` gives its source. */
export function generate(seed) {
  const random = createRandom(seed);
  const at = {
    random,
    structs: [],
    visible: new Map(),
    taken: new Set(),
    frozen: new Set(),
    hidden: new Set(),
    depth: 2,
    repeats: 1,
    jumps: [],
  };
  random.several(1, 3, () => addStruct(at));
  random.several(1, 3, () => addVariable(at, true));
  random.several(2, 4, () => addVariable(at, false));
  random.several(0, 3, () => addUniform(at));
  if (random.chance(0.5)) addBlock(at);
  const inputs = addInputs(at);
  random.several(2, 4, () => addFunction(at));

  const inMain = {
    ...innerScope(at),
    depth: random.pick([2, 3]),
    nesting: 3,
    budget: { spent: 0, limit: 128, statements: 12 },
  };
  const opening = random.several(1, 3, () => declaration(inMain));
  const locals = writable(inMain).filter((variable) => variable.declared);
  const body = [...opening, ...statements(inMain, 4, 7)];
  return code`out uvec4 color;
void run() {\n${body}${locals.map(noteVariable)}}
void main() {
{
int x = int(gl_FragCoord.x), y = int(gl_FragCoord.y);
${inputs}}
run();
${writable(at).map(noteVariable)}color = uvec4(${hash}, 0, 0, 1);
}`;
}
