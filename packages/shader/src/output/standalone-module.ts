// The module and the declaration of a standalone program. Neither imports anything.
import type { UniformInfo } from '@biprism/device';
import type { StandaloneProgram, StandaloneReflection, StandaloneResource } from '../contract/standalone-program.js';
import { treeOf, type Tree } from './program-declaration.js';

type Block = StandaloneReflection['blocks'][number];

const visibilities = { vertex: 1, fragment: 2, compute: 4 };
const dimensions = { '2d': '2d', cube: 'cube', array: '2d-array', '3d': '3d' };
const sampleTypes = { float: 'float', int: 'sint', uint: 'uint', shadow: 'depth' };
const samplerTypes = { float: 'filtering', int: 'non-filtering', uint: 'non-filtering', shadow: 'comparison' };
const formats = { float: 'float32', int: 'sint32', uint: 'uint32', bool: 'uint32' };

/** A `GPUBindGroupLayoutDescriptor` for each group. */
function bindGroupLayouts({ blocks, textures, storage }: StandaloneReflection): object[] {
  const groups: Map<number, { binding: number; visibility: number }>[] = [];
  function add({ group, binding, stages }: Omit<StandaloneResource, 'name'>, layout: object): void {
    while (groups.length <= group!) groups.push(new Map());
    const before = groups[group!].get(binding)?.visibility ?? 0;
    const visibility = stages.reduce((bits, stage) => bits | visibilities[stage], before);
    groups[group!].set(binding, { binding, visibility, ...layout });
  }
  for (const block of blocks) add(block, { buffer: { type: 'uniform', minBindingSize: block.size } });
  for (const block of storage)
    add(block, { buffer: { type: block.access === 'write' ? 'storage' : 'read-only-storage' } });
  for (const texture of textures) {
    const { type, sample, image, sampler, stages } = texture;
    const viewDimension = dimensions[type];
    // A texture that is only fetched from may have any float format.
    const isSampled = textures.some(
      (one) => one.sampler && one.group === texture.group && one.binding === texture.binding,
    );
    const sampleType = !isSampled && sample === 'float' ? 'unfilterable-float' : sampleTypes[sample];
    if (image && image.access !== 'read-only') add(texture, { storageTexture: { ...image, viewDimension } });
    else add(texture, { texture: { sampleType, viewDimension } });
    if (sampler) add({ ...sampler, stages }, { sampler: { type: samplerTypes[sample] } });
  }
  return groups.map((entries) => ({ entries: [...entries.values()].sort((a, b) => a.binding - b.binding) }));
}

/** What a packer calls a member: its name within the block. */
const keyOf = ({ name, members }: Block, member: UniformInfo): string => {
  const prefix = `${name.replace(/\[.*/, '')}.`;
  return members.every((one) => one.name.startsWith(prefix)) ? member.name.slice(prefix.length) : member.name;
};

const packer = `function packer({ name, size, members }, keys) {
  const paths = keys.map((key) => key.match(/\\w+/g));
  const pack = (values, buffer = new ArrayBuffer(size), byteOffset = 0) => {
    const view = new DataView(buffer, byteOffset, size);
    members.forEach(({ scalar, columns, rows, offset, arrayLength = 1, rowMajor, initial, unused }, index) => {
      const value = paths[index].reduce((outer, step) => outer?.[step], values) ?? initial;
      if (value === undefined && unused) return;
      const numbers = typeof value === 'object' ? value : [value];
      const count = columns * rows * arrayLength;
      if (value === undefined || numbers.length !== count) {
        const given = value === undefined ? 'none' : numbers.length;
        throw new TypeError(\`\${name}: "\${keys[index]}" takes \${count} number\${count > 1 ? 's' : ''}, and was given \${given}.\`);
      }
      const set = scalar === 'float' ? 'setFloat32' : 'setInt32';
      for (let at = 0; at < count; at++) {
        const [vector, row] = [Math.floor(at / rows), at % rows];
        const [element, column] = [Math.floor(vector / columns), vector % columns];
        const place = rowMajor ? 16 * (element * rows + row) + 4 * column : 16 * vector + 4 * row;
        view[set](offset + place, Number(numbers[at]), true);
      }
    });
    return buffer;
  };
  return { size, pack };
}`;

/** The exports that are plain data. */
function dataOf(program: StandaloneProgram): Record<string, unknown> {
  const { reflection } = program;
  if (program.target === 'webgl2') return { vertex: program.vertex, fragment: program.fragment, reflection };
  const attributes = reflection.attributes.map(({ name, location, scalar, rows }) => {
    return [name, { shaderLocation: location, format: formats[scalar] + (rows > 1 ? `x${rows}` : '') }];
  });
  return {
    wgsl: program.wgsl,
    reflection,
    bindGroupLayouts: bindGroupLayouts(reflection),
    attributes: Object.fromEntries(attributes),
  };
}

export function standaloneModule(program: StandaloneProgram, json: (value: unknown) => string): string {
  const data = dataOf(program);
  const { blocks } = program.reflection;
  const packers = blocks.map((block, index) => {
    const keys = block.members.map((member) => keyOf(block, member));
    return `\n  ${json(block.name)}: /* @__PURE__ */ packer(reflection.blocks[${index}], ${JSON.stringify(keys)}),`;
  });
  return [
    '// Generated by Biprism from the shader. Do not edit.',
    ...Object.entries(data).map(([name, value]) => `export const ${name} = ${json(value)};`),
    ...(blocks.length > 0 ? [packer] : []),
    `export const blocks = {${packers.join('')}\n};`,
    `export default { ${[...Object.keys(data), 'blocks'].join(', ')} };\n`,
  ].join('\n');
}

/** It starts with `?` if the value may be left out. */
function valueType({ scalar, columns, rows, arrayLength, initial, unused }: Block['members'][number]): string {
  const one = scalar === 'bool' ? 'boolean' : 'number';
  const count = columns * rows * (arrayLength ?? 1);
  const typed = { float: ' | Float32Array', int: ' | Int32Array', uint: ' | Uint32Array', bool: '' }[scalar];
  const list = count <= 4 ? `readonly [${Array<string>(count).fill(one).join(', ')}]` : `readonly ${one}[]`;
  return (initial || unused ? '?' : '') + (count === 1 && !arrayLength ? one : list + typed);
}

const isOptional = (tree: Tree): boolean =>
  typeof tree === 'string' ? tree.startsWith('?') : [...tree.values()].every(isOptional);

function valuesType(tree: Tree): string {
  if (typeof tree === 'string') return tree.replace('?', '');
  if (tree.has('[0]')) return `readonly (${valuesType(tree.get('[0]')!)})[]`;
  const mark = (member: Tree): string => (isOptional(member) ? '?' : '');
  return `{ ${[...tree].map(([name, member]) => `readonly ${name}${mark(member)}: ${valuesType(member)}`).join('; ')} }`;
}

/** The type that holds this value alone. Its arrays can be written to, as WebGPU's own types ask. */
const literalType = (value: unknown): string => JSON.stringify(value, null, 2);

export function standaloneDeclaration(program: StandaloneProgram): string {
  const data = dataOf(program);
  const packers = program.reflection.blocks.map((block) => {
    const values = valuesType(treeOf(block.members.map((member) => [keyOf(block, member), valueType(member)])));
    const pack = `pack(values: ${values}, buffer?: ArrayBuffer, byteOffset?: number): ArrayBuffer`;
    return `\n  ${JSON.stringify(block.name)}: {\n    size: ${block.size};\n    ${pack};\n  };`;
  });
  const names = [...Object.keys(data), 'blocks'];
  return [
    '// Generated by Biprism from the shader. Do not edit.',
    ...Object.entries(data).map(
      ([name, value]) => `export const ${name}: ${typeof value === 'string' ? 'string' : literalType(value)};`,
    ),
    `export const blocks: {${packers.join('')}\n};`,
    `declare const program: { ${names.map((name) => `${name}: typeof ${name}`).join('; ')} };`,
    'export default program;\n',
  ].join('\n');
}
