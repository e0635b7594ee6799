// Turns a kernel into a vertex stage for transform feedback. Each vertex is one invocation: it loads its own records,
// runs the kernel on those copies, and sends them out as varyings.
import type { StorageInfo } from '@biprism/device';
import { varyingName } from '../link/link.js';
import { offsetOf, strideOf } from '../link/std430.js';
import { structOf } from '../link/storage.js';
import { lowerGlobalInitializers } from '../lower/global-initializers.js';
import { code } from '../tree/build.js';
import { numeric, range, typeCode, type Type } from '../tree/data-types.js';
import { workgroupSizeOf } from '../parse/stage-layout.js';
import type { Expression, Shader, Variable } from '../tree/tree.js';
import { rootOf, type Rewrite } from '../tree/walk.js';
import { isolate, nameIn, newMain, withoutRepeats, type Generate } from './combine.js';
import { elementNode, type OwnRecord, type Records } from './own-records.js';
import { replacedBlocks } from './replaced-records.js';
import { partsOf, StorageReader } from './storage-reads.js';

const toWord = { float: 'floatBitsToUint', int: 'uint', uint: 'uint', bool: 'uint' };

/** Puts the code for each scalar of a value at its word. Padding stays a hole. */
function spread(access: string, type: Type, offset: number, words: string[]): void {
  if (type.kind === 'numeric' && type.rows === 1) words[offset] = `${toWord[type.scalar]}(${access})`;
  else for (const part of partsOf(type)) spread(access + part.access, part.type, offset + part.offset, words);
}

interface Output extends OwnRecord {
  readonly block: Variable;
  /** The private copy of the record. */
  readonly own: string;
  /** In words. */
  readonly start: number;
  readonly stride: number;
  /** The varyings that carry it, four words to each. */
  readonly slots: readonly { readonly location: number; readonly type: string; readonly words: number }[];
}

function outputsOf({ byBlock }: Records): Output[] {
  let location = 0;
  return [...byBlock].map(([block, record], index) => {
    const stride = strideOf(record.element);
    const size = stride * record.elements;
    const slots = range(Math.ceil(size / 4)).map((slot) => {
      const words = Math.min(4, size - 4 * slot);
      return { location: location++, type: typeCode(numeric('uint', words)), words };
    });
    return {
      ...record,
      block,
      own: `bp_own${index}_data`,
      start: offsetOf(structOf(block), record.array),
      stride,
      slots,
    };
  });
}

function invocationIds(shader: Shader, groups: string): string[] {
  const [size] = workgroupSizeOf(shader.layout)!;
  const values: Readonly<Record<string, string>> = {
    gl_GlobalInvocationID: 'uvec3(bp_VertexID, 0, 0)',
    gl_LocalInvocationID: `uvec3(bp_VertexID % ${size}, 0, 0)`,
    gl_LocalInvocationIndex: `uint(bp_VertexID % ${size})`,
    gl_WorkGroupID: `uvec3(bp_VertexID / ${size}, 0, 0)`,
    gl_NumWorkGroups: `uvec3(${groups}(), 1, 1)`,
  };
  return shader.globals.flatMap(({ name, glsl, system }) =>
    system && values[name] ? `${glsl} = ${values[name]};` : [],
  );
}

export interface FeedbackKernel {
  readonly stages: readonly [vertex: Shader, fragment: Shader];
  readonly storage: readonly StorageInfo[];
}

export function kernelAsVertexStage(
  shader: Shader,
  records: Records,
  infos: readonly StorageInfo[],
  generate: Generate,
): FeedbackKernel {
  const { at } = shader.main;
  const outputs = outputsOf(records);
  const slots = outputs.flatMap((output) => output.slots);
  const varyings = (direction: string): string =>
    slots.map(({ location, type }) => `flat ${direction} ${type} r${location};`).join('');
  const library = generate(
    `uniform uint bp_groups; uint groups() { return bp_groups; } ${varyings('out')}
    void main() { gl_Position = vec4(gl_VertexID); ${slots.map(({ location, type }) => `r${location} = ${type}(0u);`).join('')} }`,
    'vertex',
  );
  isolate(library, 'record');
  const sum = slots.map(({ location }) => ` + uint(r${location})`).join('');
  const fragment = generate(`${varyings('in')} out vec4 color; void main() { color = vec4(0u${sum}); }`, 'fragment');

  const replaced = replacedBlocks(shader, records);
  const reader = new StorageReader(shader, infos, generate, replaced);
  const ownAccess = (node: Expression, rewrite: Rewrite): Expression | undefined => {
    const root = rootOf(node);
    const output = outputs.find(({ block }) => root.kind === 'variable' && block === root.variable);
    const [array, index] = node.operands;
    if (!output || elementNode(node) !== node || array.kind !== 'member' || array.member !== output.array)
      return undefined;
    const glsl = code(node.at, node.type);
    if (replaced.has(output.block)) return glsl`${output.own}[0]`;
    if (!records.writes.has(node)) return glsl`${output.own}_read(int(${rewrite(index)}))`;
    return glsl`${output.own}[${output.own}_place(int(${rewrite(index)}))]`;
  };
  // One spare element takes the writes that break a pragma's promise.
  const declareOwn = (block: Variable): string => {
    const output = outputs.find((one) => one.block === block);
    if (!output) return '';
    const { own, element, elements, start, stride } = output;
    if (replaced.has(block)) return `${typeCode(element)} ${own}[1];`;
    const load = `${reader.loader(block, element, at)}(${start}u + uint(index) * ${stride}u)`;
    reader.loader(block, numeric('uint'), at);
    return `${typeCode(element)} ${own}[${elements + 1}];
int ${own}_place(int index) { return int(min(uint(index - bp_VertexID * ${elements}), ${elements}u)); }
${typeCode(element)} ${own}_load(int index) { return ${load}; }
${typeCode(element)} ${own}_read(int index) {
  int place = ${own}_place(index);
  if (place < ${elements}) return ${own}[place];
  return ${own}_load(index);
}`;
  };
  const lowered = reader.lower(ownAccess, declareOwn);
  const initializers = lowerGlobalInitializers(lowered, 'compute');

  const send = ({ block, own, element, elements, start, stride, slots: ownSlots }: Output): string[] => {
    const words: string[] = [];
    for (const index of range(elements)) spread(`${own}[${index}]`, element, index * stride, words);
    const old = (word: number): string =>
      `${reader.loader(block, numeric('uint'), at)}(uint(${start + word} + bp_VertexID * ${stride * elements}))`;
    return ownSlots.map(({ location, type, words: count }, slot) => {
      const parts = range(count).map((index) => words[4 * slot + index] ?? old(4 * slot + index));
      return `${nameIn(library, `r${location}`)} = ${type}(${parts.join(', ')});`;
    });
  };
  const { main, definition } = newMain('bp_invoke', at, [
    ...invocationIds(shader, nameIn(library, 'groups')),
    ...outputs.flatMap(({ block, own, elements }) =>
      range(replaced.has(block) ? 0 : elements).map(
        (i) => `${own}[${i}] = ${own}_load(bp_VertexID * ${elements} + ${i});`,
      ),
    ),
    ...initializers.calls,
    `${shader.main.glsl}();`,
    ...outputs.flatMap(send),
  ]);
  const vertex: Shader = {
    ...lowered,
    stage: 'vertex',
    main,
    body: withoutRepeats([...library.body, ...initializers.body, definition]),
    globals: [...lowered.globals, ...library.globals],
    used: new Map([...lowered.used, ...library.used]),
  };

  const storage = infos.map((info, index): StorageInfo => {
    const output = outputs.find(({ block }) => reader.indexOf(block) === index);
    if (!output) return info;
    const { start, stride, elements, array } = output;
    const length = array.type.kind === 'array' ? array.type.length : 0;
    const names = output.slots.map(({ location }) => varyingName(location).replace(/_data$/, ''));
    const limit = length > 0 && { limit: Math.floor(length / elements) };
    return { ...info, record: { offset: 4 * start, size: 4 * stride * elements, ...limit, outputs: names } };
  });
  return { stages: [vertex, fragment], storage };
}
