import { detailsOf, pieceOf } from '../formats/gltf/annotations.js';
import { pivotNodes } from '../formats/gltf/fold-quantisation.js';
import { instanceSemantic } from '../formats/gltf/names.js';
import type { Model, ModelNode } from '../model.js';
import { atRest } from '../model/create.js';
import { instanceCount } from '../model/instances.js';
import { toFloats } from '../vertex/attribute.js';
import { inFileOrder, labelsOf, placesIn, unless, type Draft, type Json } from './draft.js';
import type { WrittenMesh } from './meshes.js';

export interface WrittenNodes {
  /** By node: its index in the file. */
  readonly places: readonly number[];
  /** By node: the index of the one that ended up with its mesh. */
  readonly holders: readonly number[];
}

const differs = (values: readonly number[], usual: readonly number[]): boolean =>
  values.some((value, at) => value !== usual[at]);

/** Whether a node's own transform is taken, so that a quantised mesh needs a node below it. */
export function busyNodes(model: Model): boolean[] {
  const pivots = pivotNodes(model);
  const keys = ['translation', 'rotation', 'scale'] as const;
  return model.nodes.map((node, index) => pivots.has(index) || keys.some((key) => differs(node[key], atRest[key])));
}

/** `skins` gives each skin's index in the file. */
export function writeNodes(
  draft: Draft,
  model: Model,
  meshes: readonly (WrittenMesh | undefined)[],
  skins: readonly number[],
): WrittenNodes {
  for (const camera of model.cameras ?? []) draft.seed('cameras', camera);
  for (const light of model.lights ?? []) draft.seed('lights', light);
  const order = inFileOrder(model.nodes, detailsOf(model).order?.nodes);
  const places = placesIn(order);
  const nodes = model.nodes.map((node) => nodeOf(draft, node, places));
  for (const index of order) draft.add('nodes', nodes[index]);
  const adopt = (parent: number, child: number): void => void ((nodes[parent].children ??= []) as number[]).push(child);
  const busy = busyNodes(model);

  const holders = model.nodes.map((node, index) => {
    const { parent, mesh = -1, skin = -1, weights, details } = node;
    if (parent !== undefined) adopt(parent, places[index]);
    const written = meshes[mesh];
    if (!written || instanceCount(node.instances) === 0) return places[index];
    const { parts, weights: usualWeights = [] } = model.meshes[mesh];
    const skinned = parts.every(({ geometry }) => geometry.attributes.joints && geometry.attributes.weights);
    const instancing = node.instances && { EXT_mesh_gpu_instancing: { attributes: writeInstances(draft, node) } };
    const draw = (holder: Json, mesh: number): Json => {
      if (written.transform) Object.assign(holder, written.transform);
      holder.mesh = mesh;
      if (skinned && skin >= 0) holder.skin = skins[skin];
      if (weights?.length) holder.weights = unless(weights, usualWeights);
      return holder;
    };
    const ids = written.levels.map(({ mesh, errors }) =>
      draft.add('nodes', draw({ extensions: instancing, extras: { lodErrors: errors } }, mesh)),
    );
    // A transform or a level of detail needs a node that does nothing else.
    const own = !busy[index] || (!written.transform && ids.length === 0);
    const holder = draw(own ? nodes[index] : {}, written.mesh);
    if (instancing || ids.length > 0) {
      const extensions = { ...instancing, ...(ids.length > 0 && { MSFT_lod: { ids } }) };
      holder.extensions = labelsOf(
        { extensions: holder.extensions as Json | undefined, details },
        extensions,
      ).extensions;
    }
    if (own) return places[index];
    const child = draft.add('nodes', holder);
    adopt(index, child);
    return child;
  });

  (model.scenes?.length ? model.scenes : [undefined]).forEach((scene, index) => {
    const roots = model.nodes.flatMap(({ parent, scenes = [model.scene ?? 0] }, node) =>
      parent === undefined && scenes.includes(index) ? places[node] : [],
    );
    draft.add('scenes', { ...labelsOf(scene), nodes: roots.length > 0 ? roots : undefined });
  });
  return { places, holders };
}

function nodeOf(draft: Draft, node: ModelNode, places: readonly number[]): Json {
  const { translation, rotation, scale, camera, light, visible, lods } = node;
  const length = Math.hypot(...rotation);
  const unit =
    Math.abs(length - 1) < 1e-6 ? rotation : length ? rotation.map((value) => value / length) : atRest.rotation;
  const { name, extensions, extras } = labelsOf(node, {
    KHR_lights_punctual: light && { light: draft.share('lights', light) },
    KHR_node_visibility: visible === undefined ? undefined : { visible },
    MSFT_lod: lods && { ids: lods.map((level) => places[level]) },
  });
  return {
    name,
    extensions,
    extras,
    translation: differs(translation, atRest.translation) ? translation : undefined,
    rotation: differs(unit, atRest.rotation) ? unit.map((value) => Math.min(Math.max(value, -1), 1)) : undefined,
    scale: differs(scale, atRest.scale) ? scale : undefined,
    camera: camera && draft.share('cameras', camera),
  };
}

/** At full precision: an instance that moves by a step of the grid may close a gap that no mesh shows. */
function writeInstances(draft: Draft, node: ModelNode): Json {
  const entries = Object.entries(node.instances ?? {}).map(([name, attribute]) => {
    const { size, encoding, scale, offset, byteStride } = attribute;
    const plain = !(encoding || scale || offset || byteStride) && name !== 'translation' && name !== 'scale';
    const stored = plain ? attribute : { data: toFloats(attribute), size };
    const options = { use: 'data', kind: `instance ${name}`, label: pieceOf(node, name) } as const;
    return [instanceSemantic(name), draft.buffers.accessor(stored, options)];
  });
  return Object.fromEntries(entries);
}
