// glTF scales integer positions back with a node's transform. Moving that onto the attribute restores the original
// nodes, and gives shaders the positions that the model had before it was packed.
import type { MeshAttribute, MeshData } from '../../mesh.js';
import type { Model, ModelNode } from '../../model.js';
import { atRest, mapGeometry } from '../../model/create.js';

/** The nodes whose transform matters to more than their own mesh. */
export function pivotNodes({ nodes, skins, clips }: Model): Set<number | undefined> {
  return new Set([
    ...nodes.flatMap(({ parent, camera, light }, index) => (camera || light ? [parent, index] : [parent])),
    ...skins.flatMap(({ joints }) => joints),
    ...clips.flatMap(({ channels }) => channels.filter(({ path }) => path !== 'weights').map(({ node }) => node)),
  ]);
}

export function foldQuantisation(model: Model): Model {
  const pivots = pivotNodes(model);
  const carriers = new Map<number, ModelNode | undefined>();
  model.nodes.forEach((node, index) => {
    const { mesh, skin, translation, rotation, scale } = node;
    if (mesh === undefined) return;
    const first = carriers.has(mesh) ? carriers.get(mesh) : node;
    const folds =
      model.meshes[mesh].parts.every(({ geometry }) => !(geometry.attributes.position.data instanceof Float32Array)) &&
      skin === undefined &&
      !pivots.has(index) &&
      `${rotation}` === `${atRest.rotation}` &&
      scale.every((factor) => factor > 0 && factor === scale[0]) &&
      `${[translation, scale]}` === `${[first?.translation, first?.scale]}`;
    carriers.set(mesh, folds ? node : undefined);
  });

  const nodes: ModelNode[] = [];
  const places: number[] = [];
  for (const source of model.nodes) {
    const folded = carriers.get(source.mesh ?? -1) !== undefined;
    const parent = source.parent === undefined ? undefined : places[source.parent];
    const node = { ...source, ...(folded && atRest), ...(parent !== undefined && { parent }) };
    const { name, mesh, weights, extras } = node;
    if (folded && name === '' && extras === undefined && parent !== undefined && nodes[parent].mesh === undefined) {
      nodes[parent] = { ...nodes[parent], mesh, ...(weights && { weights }) };
      places.push(parent);
    } else {
      places.push(nodes.push(node) - 1);
    }
  }
  return {
    ...mapGeometry(model, (geometry, mesh) => fold(geometry, carriers.get(mesh))),
    nodes,
    skins: model.skins.map((skin) => ({ ...skin, joints: skin.joints.map((joint) => places[joint]) })),
    clips: model.clips.map((clip) => ({
      ...clip,
      channels: clip.channels.map((channel) => ({ ...channel, node: places[channel.node] })),
    })),
  };
}

function fold(geometry: MeshData, carrier: ModelNode | undefined): MeshData {
  if (!carrier) return geometry;
  const { scale, translation: offset } = carrier;
  const scaled = (attributes: MeshData['attributes'], more: Partial<MeshAttribute>): MeshData['attributes'] =>
    attributes.position ? { ...attributes, position: { ...attributes.position, scale, ...more } } : attributes;
  return {
    ...geometry,
    attributes: scaled(geometry.attributes, { offset }),
    ...(geometry.targets && { targets: geometry.targets.map((target) => scaled(target, {})) }),
  };
}
