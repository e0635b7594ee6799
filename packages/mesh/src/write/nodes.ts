import { pivotNodes } from '../formats/gltf/fold-quantisation.js';
import type { Model } from '../model.js';
import { atRest } from '../model/create.js';
import { unless, type Draft, type Json } from './draft.js';
import type { WrittenMesh } from './meshes.js';

/** The model's nodes keep their indices. Gives, for each, the node that ended up with its mesh. */
export function writeNodes(draft: Draft, model: Model, meshes: readonly (WrittenMesh | undefined)[]): number[] {
  const pivots = pivotNodes(model);
  const nodes = model.nodes.map(({ name, translation, rotation, scale, camera, light, extras }): Json => {
    if (light) draft.use('KHR_lights_punctual');
    const length = Math.hypot(...rotation);
    const unit =
      Math.abs(length - 1) < 1e-6 ? rotation : length ? rotation.map((value) => value / length) : atRest.rotation;
    const node = {
      name: name || undefined,
      translation: unless(translation, atRest.translation),
      rotation: unless(
        unit.map((value) => Math.min(Math.max(value, -1), 1)),
        atRest.rotation,
      ),
      scale: unless(scale, atRest.scale),
      camera: camera && draft.share('cameras', camera),
      extensions: light && { KHR_lights_punctual: { light: draft.share('lights', light) } },
      extras,
    };
    draft.add('nodes', node);
    return node;
  });
  const adopt = (parent: number, child: number): void => void ((nodes[parent].children ??= []) as number[]).push(child);
  const roots: number[] = [];

  const holders = model.nodes.map(({ parent, mesh, skin, weights }, index) => {
    if (parent === undefined) roots.push(index);
    else adopt(parent, index);
    const written = meshes[mesh ?? -1];
    if (!written) return index;
    const { parts } = model.meshes[mesh as number];
    const skinned = parts.every(({ geometry }) => geometry.attributes.joints && geometry.attributes.weights);
    const drawing = { ...written.transform, skin: skinned ? skin : undefined, weights: unless(weights, []) };
    const ids = written.levels.map(({ mesh, errors }) =>
      draft.add('nodes', { ...drawing, mesh, extras: { lodErrors: errors } }),
    );
    if (ids.length > 0) draft.use('MSFT_lod');
    const holder = { ...drawing, mesh: written.mesh, ...(ids.length > 0 && { extensions: { MSFT_lod: { ids } } }) };
    // A transform or a level of detail needs a node that does nothing else.
    const { translation, rotation, scale } = nodes[index];
    const busy = pivots.has(index) || translation || rotation || scale;
    if (!busy || (!written.transform && ids.length === 0)) {
      Object.assign(nodes[index], holder);
      return index;
    }
    const child = draft.add('nodes', holder);
    adopt(index, child);
    return child;
  });
  draft.add('scenes', { nodes: unless(roots, []) });
  return holders;
}
