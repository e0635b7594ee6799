// Brings a model within glTF's rules, so that what is written is valid whatever was read.
import { detailsOf } from '../formats/gltf/annotations.js';
import { isWritableImage, texturesOf } from '../formats/gltf/names.js';
import type { MeshAttribute, MeshData } from '../mesh.js';
import type { Model } from '../model.js';
import { sharedGeometries } from '../model/create.js';
import { materialsOf } from '../model/select.js';
import { linearizeColors } from '../process/colors.js';
import {
  commandsOf,
  listKinds,
  listsOf,
  narrowIndices,
  none,
  plainTriangles,
  reverseWinding,
  sequence,
  type Lists,
} from '../process/primitives.js';
import { lengthAt, normalizeAll } from '../process/vectors.js';
import { compact } from '../process/weld.js';
import { allFinite, floatAttribute, gather, mapValues, toFloats, vertexCount } from '../vertex/attribute.js';
import { conformSkinning } from './conform-skinning.js';

export type Warn = (warning: string) => void;

/** Afterwards each part has one indexed list of counter-clockwise triangles, lines or points, and tight attributes. Parts that shared their geometry still do. */
export function conform(model: Model, warn: Warn): Model {
  for (const { name, mimeType } of model.images) {
    if (!isWritableImage(mimeType))
      warn(`the image "${name}" is left out: GLB cannot hold ${mimeType}. Convert it to PNG.`);
  }
  for (const warning of detailsOf(model).lost ?? []) warn(warning);
  warnOfMtl(model, warn);
  model.clips.forEach(({ name, channels, pointers = [] }, index) => {
    if (channels.length + pointers.length > 0) return;
    warn(`the animation ${name ? `"${name}"` : index} has no channels, and is left out.`);
  });
  const lastSets = model.materials.map((material) => Math.max(-1, ...texturesOf(material).map(({ uvSet }) => uvSet)));
  const shared = sharedGeometries<number, MeshData[]>(model);
  const meshes = model.meshes.map((mesh, index) => {
    const parts = mesh.parts.flatMap((part) => {
      const lastSet = Math.max(-1, ...materialsOf(part).map((material) => lastSets[material] ?? -1));
      const bySet = shared.get(part.geometry);
      const geometries = bySet?.get(lastSet) ?? conformGeometry(linearizeColors(part.geometry), lastSet, warn);
      bySet?.set(lastSet, geometries);
      if (geometries.length === 0)
        warn(`a part of the mesh ${mesh.name ? `"${mesh.name}"` : index} draws nothing, and is left out.`);
      return geometries.map((geometry) => ({ ...part, geometry }));
    });
    return { ...mesh, parts };
  });
  return { ...model, meshes };
}

function warnOfMtl({ materials }: Model, warn: Warn): void {
  const statements = materials.flatMap(({ phong, details }) => [
    ...(phong?.specular.some(Boolean) ? ['Ks'] : []),
    ...Object.keys(details?.mtl ?? {}),
  ]);
  if (statements.length > 0)
    warn(`glTF has no place for these of MTL, which are left out: ${[...new Set(statements)].join(', ')}.`);
}

/** `usedSet` is the last set of uvs that a texture names. */
function conformGeometry(mesh: MeshData, usedSet: number, warn: Warn): MeshData[] {
  const { clockwise, lods, targets, ...source } = mesh;
  if (!source.attributes.position) {
    throw new Error(`glTF needs the attribute "position". The mesh has: ${Object.keys(source.attributes).join(', ')}.`);
  }
  const vertices = vertexCount(source);
  const attributes = conformSkinning(mapValues(source.attributes, (each, name) => conformAttribute(each, name, warn)));
  const sets = Object.keys(attributes).map((name) => Number(/^uv(\d*)$/.exec(name)?.[1] ?? -1));
  const lastSet = Math.max(...sets, usedSet);
  if (!(lastSet < 16)) throw new RangeError(`A mesh uses uv set ${lastSet}, but no GPU has more than 16 attributes.`);
  // Each set of uvs that a texture names must be there, and so must those before it.
  for (let set = lastSet; set >= 0; set--) {
    attributes[`uv${set || ''}`] ??= { data: new Float32Array(vertices * 2), size: 2 };
  }
  const whole: MeshData = {
    ...source,
    attributes,
    ...(targets && { targets: targets.map((target) => mapValues(target, conformDelta)) }),
  };
  const plain = clockwise || lods ? undefined : plainTriangles(source);
  if (plain) return [{ ...whole, commands: [{ primitive: 'triangles', indices: narrowIndices(plain, vertices) }] }];
  const facing = (commands: MeshData['commands']): Lists => {
    const lists = listsOf(whole, commands);
    if (clockwise) reverseWinding(lists.triangles);
    return lists;
  };
  const lists = facing(source.commands);
  const kinds = listKinds.filter((kind) => lists[kind].length > 0);
  return kinds.map((kind) => {
    const only = { triangles: none, lines: none, points: none, [kind]: lists[kind] };
    const levels = (kind === 'triangles' ? lods : undefined)?.map(({ commands, error }) => {
      return { error, commands: commandsOf({ triangles: facing(commands).triangles }, vertices) };
    });
    const geometry = { ...whole, commands: commandsOf(only, vertices), ...(levels && { lods: levels }) };
    return kinds.length > 1 ? compact(geometry, only) : geometry;
  });
}

function conformAttribute(attribute: MeshAttribute, name: string, warn: Warn): MeshAttribute {
  const { data, size, normalized, encoding, scale, offset, byteStride } = attribute;
  const floats = (components: number): Float32Array => finite(toFloats(attribute, components));
  const as = (values: Float32Array, components: number): MeshAttribute =>
    values === data && !attribute.integral ? attribute : floatAttribute(values, components, attribute);
  const plain = !encoding && !scale && !offset && data.BYTES_PER_ELEMENT < 4;
  const tight = (): MeshAttribute =>
    byteStride ? gather(attribute, sequence(toFloats(attribute, 1).length)) : attribute;
  if (name === 'position') {
    const homogeneous = size === 4 ? toFloats(attribute) : undefined;
    const positions = toFloats(attribute, 3);
    if (!allFinite(positions)) throw new RangeError('glTF cannot hold a position that is NaN or infinite.');
    return as(
      homogeneous ? positions.map((value, at) => value / (homogeneous[Math.floor(at / 3) * 4 + 3] || 1)) : positions,
      3,
    );
  }
  if (name === 'normal') return as(unit(floats(3), 3), 3);
  if (name === 'tangent') {
    return as(
      unit(floats(4), 4).map((value, at) => (at % 4 < 3 ? value : value < 0 ? -1 : 1)),
      4,
    );
  }
  if (/^uv\d*$/.test(name)) {
    if (size > 2) warn(`"${name}" has ${size} components, of which glTF keeps two.`);
    return as(floats(2), 2);
  }
  if (/^color\d*$/.test(name)) {
    if (plain && normalized && size >= 3 && (data instanceof Uint8Array || data instanceof Uint16Array)) return tight();
    const colors = floats(Math.max(size, 3));
    if (colors.some((value) => value < -1e-3 || value > 1.001)) warn(`"${name}" is clamped to 0…1, as glTF demands.`);
    return as(
      colors.map((value) => Math.min(Math.max(value, 0), 1)),
      Math.max(size, 3),
    );
  }
  if (plain) return tight();
  if (attribute.integral) warn(`"${name}" is stored as floats, because glTF has no 32-bit integer attributes.`);
  return as(floats(size), size);
}

function conformDelta(attribute: MeshAttribute, name: string): MeshAttribute {
  const size = /^(position|normal|tangent)$/.test(name) ? 3 : attribute.size;
  return { data: finite(toFloats(attribute, size)), size };
}

/** With zero for NaN and infinity. Like `unit`, it copies only what it must change. */
function finite(values: Float32Array): Float32Array {
  return allFinite(values) ? values : values.map((value) => (Number.isFinite(value) ? value : 0));
}

function unit(values: Float32Array, size: number): Float32Array {
  for (let at = 0; at < values.length; at += size) {
    if (Math.abs(lengthAt(values, at) - 1) > 1e-6) return normalizeAll(values.slice(), size);
  }
  return values;
}
