// glTF scales integer positions back with a node's transform. Moving that onto the attribute restores the original
// nodes, and gives shaders the positions that the model had before it was packed.
import type { MeshAttribute, MeshData } from '../../mesh.js';
import type { Model, ModelNode } from '../../model.js';
import { atRest, mapGeometry } from '../../model/create.js';
import { movePointer } from '../../model/pointers.js';
import { detailsOf } from './annotations.js';

/** The nodes whose transform matters to more than their own mesh. */
export function pivotNodes({ nodes, skins, clips }: Model): Set<number | undefined> {
  return new Set([
    ...nodes.flatMap(({ parent, camera, light, instances, lods }, index) =>
      camera || light || instances || lods ? [parent, index, ...(lods ?? [])] : [parent],
    ),
    ...skins.flatMap(({ joints, skeleton }) => [...joints, skeleton]),
    ...clips.flatMap(({ channels }) => channels.filter(({ path }) => path !== 'weights').map(({ node }) => node)),
  ]);
}

export function foldQuantisation(model: Model): Model {
  const { order, unknown } = detailsOf(model);
  // An unknown extension may count the nodes, or build on their transforms.
  if (unknown) return model;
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

  if (![...carriers.values()].some(Boolean)) return model;

  const nodes: ModelNode[] = [];
  const places: number[] = [];
  const kept: number[] = [];
  for (const [index, source] of model.nodes.entries()) {
    const folded = carriers.get(source.mesh ?? -1) !== undefined;
    const parent = source.parent === undefined ? undefined : places[source.parent];
    const node = { ...source, ...(folded && atRest), ...(parent !== undefined && { parent }) };
    const { name, mesh, weights, extras, extensions, visible } = node;
    const bare = name === '' && [extras, extensions, visible].every((value) => value === undefined);
    if (folded && bare && parent !== undefined && nodes[parent].mesh === undefined) {
      nodes[parent] = { ...nodes[parent], mesh, ...(weights && { weights }) };
      places.push(parent);
    } else {
      places.push(nodes.push(node) - 1);
      kept.push(index);
    }
  }
  return {
    ...mapGeometry(model, (geometry, mesh) => fold(geometry, carriers.get(mesh))),
    nodes: nodes.map((node) => (node.lods ? { ...node, lods: node.lods.map((level) => places[level]) } : node)),
    skins: model.skins.map((skin) => ({
      ...skin,
      joints: skin.joints.map((joint) => places[joint]),
      ...(skin.skeleton !== undefined && { skeleton: places[skin.skeleton] }),
    })),
    clips: model.clips.map((clip) => ({
      ...clip,
      channels: clip.channels.map((channel) => ({ ...channel, node: places[channel.node] })),
      ...(clip.pointers && {
        pointers: clip.pointers.map((channel) => ({
          ...channel,
          pointer: movePointer(channel.pointer, (list, node) => (list === 'nodes' ? places[node] : undefined)),
        })),
      }),
    })),
    ...(order?.nodes && {
      details: { ...model.details, order: { ...order, nodes: kept.map((index) => order.nodes?.[index]) } },
    }),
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
