import type { MeshAttribute, MeshData } from '../mesh.js';
import type { Model, ModelPart } from '../model.js';
import { modelOf } from '../model/create.js';
import { isIdentity, poseOf } from '../model/pose.js';
import { commandsOf, join } from '../process/primitives.js';
import { arrayLike, mapValues, vertexCount } from '../vertex/attribute.js';

/** The groups of an OBJ and the solids of an STL become one mesh, provided that they are still only labels. */
export function mergeGroups(model: Model): Model {
  const { format, nodes, meshes, skins, clips } = model;
  const labelsOnly =
    (format === 'obj' || format === 'stl') &&
    skins.length + clips.length === 0 &&
    nodes.length === meshes.length &&
    nodes.every(({ mesh }, index) => mesh === index) &&
    poseOf(model).matrices.every(isIdentity);
  if (!labelsOnly) return model;
  const merged = modelOf([{ name: '', parts: meshes.flatMap(({ parts }) => parts) }]);
  return { ...model, nodes: merged.nodes, meshes: merged.meshes };
}

/** Joins conformed parts that one draw call can take: those of one material and one vertex format. */
export function mergeParts(parts: readonly ModelPart[]): ModelPart[] {
  const alike = new Map<string, ModelPart[]>();
  parts.forEach((part, index) => {
    const { attributes, commands, attributeSets, targets, lods } = part.geometry;
    const format = mapValues(attributes, (attribute) => ({ ...attribute, data: attribute.data.constructor.name }));
    const key = JSON.stringify(targets || lods ? index : [part.material, commands[0].primitive, format, attributeSets]);
    if (!alike.has(key)) alike.set(key, []);
    alike.get(key)?.push(part);
  });
  return [...alike.values()].map((same) =>
    same.length > 1 ? { ...same[0], geometry: concatenate(same.map(({ geometry }) => geometry)) } : same[0],
  );
}

function concatenate(meshes: readonly MeshData[]): MeshData {
  let vertices = 0;
  const lists = meshes.map((mesh) => {
    const list = new Uint32Array(mesh.commands[0].indices ?? []).map((index) => index + vertices);
    vertices += vertexCount(mesh);
    return list;
  });
  const [first] = meshes;
  const attributes = mapValues(first.attributes, (attribute, name): MeshAttribute => {
    const data = arrayLike(attribute.data, vertices * attribute.size);
    meshes.reduce((at, { attributes }) => (data.set(attributes[name].data, at), at + attributes[name].data.length), 0);
    return { ...attribute, data };
  });
  return { ...first, attributes, commands: commandsOf({ [first.commands[0].primitive]: join(lists) }, vertices) };
}
