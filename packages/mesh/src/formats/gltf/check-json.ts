// glTF-Transform trusts its input, so what could make it crash, hang or allocate wildly is refused here first.
import { checkSize, type Reading } from '../../io/reading.js';
import type { GltfFile, JsonPath } from './container.js';

export const meshoptNames = ['EXT_meshopt_compression', 'KHR_meshopt_compression'];
export const dracoName = 'KHR_draco_mesh_compression';

export interface MeshoptView {
  readonly buffer: number;
  readonly byteOffset?: number;
  readonly byteLength: number;
  readonly byteStride: number;
  readonly count: number;
}

const lists =
  'accessors animations buffers bufferViews cameras images materials meshes nodes samplers scenes skins textures';
const view = `bufferViews.*.extensions.${meshoptNames[0]}`;
const primitive = 'meshes.*.primitives.*';

/** By the list that they index. `*` is every member, and `!` marks one that must be there. */
const references: Record<string, string[]> = {
  accessors: [
    `${primitive}.attributes!.*`,
    `${primitive}.indices`,
    `${primitive}.targets.*.*`,
    'skins.*.inverseBindMatrices',
    'animations.*.samplers!.*.input!',
    'animations.*.samplers.*.output!',
    'nodes.*.extensions.EXT_mesh_gpu_instancing.attributes.*',
  ],
  buffers: ['bufferViews.*.buffer!', `${view}.buffer!`],
  bufferViews: [
    'accessors.*.bufferView',
    'accessors.*.sparse.indices!.bufferView!',
    'accessors.*.sparse.values!.bufferView!',
    'images.*.bufferView',
    `meshes.*.primitives!.*.extensions.${dracoName}.bufferView!`,
  ],
  cameras: ['nodes.*.camera'],
  materials: [`${primitive}.material`],
  meshes: ['nodes.*.mesh'],
  nodes: [
    'nodes.*.children.*',
    'scenes.*.nodes.*',
    'skins.*.joints!.*',
    'skins.*.skeleton',
    'animations.*.channels!.*.target!.node',
    'nodes.*.extensions.MSFT_lod.ids.*',
  ],
  scenes: ['scene'],
  skins: ['nodes.*.skin'],
};

const wholeNumbers = [
  ...['byteOffset', 'byteLength!', 'byteStride'].map((key) => `bufferViews.*.${key}`),
  ...['byteOffset', 'byteLength!', 'byteStride!', 'count!'].map((key) => `${view}.${key}`),
  ...['byteOffset', 'count!', 'sparse.count!'].map((key) => `accessors.*.${key}`),
];

const vectors = { translation: 3, rotation: 4, scale: 3, matrix: 16 };
const componentBytes: Record<number, number> = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 };
const components: Record<string, number> = { SCALAR: 1, VEC2: 2, VEC3: 3, VEC4: 4, MAT2: 4, MAT3: 9, MAT4: 16 };

export function checkStructure(file: GltfFile): void {
  const { json } = file;
  if (!/^2\./.test(json?.asset?.version)) {
    file.fail(
      ['asset', 'version'],
      `is ${JSON.stringify(json?.asset?.version) ?? 'missing'}, so this is not glTF 2.0.`,
    );
  }
  const lengths: Record<string, number> = {};
  for (const name of lists.split(' ')) {
    visit(file, name, (list, path) => {
      if (!Array.isArray(list)) file.fail(path, 'must be a list.');
      lengths[name] = list.length;
    });
    visit(file, `${name}.*.name`, (value, path) => typeof value === 'string' || file.fail(path, 'must be text.'));
  }
  // The two meshopt extensions have one layout, and one decoder reads both.
  for (const { extensions } of json.bufferViews ?? []) {
    if (extensions?.[meshoptNames[1]]) extensions[meshoptNames[0]] = extensions[meshoptNames[1]];
  }
  for (const [list, patterns] of Object.entries(references)) {
    for (const pattern of patterns) {
      visit(file, pattern, (value, path) => {
        if (isWhole(value) && value < (lengths[list] ?? 0)) return;
        file.fail(path, `is ${JSON.stringify(value)}, but there are ${lengths[list] ?? 0} ${list}.`);
      });
    }
  }
  for (const pattern of wholeNumbers) {
    visit(file, pattern, (value, path) => isWhole(value) || file.fail(path, 'must be a whole number, 0 or more.'));
  }
  for (const [key, size] of Object.entries(vectors)) {
    visit(file, `nodes.*.${key}`, (value, path) => {
      const fine = Array.isArray(value) && value.length === size && value.every(Number.isFinite);
      if (!fine) file.fail(path, `must be ${size} numbers.`);
    });
  }
  json.animations?.forEach(({ channels, samplers }, index) =>
    channels.forEach(({ sampler }, channel) => {
      if (isWhole(sampler) && sampler < samplers.length) return;
      file.fail(['animations', index, 'channels', channel, 'sampler'], `is ${sampler}, of ${samplers.length}.`);
    }),
  );
  checkTree(file);
}

/** Every count against the bytes that are really there. */
export function checkSizes(file: GltfFile, buffers: readonly Uint8Array[], reading: Reading): void {
  const { bufferViews = [], accessors = [] } = file.json;
  let expanded = 0;
  bufferViews.forEach((bufferView, index) => {
    const packed = bufferView.extensions?.[meshoptNames[0]] as MeshoptView | undefined;
    const { buffer, byteOffset = 0, byteLength } = packed ?? bufferView;
    const [end, size] = [byteOffset + byteLength, buffers[buffer].length];
    if (end > size) file.fail(['bufferViews', index], `ends at byte ${end}, but buffer ${buffer} has ${size}.`);
    if (!packed) return;
    const decoded = packed.count * packed.byteStride;
    // The codec's best case, a run of zeros, is about 1000 to 1.
    if (decoded < bufferView.byteLength || decoded > byteLength * 2048) {
      file.fail(
        ['bufferViews', index],
        `cannot decode ${byteLength} bytes to ${Math.max(decoded, bufferView.byteLength)}.`,
      );
    }
    expanded += decoded;
  });
  accessors.forEach((accessor, index) => {
    const path = ['accessors', index];
    const fit = (source: { bufferView: number; byteOffset?: number }, count: number, bytes: number): void => {
      const { byteLength, byteStride = bytes } = bufferViews[source.bufferView];
      // Spelt out, because glTF-Transform would give a sparse list the offset of its accessor.
      source.byteOffset ??= 0;
      const end = source.byteOffset + (count && (count - 1) * byteStride + bytes);
      if (byteStride < bytes) file.fail(path, `has ${bytes}-byte values, but its byteStride is ${byteStride}.`);
      if (source.byteOffset >= 0 && end <= byteLength) return;
      file.fail(path, `needs ${end} bytes for ${count} values, but bufferView ${source.bufferView} has ${byteLength}.`);
    };
    const bytes = componentBytes[accessor.componentType] * components[accessor.type];
    if (!bytes) file.fail(path, `has the unknown type ${accessor.type} of ${accessor.componentType}.`);
    const { bufferView, byteOffset, count, sparse } = accessor;
    if (bufferView !== undefined) fit({ bufferView, byteOffset }, count, bytes);
    if (sparse) {
      fit(sparse.values, sparse.count, bytes);
      fit(sparse.indices, sparse.count, componentBytes[sparse.indices.componentType] ?? Infinity);
    }
    expanded += count * bytes;
  });
  checkSize(reading.name, expanded, reading.options.maxBytes, 'its data expands to');
}

function checkTree(file: GltfFile): void {
  const { nodes = [] } = file.json;
  const parents = new Map<number, number>();
  nodes.forEach(({ children = [] }, parent) => {
    for (const child of children) {
      if (parents.has(child)) file.fail(['nodes', child], `has two parents, ${parents.get(child)} and ${parent}.`);
      parents.set(child, parent);
    }
  });
  const reached = new Set([...nodes.keys()].filter((node) => !parents.has(node)));
  for (const node of reached) for (const child of nodes[node].children ?? []) reached.add(child);
  const lost = nodes.findIndex((_, node) => !reached.has(node));
  if (lost >= 0) file.fail(['nodes', lost], 'is in or under a loop of nodes that are their own ancestors.');
}

function isWhole(value: unknown): value is number {
  return Number.isSafeInteger(value) && (value as number) >= 0;
}

function visit(file: GltfFile, pattern: string, check: (value: unknown, path: JsonPath) => unknown): void {
  const steps = pattern.split('.');
  const walk = (value: unknown, path: JsonPath): void => {
    const step = steps[path.length];
    if (step === undefined) return void check(value, path);
    if (typeof value !== 'object' || value === null) file.fail(path, 'must be an object or a list.');
    const keys = step !== '*' ? [step.replace('!', '')] : Array.isArray(value) ? value.keys() : Object.keys(value);
    for (const key of keys) {
      const member = (value as Record<string | number, unknown>)[key];
      if (member !== undefined) walk(member, [...path, key]);
      else if (step.endsWith('!')) file.fail([...path, key], 'is missing.');
    }
  };
  walk(file.json, []);
}
