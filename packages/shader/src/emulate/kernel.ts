// Turns a kernel into a vertex stage for transform feedback. Each vertex is one invocation: it loads its own records,
// runs the kernel on those copies, and sends them out as varyings.
import type { StorageInfo } from '@biprism/device';
import { offsetOf, strideOf } from '../link/std430.js';
import { structOf } from '../link/storage.js';
import { findSystem, withSystem } from '../link/system.js';
import { lowerGlobalInitializers } from '../lower/global-initializers.js';
import type { WordLoader } from '../lower/word-loads.js';
import { quote } from '../parse/quote.js';
import type { Token } from '../tokens/lexer.js';
import {
  assign,
  assignment,
  builtin,
  call,
  construct,
  converted,
  definition,
  element,
  field,
  jump,
  parameterOf,
  use,
  variableOf,
} from '../tree/build.js';
import { arrayOf, elementOf, numeric, range } from '../tree/data-types.js';
import { workgroupSizeOf, type Expression, type Shader, type Statement, type Variable } from '../tree/tree.js';
import { rootVariable, type Rewrite } from '../tree/walk.js';
import { elementNode, type OwnRecord, type Records } from './own-records.js';
import { replacedBlocks } from './replaced-records.js';
import { StorageReader } from './storage-reads.js';
import { deviceUniform } from './words.js';

const [int, uint] = [numeric('int'), numeric('uint')];

/** Puts each scalar of a value at its word. Padding stays a hole. */
function spread(value: Expression, offset: number, words: Expression[]): void {
  const type = value.type!;
  const inner = elementOf(type);
  if (type.kind === 'struct') {
    for (const member of type.members) spread(field(value, member), offset + offsetOf(type, member), words);
  } else if (inner) {
    for (const index of range(inner.count)) spread(element(value, index), offset + index * strideOf(inner.type), words);
  } else {
    words[offset] =
      type === numeric('float') ? builtin(value.at, 'floatBitsToUint', uint, [value]) : converted(value, uint);
  }
}

/** An invocation's private copy of its record in one block. */
interface Copy {
  readonly functions: readonly Statement[];
  readonly load: readonly Statement[];
  /** Its words, after the kernel has run. */
  readonly words: readonly Expression[];
  access(index: Expression, written: boolean): Expression;
}

/** @param loader Absent for a record that is replaced whole. */
function copyOf(block: Variable, record: OwnRecord, id: Variable, loader: WordLoader | undefined): Copy {
  const { at } = block;
  const glsl = quote(at);
  const { element: type, elements, array } = record;
  const [start, stride] = [offsetOf(structOf(block), array), strideOf(type)];
  // One spare element takes the writes that break a pragma's promise.
  const own = use(variableOf(at, `own_${array.name}`, arrayOf(type, loader ? elements + 1 : 1)));
  const words: Expression[] = [];
  for (const index of range(elements)) spread(element(own, index), index * stride, words);
  if (!loader) return { functions: [], load: [], words, access: () => element(own, 0) };

  const index = parameterOf(at, 'index', int);
  const value = loader.load(type, glsl.expression`${start}u + uint(${index}) * ${stride}u`);
  const load = definition(at, 'loadElement', [jump(at, 'return', value)], { returns: type, parameters: [index] });
  const place = glsl.function('ownPlace')`
    int f(int index) { return int(min(uint(index - ${id} * ${elements}), ${elements}u)); }`;
  const read = glsl.function('readElement')`
    ${type} f(int index) {
      int place = ${place.signature}(index);
      if (place < ${elements}) return ${own}[place];
      return ${load.signature}(index);
    }`;
  const old = (word: number): Expression =>
    loader.load(uint, glsl.expression`uint(${start + word} + ${id} * ${stride * elements})`);
  return {
    functions: [load, place, read],
    load: range(elements).map((i) =>
      assign(element(own, i), glsl.expression`${load.signature}(${id} * ${elements} + ${i})`),
    ),
    words: range(stride * elements).map((word) => words[word] ?? old(word)),
    access(given, written) {
      const found = call(given.at, (written ? place : read).signature, [converted(given, int)]);
      return written ? element(own, found) : found;
    },
  };
}

function invocationIds(shader: Shader, id: Variable, groups: Variable): Statement[] {
  const [size] = workgroupSizeOf(shader.layout)!;
  const glsl = quote(shader.main.at).expression;
  const values: Readonly<Record<string, () => Expression>> = {
    gl_GlobalInvocationID: () => glsl`uvec3(${id}, 0, 0)`,
    gl_LocalInvocationID: () => glsl`uvec3(uint(${id}) % ${size}u, 0, 0)`,
    gl_LocalInvocationIndex: () => glsl`uint(${id}) % ${size}u`,
    gl_WorkGroupID: () => glsl`uvec3(uint(${id}) / ${size}u, 0, 0)`,
    gl_NumWorkGroups: () => glsl`uvec3(${groups}, 1, 1)`,
  };
  return shader.globals.flatMap((one) => (one.system && values[one.name] ? assignment(one, values[one.name]()) : []));
}

/** The stages that run a kernel on WebGL2. */
export interface StandIn {
  readonly stages: readonly [vertex: Shader, fragment: Shader];
  readonly storage: readonly StorageInfo[];
}

export function kernelAsVertexStage(kernel: Shader, records: Records, infos: readonly StorageInfo[]): StandIn {
  const shader = withSystem(kernel, ['gl_VertexID']);
  const { at } = shader.main;
  const id = findSystem(shader, 'gl_VertexID')!;
  const groups = deviceUniform(at, 'groups', uint);
  const replaced = replacedBlocks(shader, records);
  const reader = new StorageReader(shader, infos, replaced);
  const copies = new Map<Variable, Copy>();
  for (const [block, record] of records.byBlock) {
    copies.set(block, copyOf(block, record, id, replaced.has(block) ? undefined : reader.loaderOf(block)));
  }
  const lowered = reader.lower((node: Expression, rewrite: Rewrite) => {
    const block = rootVariable(node)!;
    const [array, index] = node.operands;
    const isOwn =
      elementNode(node) === node && array.kind === 'member' && array.member === records.byBlock.get(block)?.array;
    return isOwn ? copies.get(block)!.access(rewrite(index), records.writes.has(node)) : undefined;
  });

  // Four words to each varying.
  const qualifiers = { words: new Map([['flat', at as Token]]), layout: new Map() };
  const outputs: Variable[] = [];
  const sends: Statement[] = [];
  const storage = infos.map((info): StorageInfo => {
    const block = [...copies.keys()].find((one) => structOf(one).name === info.name);
    if (!block) return info;
    const { words } = copies.get(block)!;
    const names = range(Math.ceil(words.length / 4)).map((slot) => {
      const [parts, name] = [words.slice(4 * slot, 4 * slot + 4), `bp_v${outputs.length}`];
      const type = numeric('uint', parts.length);
      outputs.push(variableOf(at, name, type, { storage: 'out', spelling: name, qualifiers, written: true }));
      sends.push(assignment(outputs.at(-1)!, construct(type, ...parts)));
      return name;
    });
    const { array, elements } = records.byBlock.get(block)!;
    const length = array.type.kind === 'array' ? array.type.length : 0;
    const limit = length > 0 && { limit: Math.floor(length / elements) };
    const offset = 4 * offsetOf(structOf(block), array);
    return { ...info, record: { offset, size: 4 * words.length, ...limit, outputs: names } };
  });

  const all = [...copies.values()];
  const statements = quote(at).statements`
    ${invocationIds(shader, id, groups)} ${all.flatMap(({ load }) => load)} ${shader.main}(); ${sends}`;
  const invoke = definition(at, 'invoke', statements);
  const vertex: Shader = {
    ...lowered,
    stage: 'vertex',
    main: invoke.signature,
    body: [...lowerGlobalInitializers(lowered, true), ...all.flatMap(({ functions }) => functions), invoke],
    globals: [...lowered.globals, groups, ...outputs],
    used: new Map([...lowered.used, [id, at]]),
  };
  // Nothing is drawn. This stage only asks for the varyings.
  const nothing = definition(at, 'main', []);
  const inputs = outputs.map((output): Variable => ({ ...output, storage: 'in' }));
  const used = new Map(inputs.map((input) => [input, at]));
  const fragment: Shader = {
    ...shader,
    stage: 'fragment',
    main: nothing.signature,
    body: [nothing],
    globals: inputs,
    used,
  };
  return { stages: [vertex, fragment], storage };
}
