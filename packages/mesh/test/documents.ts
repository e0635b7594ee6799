// Random glTF documents with a name and extras on all that can have them, and a form in which two can be compared
// whatever their indices. Neither uses Biprism's reader.
import { NodeIO } from '@gltf-transform/core';
import { EXTMeshoptCompression, KHRMeshQuantization } from '@gltf-transform/extensions';
import fc from 'fast-check';
import { MeshoptDecoder } from 'meshoptimizer/decoder';
import { bytesOf, jsonOf, png } from './helpers.js';

const types = { 1: 'SCALAR', 2: 'VEC2', 3: 'VEC3', 4: 'VEC4', 16: 'MAT4' };
const identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];
export const webp = Buffer.from('UklGRhoAAABXRUJQVlA4TA0AAAAvAAAAEAcQERGIiP4HAA==', 'base64');

export const dataUri = (bytes: Uint8Array, type = 'application/octet-stream') =>
  `data:${type};base64,${Buffer.from(bytes).toString('base64')}`;

/** Gives the lists of a glTF, and a function that adds an accessor of floats to them. */
export function gltfData() {
  const data = { buffers: [], bufferViews: [], accessors: [] };
  const floats = (size: number, values: number[], more = {}): number => {
    const bytes = new Uint8Array(Float32Array.from(values).buffer);
    const buffer = data.buffers.push({ uri: dataUri(bytes), byteLength: bytes.length }) - 1;
    const bufferView = data.bufferViews.push({ buffer, byteLength: bytes.length }) - 1;
    const count = values.length / size;
    return data.accessors.push({ bufferView, componentType: 5126, count, type: types[size], ...more }) - 1;
  };
  return { data, floats };
}

function generate(next: (bound: number) => number) {
  const { data, floats } = gltfData();
  let serial = 0;
  const maybe = <T>(make: () => T) => (next(2) ? make() : undefined);
  const list = <T>(length: number, make: (index: number) => T) => Array.from({ length }, (_, index) => make(index));
  const extras = () => ({ extras: maybe(() => [{ id: serial++ }, [serial++], `note ${serial++}`, 0][next(4)]) });
  const unknown = next(3) === 0;
  const vendor = () => ({ ACME_tag: unknown ? maybe(() => ({ level: `l${serial++}` })) : undefined });
  const label = (extensions = {}) => ({
    name: `n${serial++}`,
    ...extras(),
    extensions: { ...vendor(), ...extensions },
  });

  const images = [png, webp].map((bytes, at) => ({ ...label(), uri: dataUri(bytes, at ? 'image/webp' : 'image/png') }));
  const samplers = [{ ...label(), magFilter: 9728, minFilter: 9984, wrapS: 33071, wrapT: 33648 }];
  const textures = [{ ...label({ EXT_texture_webp: { source: 1 } }), source: 0, sampler: 0 }];
  const use = () => ({
    index: 0,
    ...extras(),
    extensions: { KHR_texture_transform: maybe(() => ({ rotation: 1, ...extras() })) },
  });
  const materials = list(1 + next(3), () => ({
    ...label({
      KHR_materials_unlit: maybe(extras),
      KHR_materials_sheen: maybe(() => ({ sheenColorFactor: [1, 0, 0], sheenColorTexture: use(), ...extras() })),
    }),
    pbrMetallicRoughness: { roughnessFactor: 0.25, baseColorTexture: use(), ...extras() },
    emissiveFactor: [0.5, 0, 0],
  }));
  const variants = list(2, () => label());
  const meshes = list(1 + next(3), () => ({
    ...label(),
    primitives: list(1 + next(2), () => {
      const [x, z] = [next(9), next(9)];
      return {
        attributes: {
          POSITION: floats(3, [x, 0, z, x + 2, 0, z, x, 3, z], { min: [x, 0, z], max: [x + 2, 3, z], ...label() }),
          TEXCOORD_0: floats(2, [0, 0, 1, 0, 0, 1]),
          _HEAT: maybe(() => floats(1, [next(9), next(9), next(9)])),
        },
        material: next(materials.length),
        extras: { part: serial++ },
        extensions: {
          KHR_materials_variants: maybe(() => ({
            mappings: [{ ...label(), material: next(materials.length), variants: [next(2)] }],
            ...extras(),
          })),
        },
      };
    }),
  }));
  const cameras = list(2, () => ({ ...label(), type: 'perspective', perspective: { yfov: 1, znear: 1, ...extras() } }));
  const lights = list(2, () => ({ ...label(), type: 'point', intensity: 2 }));
  const count = 2 + next(6);
  // A parent may come after its children.
  const parents = list(count, (node) =>
    node < count - 1 ? maybe(() => node + 1 + next(count - node - 1)) : undefined,
  );
  const coarse = [];
  const nodes = list(count, (node) => {
    const mesh = maybe(() => next(meshes.length));
    const children = [...parents.keys()].filter((child) => parents[child] === node);
    const drawn = (make: () => object) => (mesh === undefined ? undefined : maybe(make));
    return {
      ...label({
        KHR_lights_punctual: maybe(() => ({ light: next(2), ...extras() })),
        KHR_node_visibility: maybe(() => ({ visible: false, ...extras() })),
        MSFT_lod: drawn(() => ({
          ids: [count + coarse.push({ ...label(), translation: [1, 2, 3], mesh: 0 }) - 1],
          ...extras(),
        })),
        EXT_mesh_gpu_instancing: drawn(() => ({
          attributes: { TRANSLATION: floats(3, [0, 0, 0, next(9), 1, 1]), _ID: floats(1, [7, next(9)], label()) },
          ...extras(),
        })),
      }),
      translation: [1 + next(9), 0, 0],
      mesh,
      camera: maybe(() => next(2)),
      children: children.length > 0 ? children : undefined,
    };
  });
  const roots = [...parents.keys()].filter((node) => parents[node] === undefined);
  const scenes = list(1 + next(2), () => ({
    ...label(),
    nodes: roots.filter((root) => root === count - 1 || next(2)),
  }));
  const channel = (sampler: number) => ({
    sampler,
    ...extras(),
    target: sampler
      ? {
          path: 'pointer',
          extensions: { KHR_animation_pointer: { pointer: '/materials/0/emissiveFactor', ...extras() } },
        }
      : { path: 'translation', node: next(count), ...extras() },
  });
  const keys = () => ({
    input: floats(1, [0, 1], { min: [0], max: [1] }),
    output: floats(3, [0, 0, 0, 1, 0, 0]),
    ...extras(),
  });
  const json = {
    asset: { version: '2.0', copyright: 'Us', ...extras() },
    ...extras(),
    extensions: {
      ...vendor(),
      KHR_lights_punctual: { lights, ...extras() },
      KHR_materials_variants: { variants, ...extras() },
    },
    ...{ images, samplers, textures, materials, meshes, cameras, scenes, scene: next(scenes.length) },
    nodes: [...nodes, ...coarse],
    skins: [{ ...label(), joints: [count - 1], skeleton: count - 1, inverseBindMatrices: floats(16, identity) }],
    animations: list(1 + next(2), () => ({ ...label(), channels: list(2, channel), samplers: list(2, keys) })),
    ...data,
  };
  const text = JSON.stringify(json);
  const extensionsUsed = [...new Set(text.match(/(?<=")(KHR|EXT|MSFT|ACME)_\w+/g))];
  return {
    ...JSON.parse(text, (key, value) => (key === 'extensions' && !Object.keys(value).length ? undefined : value)),
    extensionsUsed,
  };
}

export const documents = fc.gen().map((gen) => generate((bound) => gen(fc.nat, bound - 1)));

/** By the key that holds it, the list that an index counts. */
const lists = {
  ...{ children: 'nodes', nodes: 'nodes', node: 'nodes', joints: 'nodes', skeleton: 'nodes', ids: 'nodes' },
  ...{ mesh: 'meshes', material: 'materials', index: 'textures', source: 'images', camera: 'cameras', scene: 'scenes' },
};

/** All of a .gltf's JSON or of a GLB, with names for indices, and values to three places for accessors. */
export async function comparable(file: object | Uint8Array) {
  await MeshoptDecoder.ready;
  const json = file instanceof Uint8Array ? jsonOf(file) : structuredClone(file);
  const io = new NodeIO().registerExtensions([EXTMeshoptCompression, KHRMeshQuantization]);
  io.registerDependencies({ 'meshopt.decoder': MeshoptDecoder });
  const { asset, buffers, bufferViews, accessors, images } = structuredClone(json);
  const resources = file instanceof Uint8Array ? (await io.binaryToJSON(file)).resources : {};
  const extensionsUsed = json.extensionsUsed.filter((name: string) => /meshopt/.test(name));
  const root = (
    await io.readJSON({ json: { asset, buffers, bufferViews, accessors, images, extensionsUsed }, resources })
  ).getRoot();
  const values = (index: number, map: (value: number, axis: number) => number = (value) => value) => {
    const [accessor, { name, extras, extensions }] = [root.listAccessors()[index], json.accessors[index]];
    const rows = Array.from({ length: accessor.getCount() }, (_, at) => accessor.getElement(at, []));
    return {
      name,
      extras,
      extensions,
      rows: rows.map((row) => row.map((value, axis) => Math.round(map(value, axis) * 100) / 100 + 0)),
    };
  };

  // Packing puts a quantised mesh on an unnamed node that scales it back.
  const grids = new Map();
  for (const node of json.nodes) {
    const carrier = json.nodes[node.children?.find((child: number) => !json.nodes[child].name)];
    if (!carrier) continue;
    grids.set((node.mesh = carrier.mesh), carrier);
    node.children = node.children.filter((child: number) => json.nodes[child].name);
    if (node.children.length === 0) delete node.children;
  }
  json.nodes = json.nodes.map((node) => (node.name ? node : undefined));
  json.meshes.forEach(({ primitives }, mesh: number) => {
    const { scale = [1, 1, 1], translation = [0, 0, 0] } = grids.get(mesh) ?? {};
    for (const primitive of primitives) {
      const columns = Object.entries<number>(primitive.attributes).map(([semantic, index]) => ({
        semantic,
        ...values(
          index,
          semantic === 'POSITION' ? (value, axis) => value * scale[axis] + translation[axis] : undefined,
        ),
      }));
      const order = primitive.indices === undefined ? [0, 1, 2] : values(primitive.indices).rows.flat();
      const corners = order.map((vertex) => JSON.stringify(columns.map(({ rows }) => rows[vertex])));
      primitive.triangle = [0, 1, 2].map((first) => [0, 1, 2].map((at) => corners[(first + at) % 3]).join()).sort()[0];
      primitive.attributes = columns.map((column) => ({ ...column, rows: undefined }));
      delete primitive.indices;
    }
  });
  json.images = json.images.map(({ name, extras, extensions }, at: number) => {
    return { name, extras, extensions, bytes: dataUri(root.listTextures()[at].getImage()) };
  });
  for (const scene of json.scenes)
    scene.nodes.sort((a: number, b: number) => json.nodes[a].name.localeCompare(json.nodes[b].name));
  for (const texture of json.textures) texture.sampler = json.samplers[texture.sampler].name;

  const resolve = (value: unknown, key: string): unknown => {
    if (key === 'extras') return value;
    if (Array.isArray(value)) return value.map((each) => resolve(each, key));
    if (typeof value === 'object' && value) {
      return Object.fromEntries(Object.entries(value).map(([inner, each]) => [inner, resolve(each, inner)]));
    }
    if (typeof value !== 'number') return value;
    if (/^(input|output|inverseBindMatrices|TRANSLATION|_ID)$/.test(key)) return values(value);
    return key in lists ? json[lists[key]][value].name : value;
  };
  const storage = ['buffers', 'bufferViews', 'accessors', 'extensionsRequired', 'extensionsUsed'];
  const whole = Object.fromEntries(
    Object.entries(json).flatMap(([key, value]) => (storage.includes(key) ? [] : [[key, resolve(value, key)]])),
  );
  const byName = (members) => members.filter(Boolean).sort((a, b) => a.name.localeCompare(b.name));
  return {
    ...whole,
    asset: { ...json.asset, generator: undefined },
    nodes: byName(whole.nodes),
    images: byName(whole.images),
    extensionsUsed: json.extensionsUsed.filter((name: string) => !/meshopt|quantization/.test(name)).sort(),
  };
}

export const fileOf = (json: object) => bytesOf(JSON.stringify(json));
