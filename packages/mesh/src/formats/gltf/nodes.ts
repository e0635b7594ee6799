import type { GLTF, Root } from '@gltf-transform/core';
import type { ModelNode, Vec3, Vec4 } from '../../model.js';
import { atRest } from '../../model/create.js';
import { toFloats } from '../../vertex/attribute.js';
import type { GltfFile } from './container.js';
import { attributeOf } from './meshes.js';

export interface NodeTree {
  readonly nodes: ModelNode[];
  /** From a node's index in the file to its index in `nodes`. */
  readonly places: ReadonlyMap<number, number>;
}

/** The default scene's nodes, and the joints that its skins need. `mesh` and `skin` are still the file's indices. */
export function readNodes(file: GltfFile, root: Root): NodeTree {
  const { json } = file;
  const { nodes: sources = [], scenes = [], skins = [] } = json;
  const parents = new Map(sources.flatMap(({ children = [] }, parent) => children.map((child) => [child, parent])));
  const shown = new Set(scenes.length > 0 ? scenes[json.scene ?? 0].nodes : sources.keys());
  for (const index of shown) for (const child of sources[index].children ?? []) shown.add(child);
  const kept = new Set(shown);
  for (const index of shown) for (const joint of skins[sources[index].skin ?? -1]?.joints ?? []) kept.add(joint);
  for (const index of kept) kept.add(parents.get(index) ?? index);

  const nodes: ModelNode[] = [];
  const places = new Map<number, number>();
  const decoded = root.listNodes();
  const waiting = [...kept].filter((index) => !parents.has(index)).reverse();
  for (let index = waiting.pop(); index !== undefined; index = waiting.pop()) {
    const source = sources[index];
    const parent = places.get(parents.get(index) ?? -1);
    const rotation = decoded[index].getRotation();
    const drawn = shown.has(index) ? attachments(json, source) : {};
    const instances = drawn.mesh === undefined ? undefined : readInstances(source, root);
    places.set(index, nodes.length);
    nodes.push({
      name: source.name ?? '',
      ...(parent !== undefined && { parent }),
      translation: decoded[index].getTranslation(),
      // A matrix that scales to nothing has no rotation to find.
      rotation: rotation.every(Number.isFinite) ? rotation : atRest.rotation,
      scale: decoded[index].getScale(),
      ...(!instances && drawn),
      ...(source.extras !== undefined && { extras: source.extras }),
    });
    for (const instance of instances ?? []) nodes.push({ name: '', parent: places.get(index), ...instance, ...drawn });
    for (const child of (source.children ?? []).toReversed()) if (kept.has(child)) waiting.push(child);
  }
  // A file with no nodes is a library of meshes.
  if (sources.length === 0) json.meshes?.forEach(({ name = '' }, mesh) => nodes.push({ name, ...atRest, mesh }));
  return { nodes, places };
}

function attachments(json: GLTF.IGLTF, source: GLTF.INode): Partial<ModelNode> {
  const { mesh, skin } = source;
  const weights = source.weights ?? json.meshes?.[mesh ?? -1]?.weights;
  const camera = json.cameras?.[source.camera ?? -1];
  const lights = json.extensions?.KHR_lights_punctual as { lights?: Record<string, unknown>[] } | undefined;
  const light = lights?.lights?.[(source.extensions?.KHR_lights_punctual as { light?: number })?.light ?? -1];
  return {
    ...(mesh !== undefined && { mesh }),
    ...(mesh !== undefined && skin !== undefined && { skin }),
    ...(weights && { weights }),
    ...(camera && { camera: { ...camera } }),
    ...(light && { light }),
  };
}

/** Each instance of EXT_mesh_gpu_instancing becomes a child node. */
function readInstances(
  source: GLTF.INode,
  root: Root,
): Pick<ModelNode, 'translation' | 'rotation' | 'scale'>[] | undefined {
  const { attributes } = (source.extensions?.EXT_mesh_gpu_instancing ?? {}) as { attributes?: Record<string, number> };
  if (!attributes) return undefined;
  const accessors = root.listAccessors();
  const [translations, rotations, scales] = ['TRANSLATION', 'ROTATION', 'SCALE'].map((semantic) =>
    semantic in attributes ? toFloats(attributeOf(accessors[attributes[semantic]]), 4) : undefined,
  );
  const length = Math.min(...Object.values(attributes).map((index) => accessors[index].getCount()));
  const four = (values: Float32Array, at: number): Vec4 => [values[at], values[at + 1], values[at + 2], values[at + 3]];
  const three = (values: Float32Array, at: number): Vec3 => [values[at], values[at + 1], values[at + 2]];
  return Array.from({ length }, (_, index) => ({
    translation: translations ? three(translations, index * 4) : atRest.translation,
    rotation: rotations ? four(rotations, index * 4) : atRest.rotation,
    scale: scales ? three(scales, index * 4) : atRest.scale,
  }));
}
