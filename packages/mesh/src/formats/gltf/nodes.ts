import type { GLTF } from '@gltf-transform/core';
import { mat4, quat, vec3 } from 'gl-matrix';
import type { ModelNode } from '../../model.js';
import { atRest } from '../../model/create.js';
import { pruned, type Property } from './annotations.js';
import type { Context } from './context.js';
import { coarserNodes, ownLevels } from './levels.js';
import { instanceName } from './names.js';

export interface NodeTree {
  readonly nodes: ModelNode[];
  /** From a node's index in the file to its index in `nodes`. */
  readonly places: ReadonlyMap<number, number>;
}

type Lists = Record<'cameras' | 'lights', readonly NonNullable<ModelNode['camera']>[]>;
type Transform = Pick<ModelNode, 'translation' | 'rotation' | 'scale'>;

const instancing = 'EXT_mesh_gpu_instancing';
const read = ['KHR_lights_punctual', 'KHR_node_visibility', 'MSFT_lod', instancing];

/** Every node, those of the default scene first. `mesh` and `skin` are still the file's indices. */
export function readNodes(context: Context, lists: Lists): NodeTree {
  const { json } = context.file;
  const { nodes: sources = [], scenes = [], scene: usual = 0 } = json;
  const parents = new Map(sources.flatMap(({ children = [] }, parent) => children.map((child) => [child, parent])));
  const scenesOf = new Map<number, number[]>();
  for (const scene of new Set(scenes.length > 0 ? [usual, ...scenes.keys()] : [])) {
    for (let root of scenes[scene].nodes ?? []) {
      while (parents.has(root)) root = parents.get(root) as number;
      if (!scenesOf.get(root)?.includes(scene)) scenesOf.set(root, [...(scenesOf.get(root) ?? []), scene]);
    }
  }
  const standIns = new Set(sources.flatMap(coarserNodes));
  const levels = new Set(sources.flatMap((source) => (ownLevels(json, source) ? coarserNodes(source) : [])));
  for (const index of levels) context.notes.whole(sources[index]);
  const roots = new Set([...scenesOf.keys(), ...[...sources.keys()].filter((index) => !parents.has(index))]);

  const places = new Map<number, number>();
  const waiting = [...roots].filter((index) => scenesOf.has(index) || !levels.has(index)).reverse();
  for (let index = waiting.pop(); index !== undefined; index = waiting.pop()) {
    places.set(index, places.size);
    for (const child of (sources[index].children ?? []).toReversed()) waiting.push(child);
  }
  const nodes = [...places.keys()].map((index): ModelNode => {
    const source = sources[index];
    const parent = places.get(parents.get(index) ?? -1);
    // A file with no scenes shows all that it has.
    const inScenes = scenesOf.get(index) ?? (scenes.length > 0 || standIns.has(index) ? [] : [usual]);
    const lods = ownLevels(json, source) ? [] : coarserNodes(source).flatMap((id) => places.get(id) ?? []);
    return {
      name: source.name ?? '',
      ...(parent !== undefined ? { parent } : `${inScenes}` !== `${usual}` && { scenes: inScenes }),
      ...transformOf(context, source, index),
      ...attachments(context, source, index, lists),
      ...(lods.length > 0 && { lods }),
    };
  });
  // A file with no nodes is a library of meshes.
  if (sources.length === 0) json.meshes?.forEach(({ name = '' }, mesh) => nodes.push({ name, ...atRest, mesh }));
  return { nodes, places };
}

function transformOf({ file, reading }: Context, source: GLTF.INode, index: number): Transform {
  const { translation = atRest.translation, rotation = atRest.rotation, scale = atRest.scale, matrix } = source;
  if (!matrix) return { translation, rotation, scale } as Transform;
  const axes = [0, 4, 8].map((at) => matrix.slice(at, at + 3));
  const sizes = axes.map((axis) => vec3.length(axis));
  if (mat4.determinant(matrix) < 0) sizes[0] *= -1;
  const units = axes.map((axis, at) => vec3.scale([], axis, 1 / sizes[at]));
  // An axis that is scaled to nothing follows from the other two. With fewer, there is no rotation to find.
  const flat = sizes.indexOf(0);
  if (flat >= 0) units[flat] = vec3.cross([], units[(flat + 1) % 3], units[(flat + 2) % 3]);
  if (units.some((unit, at) => Math.abs(vec3.dot(unit, units[(at + 1) % 3])) > 1e-3)) {
    const reason = `nodes[${index}].matrix has a shear, which glTF forbids. It is left out: apply it to the mesh.`;
    // Finding a place takes a pass over the text, so only the first few get one.
    reading.warn(reason, reading.warnings.length < 5 ? file.placeOf(['nodes', index, 'matrix']) : {});
  }
  const turn = [
    ...quat.fromMat3(
      [],
      units.flatMap((unit) => [...unit]),
    ),
  ];
  return {
    translation: [matrix[12], matrix[13], matrix[14]],
    rotation: turn.every(Number.isFinite) ? [turn[0], turn[1], turn[2], turn[3]] : atRest.rotation,
    scale: [sizes[0], sizes[1], sizes[2]],
  };
}

function attachments(context: Context, source: GLTF.INode, index: number, lists: Lists): Partial<ModelNode> {
  const { file, accessors, notes } = context;
  const { mesh, extensions = {} } = source;
  const lamp = extensions.KHR_lights_punctual as { light?: number } | undefined;
  const visibility = extensions.KHR_node_visibility as { visible?: boolean } | undefined;
  const { attributes = {} } = (extensions[instancing] ?? {}) as { attributes?: Record<string, number> };
  const entries = mesh === undefined ? [] : Object.entries(attributes);
  const instances = entries.map(([semantic, accessor]) => {
    const [name, attribute] = [instanceName(semantic), accessors.get(accessor)];
    const fail = (reason: string): never =>
      file.fail(['nodes', index, 'extensions', instancing, 'attributes', semantic], reason);
    const [count, first] = [accessor, entries[0][1]].map((each) => accessors.count(each));
    const size = Object.hasOwn(atRest, name) ? atRest[name as keyof Transform].length : undefined;
    if (count !== first) fail(`has ${count} values for ${first} instances.`);
    if (size && (attribute.size !== size || !attribute.data.every(Number.isFinite))) {
      fail(`must be ${size} finite numbers for each instance.`);
    }
    return [name, attribute] as const;
  });
  const pieces: Record<string, Property | undefined> = {};
  for (const [semantic, accessor] of entries) pieces[instanceName(semantic)] = notes.piece(accessors.source(accessor));
  return {
    ...pruned({
      mesh,
      skin: mesh === undefined ? undefined : source.skin,
      weights: source.weights ?? file.json.meshes?.[mesh ?? -1]?.weights,
      camera: lists.cameras[source.camera ?? -1],
      light: lists.lights[lamp?.light ?? -1],
      visible: visibility && visibility.visible !== false,
      instances: instances.length > 0 ? Object.fromEntries(instances) : undefined,
    }),
    ...notes.of(source, read, pieces),
  };
}
