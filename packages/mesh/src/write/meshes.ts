import { detailsOf, pieceOf, pruned } from '../formats/gltf/annotations.js';
import type { BindingExtras } from '../formats/gltf/meshes.js';
import { primitives, semanticOf } from '../formats/gltf/names.js';
import type { MeshCommand, MeshData } from '../mesh.js';
import type { Model, ModelMesh, ModelPart } from '../model.js';
import { vertexCount } from '../vertex/attribute.js';
import type { Stored } from './buffers.js';
import { inFileOrder, labelsOf, unless, withKeys, type Draft, type Json } from './draft.js';

export interface WrittenMesh {
  readonly mesh: number;
  /** A mesh for each level of detail, with each part's error, or null where the part has no such level. */
  readonly levels: readonly { readonly mesh: number; readonly errors: readonly (number | null)[] }[];
  /** What a node must apply to turn the stored positions into true ones. */
  readonly transform?: { readonly translation?: readonly number[]; readonly scale: readonly number[] };
}

/** Takes a conformed model. A mesh that draws nothing is not written. Levels of detail come last, to shift no index. */
export function writeMeshes(draft: Draft, model: Model): (WrittenMesh | undefined)[] {
  const order = inFileOrder(model.meshes, detailsOf(model).order?.meshes);
  const drawn = order.filter((index) => model.meshes[index].parts.length > 0);
  const lists = drawn.map((index) => model.meshes[index].parts.map((part) => writePart(draft, part)));
  drawn.forEach((index, at) => addMesh(draft, model.meshes[index], lists[at]));
  const written: WrittenMesh[] = [];
  drawn.forEach((index, mesh) => {
    const source = model.meshes[index];
    const { scale, offset } = source.parts[0].geometry.attributes.position;
    const transform = scale && { translation: unless(offset, [0, 0, 0]), scale };
    written[index] = { mesh, levels: writeLevels(draft, source, lists[mesh]), transform };
  });
  return written;
}

function addMesh(draft: Draft, mesh: ModelMesh, list: readonly Json[]): number {
  const { targetNames, weights } = mesh;
  const { name, extensions } = labelsOf(mesh);
  const extras = withKeys(mesh.extras, targetNames && { targetNames });
  return draft.add('meshes', { name, extensions, primitives: list, weights, extras });
}

function writeLevels(draft: Draft, mesh: ModelMesh, finest: readonly Json[]): WrittenMesh['levels'] {
  const { parts } = mesh;
  const length = parts.reduce((most, { geometry }) => Math.max(most, geometry.lods?.length ?? 0), 0);
  let current = finest;
  return Array.from({ length }, (_, level) => {
    const lods = parts.map(({ geometry }) => geometry.lods?.[level]);
    current = current.map((finer, part) => {
      const lod = lods[part];
      return lod ? { ...finer, ...writeCommand(draft, parts[part].geometry, lod.commands[0]) } : finer;
    });
    const errors = lods.map((lod) => (lod ? Number(lod.error.toPrecision(4)) : null));
    return { mesh: addMesh(draft, mesh, current), errors };
  });
}

function writePart(draft: Draft, part: ModelPart): Json {
  const { geometry, material } = part;
  const mappings = part.variants?.map((each) => ({
    material: each.material,
    variants: each.variants,
    ...labelsOf(each),
  }));
  const attributes = writeAttributes(draft, part, geometry.attributes, 0);
  const { mode, indices } = writeCommand(draft, geometry, geometry.commands[0], part);
  return {
    attributes,
    mode,
    indices,
    material,
    targets: geometry.targets?.map((target, at) => writeAttributes(draft, part, target, at + 1)),
    extensions: labelsOf(part, { KHR_materials_variants: mappings?.length ? { mappings } : undefined }).extensions,
    extras: withKeys(part.extras, bindingsOf(geometry)),
  };
}

/** `set` is 0 for the part's own attributes, and counts its morph targets from 1. */
function writeAttributes(
  draft: Draft,
  part: ModelPart,
  attributes: Readonly<Record<string, Stored>>,
  set: number,
): Json {
  const written: Json = {};
  const { details } = part;
  for (const name in attributes) {
    const stored = attributes[name];
    const floats = stored.data instanceof Float32Array || stored.filter === 'EXPONENTIAL';
    if (!floats && /^(position|normal|tangent)$/.test(name)) draft.required.add('KHR_mesh_quantization');
    const [label, semantic] = details ? [pieceOf(part, `${set} ${name}`), pieceOf(part, `semantic ${name}`)?.name] : [];
    const options = {
      use: 'vertices',
      kind: set ? `delta ${name}` : name,
      bounds: name === 'position',
      label,
    } as const;
    written[semantic ?? semanticOf(name)] = draft.buffers.accessor(stored, options);
  }
  return written;
}

function writeCommand(draft: Draft, geometry: MeshData, { primitive, indices }: MeshCommand, part?: ModelPart): Json {
  const mode = primitive === 'triangles' ? undefined : primitives.indexOf(primitive);
  const label = part && pieceOf(part, 'indices');
  const inOrder = indices?.length === vertexCount(geometry) && indices.every((index, at) => index === at);
  if (!indices || (inOrder && !label)) return { mode, indices: undefined };
  // The codec for triangles turns their corners round, and an extension may count on those.
  const use = primitive === 'triangles' && !part?.extensions ? 'triangles' : 'indices';
  return { mode, indices: draft.buffers.accessor({ data: indices, size: 1 }, { use, kind: '', label }) };
}

function bindingsOf({ attributes, attributeSets }: MeshData): BindingExtras | undefined {
  if (
    !attributeSets &&
    Object.values(attributes).every(({ location, integral }) => location === undefined && !integral)
  )
    return undefined;
  const entries = Object.entries(attributes);
  const locations = entries.flatMap(([name, { location }]) => (location === undefined ? [] : [[name, location]]));
  const integrals = entries.filter(([, { integral }]) => integral).map(([name]) => name);
  return pruned({
    attributeLocations: locations.length > 0 ? Object.fromEntries(locations) : undefined,
    integralAttributes: integrals.length > 0 ? integrals : undefined,
    attributeSets,
  });
}
