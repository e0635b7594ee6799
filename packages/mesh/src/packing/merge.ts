import { listOf, quote } from '../io/mesh-error.js';
import type { MeshAttribute, MeshData } from '../mesh.js';
import type { Model, ModelPart } from '../model.js';
import { modelOf } from '../model/create.js';
import { isIdentity, poseOf } from '../model/pose.js';
import { commandsOf, join } from '../process/primitives.js';
import { arrayLike, mapValues, vertexCount } from '../vertex/attribute.js';
import type { Warn } from '../write/conform.js';

/** The groups of an OBJ and the solids of an STL become one mesh, provided that they are still only labels. */
export function mergeGroups(model: Model, warn: Warn): Model {
  const { format, nodes, meshes, skins, clips } = model;
  const labelsOnly =
    (format === 'obj' || format === 'stl') &&
    skins.length + clips.length === 0 &&
    `${nodes.flatMap(({ mesh }) => mesh ?? [])}` === `${[...meshes.keys()]}` &&
    [...nodes, ...meshes].every((member) => Object.keys(member).every((key) => labelKeys.includes(key))) &&
    poseOf(model).matrices.every(isIdentity);
  if (!labelsOnly) return model;
  const names = [...new Set(nodes.map(({ name }) => name))].filter((name) => name !== '' && name !== 'default');
  if (names.length > 1) {
    warn(
      `${listOf(names.map(quote))} merge by material, and lose their names. To keep them, use keepGroups (--keep-groups).`,
    );
  }
  const merged = modelOf([{ name: '', parts: meshes.flatMap(({ parts }) => parts) }]);
  const name = names.length === 1 ? names[0] : '';
  return { ...model, nodes: [{ ...merged.nodes[0], name }], meshes: merged.meshes };
}

const labelKeys = ['name', 'parent', 'translation', 'rotation', 'scale', 'mesh', 'parts'];

/** Joins conformed parts that one draw call can take: those of one material and one vertex format, with nothing attached. */
export function mergeParts(parts: readonly ModelPart[]): ModelPart[] {
  if (parts.length < 2) return [...parts];
  const alike = new Map<string, ModelPart[]>();
  parts.forEach((part, index) => {
    const { attributes, commands, attributeSets, targets, lods } = part.geometry;
    const format = mapValues(attributes, (attribute) => ({ ...attribute, data: attribute.data.constructor.name }));
    const apart = targets || lods || part.extensions || part.details || part.extras !== undefined;
    const key = JSON.stringify(
      apart ? index : [part.material, part.variants, commands[0].primitive, format, attributeSets],
    );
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
