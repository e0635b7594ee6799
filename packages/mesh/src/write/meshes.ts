import type { BindingExtras } from '../formats/gltf/meshes.js';
import { primitives, semanticOf } from '../formats/gltf/names.js';
import type { MeshCommand, MeshData } from '../mesh.js';
import type { ModelMesh } from '../model.js';
import { vertexCount } from '../vertex/attribute.js';
import type { Stored } from './buffers.js';
import { unless, type Draft, type Json } from './draft.js';

export interface WrittenMesh {
  readonly mesh: number;
  /** A mesh for each level of detail, with each part's error, or null where the part has no such level. */
  readonly levels: readonly { readonly mesh: number; readonly errors: readonly (number | null)[] }[];
  /** What a node must apply to turn the stored positions into true ones. */
  readonly transform?: { readonly translation?: readonly number[]; readonly scale: readonly number[] };
}

/** Takes a conformed mesh. One that draws nothing is not written. */
export function writeMesh(draft: Draft, { name, parts, targetNames }: ModelMesh): WrittenMesh | undefined {
  if (parts.length === 0) return undefined;
  const add = (list: Json[]): number =>
    draft.add('meshes', { name: name || undefined, primitives: list, extras: targetNames && { targetNames } });
  let current = parts.map(({ geometry, material }): Json => {
    return {
      attributes: writeAttributes(draft, geometry.attributes, 'base'),
      ...writeCommand(draft, geometry, geometry.commands[0]),
      material,
      targets: geometry.targets?.map((target) => writeAttributes(draft, target, 'delta')),
      extras: unless(bindingsOf(geometry), {}),
    };
  });
  const mesh = add(current);
  const length = parts.reduce((most, { geometry }) => Math.max(most, geometry.lods?.length ?? 0), 0);
  const levels = Array.from({ length }, (_, level) => {
    const lods = parts.map(({ geometry }) => geometry.lods?.[level]);
    current = current.map((finer, part) => {
      const lod = lods[part];
      return lod ? { ...finer, ...writeCommand(draft, parts[part].geometry, lod.commands[0]) } : finer;
    });
    return { mesh: add(current), errors: lods.map((lod) => (lod ? Number(lod.error.toPrecision(4)) : null)) };
  });
  const { scale, offset } = parts[0].geometry.attributes.position;
  return { mesh, levels, ...(scale && { transform: { translation: unless(offset, [0, 0, 0]), scale } }) };
}

function writeAttributes(draft: Draft, attributes: Readonly<Record<string, Stored>>, role: 'base' | 'delta'): Json {
  const entries = Object.entries(attributes).map(([name, stored]) => {
    const floats = stored.data instanceof Float32Array || stored.filter === 'EXPONENTIAL';
    if (!floats && /^(position|normal|tangent)$/.test(name)) draft.use('KHR_mesh_quantization', true);
    const options = { use: 'vertices', kind: `${role} ${name}`, bounds: name === 'position' } as const;
    return [semanticOf(name), draft.buffers.accessor(stored, options)];
  });
  return Object.fromEntries(entries);
}

function writeCommand(draft: Draft, geometry: MeshData, { primitive, indices }: MeshCommand): Json {
  const mode = unless(primitives.indexOf(primitive), 4);
  if (!indices || (indices.length === vertexCount(geometry) && indices.every((index, at) => index === at))) {
    return { mode, indices: undefined };
  }
  const use = primitive === 'triangles' ? 'triangles' : 'indices';
  return { mode, indices: draft.buffers.accessor({ data: indices, size: 1 }, { use, kind: '' }) };
}

function bindingsOf({ attributes, attributeSets }: MeshData): BindingExtras {
  const entries = Object.entries(attributes);
  const locations = entries.flatMap(([name, { location }]) => (location === undefined ? [] : [[name, location]]));
  const integrals = entries.filter(([, { integral }]) => integral).map(([name]) => name);
  return {
    attributeLocations: unless(Object.fromEntries(locations), {}),
    integralAttributes: unless(integrals, []),
    attributeSets,
  };
}
