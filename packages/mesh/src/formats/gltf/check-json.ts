// The readers trust their input, so what could make them crash, hang or allocate wildly is refused here first.
import { checkSize, type Reading } from '../../io/reading.js';
import type { GltfFile, JsonPath } from './container.js';
import { componentCounts } from './names.js';

export const meshoptNames = ['EXT_meshopt_compression', 'KHR_meshopt_compression'];
export const dracoName = 'KHR_draco_mesh_compression';

export interface MeshoptView {
  readonly buffer: number;
  readonly byteOffset?: number;
  readonly byteLength: number;
  readonly byteStride: number;
  readonly count: number;
  readonly mode: string;
  readonly filter?: string;
}

const lists =
  'accessors animations buffers bufferViews cameras images materials meshes nodes samplers scenes skins textures';
const view = `bufferViews.*.extensions.${meshoptNames[0]}`;
const primitive = 'meshes.*.primitives.*';
const mapping = `${primitive}.extensions.KHR_materials_variants.mappings!.*`;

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
  materials: [`${primitive}.material`, `${mapping}.material!`],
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
  `${mapping}.variants!.*`,
  ...['byteOffset', 'byteLength!', 'byteStride'].map((key) => `bufferViews.*.${key}`),
  ...['byteOffset', 'byteLength!', 'byteStride!', 'count!'].map((key) => `${view}.${key}`),
  ...['byteOffset', 'count!', 'sparse.count!'].map((key) => `accessors.*.${key}`),
];

const vectors = { translation: 3, rotation: 4, scale: 3, matrix: 16 };
const componentBytes: Record<number, number> = { 5120: 1, 5121: 1, 5122: 2, 5123: 2, 5125: 4, 5126: 4 };

export function checkStructure(file: GltfFile): void {
  const { json } = file;
  if (!/^2\./.test(json?.asset?.version)) {
    file.fail(
      ['asset', 'version'],
      `is ${JSON.stringify(json?.asset?.version) ?? 'missing'}, so this is not glTF 2.0.`,
    );
  }
  const { minVersion = '2.0' } = json.asset;
  if (!/^([01]\.\d+|2\.0)\b/.test(minVersion)) {
    const reason = `is ${JSON.stringify(minVersion)}: the file needs a newer glTF than 2.0. Export it as glTF 2.0.`;
    file.fail(['asset', 'minVersion'], reason);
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
      const { byteOffset = 0 } = source;
      const end = byteOffset + (count && (count - 1) * byteStride + bytes);
      if (byteStride < bytes) file.fail(path, `has ${bytes}-byte values, but its byteStride is ${byteStride}.`);
      if (isWhole(byteOffset) && end <= byteLength) return;
      file.fail(path, `needs ${end} bytes for ${count} values, but bufferView ${source.bufferView} has ${byteLength}.`);
    };
    const bytes = componentBytes[accessor.componentType] * componentCounts[accessor.type];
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

/** The indices of the accessors and buffer views that nothing here refers to. */
export function unusedData(file: GltfFile): Record<'accessors' | 'bufferViews', Set<number>> {
  const [accessors, bufferViews] = (['accessors', 'bufferViews'] as const).map((list) => {
    const left = new Set(file.json[list]?.keys());
    for (const pattern of references[list]) visit(file, pattern, (value) => left.delete(value as number));
    return left;
  });
  return { accessors, bufferViews };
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

/** `check` may not keep the path: one array serves every call. */
function visit(file: GltfFile, pattern: string, check: (value: unknown, path: JsonPath) => unknown): void {
  const steps = pattern.split('.').map((step) => ({ key: step.replace('!', ''), needed: step.endsWith('!') }));
  const path: (string | number)[] = [];
  const enter = (member: unknown, key: string | number, needed: boolean): void => {
    path.push(key);
    if (member !== undefined) walk(member);
    else if (needed) file.fail(path, 'is missing.');
    path.pop();
  };
  const walk = (value: unknown): void => {
    if (path.length === steps.length) return void check(value, path);
    if (typeof value !== 'object' || value === null) file.fail(path, 'must be an object or a list.');
    const { key, needed } = steps[path.length];
    const members = value as Record<string, unknown>;
    if (key !== '*') enter(members[key], key, needed);
    else if (Array.isArray(value)) for (let index = 0; index < value.length; index++) enter(value[index], index, false);
    else for (const name in members) enter(members[name], name, false);
  };
  walk(file.json);
}
