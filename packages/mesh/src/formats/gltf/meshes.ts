import type { GLTF } from '@gltf-transform/core';
import type { IndexArray, MeshAttribute, MeshCommand, MeshData } from '../../mesh.js';
import type { ModelMesh, ModelPart } from '../../model.js';
import { compactSparse } from '../../process/weld.js';
import { allFinite, largestOf } from '../../vertex/attribute.js';
import { pruned, type Property } from './annotations.js';
import { dracoName } from './check-json.js';
import type { JsonPath } from './container.js';
import type { Context } from './context.js';
import { ownLevels, type Level } from './levels.js';
import { attributeName, primitives, semanticOf } from './names.js';

/** What the writer keeps in a primitive's `extras`, because glTF has no place for it. */
export interface BindingExtras {
  readonly attributeLocations?: Readonly<Record<string, number>>;
  readonly integralAttributes?: readonly string[];
  readonly attributeSets?: MeshData['attributeSets'];
}

type Mapping = Property & { material: number; variants: number[] };

const variantsName = 'KHR_materials_variants';

/** By the file's index. The meshes that are only levels of detail of another are left out. */
export function readMeshes(context: Context): (ModelMesh | undefined)[] {
  const { file, notes } = context;
  const { meshes = [], nodes = [] } = file.json;
  const levels = new Map<number | undefined, Level[]>();
  for (const node of nodes) {
    const own = ownLevels(file.json, node);
    if (own) levels.set(node.mesh, own);
  }
  const coarse = new Set([...levels.values()].flat().map(({ mesh }) => mesh));
  for (const { mesh = -1, extras } of nodes) if (!extras?.lodErrors) coarse.delete(mesh);
  const geometries = new GeometryReader(context);
  return meshes.map((source, index) => {
    if (coarse.has(index)) return void notes.whole(source);
    const parts = source.primitives.flatMap((primitive, part) => {
      const path = ['meshes', index, 'primitives', part];
      if (primitive.attributes.POSITION !== undefined) {
        return [readPart(context, primitive, geometries.read(primitive, path, levels.get(index), part))];
      }
      context.reading.warn(`meshes[${index}].primitives[${part}] has no POSITION, and is left out.`);
      return [];
    });
    const { extras, ...annotations } = notes.of(source);
    const targetNames = source.extras?.targetNames;
    const named = Array.isArray(targetNames);
    return {
      name: source.name ?? '',
      parts,
      ...annotations,
      ...pruned({
        targetNames: named ? targetNames.map(String) : undefined,
        weights: source.weights,
        extras: named ? without(extras, ['targetNames']) : extras,
      }),
    };
  });
}

function readPart({ accessors, notes }: Context, source: GLTF.IMeshPrimitive, geometry: MeshData): ModelPart {
  const pieces: Record<string, unknown> = {};
  const note = (key: string, accessor: number | undefined, set?: number): void => {
    const piece = accessor === undefined ? undefined : notes.piece(accessors.source(accessor));
    if (piece) pieces[set === undefined ? key : `${set} ${key}`] = piece;
  };
  note('indices', source.indices);
  [source.attributes, ...(source.targets ?? [])].forEach((attributes, set) => {
    for (const semantic in attributes) {
      const name = attributeName(semantic);
      note(name, attributes[semantic], set);
      // Such as `_heat`, which would come back in capitals.
      if (semantic.startsWith('_') && semanticOf(name) !== semantic) pieces[`semantic ${name}`] = { name: semantic };
    }
  });
  const { mappings } = (source.extensions?.[variantsName] ?? {}) as { mappings?: Mapping[] };
  const { extras, ...annotations } = notes.of(source, [dracoName, variantsName], pieces);
  return {
    geometry,
    ...annotations,
    ...pruned({
      material: source.material,
      variants: mappings?.map((mapping) => {
        return { ...notes.piece(mapping), material: mapping.material, variants: mapping.variants };
      }),
      extras: without(extras, ['attributeLocations', 'integralAttributes', 'attributeSets']),
    }),
  };
}

/** Extras but for the keys that were read. */
function without(extras: unknown, keys: readonly string[]): unknown {
  if (typeof extras !== 'object' || extras === null || !keys.some((key) => key in extras)) return extras;
  return pruned(Object.fromEntries(Object.entries(extras).filter(([key]) => !keys.includes(key))));
}

/** Primitives with the same accessors get the same `MeshData`, which is then packed and uploaded once. */
class GeometryReader {
  readonly #context: Context;
  readonly #made = new Map<string, MeshData>();
  readonly #finite = new Set<number>();
  /** By the accessor of positions, how many primitives have it. */
  readonly #uses = new Map<number, number>();

  constructor(context: Context) {
    this.#context = context;
    for (const { attributes } of context.file.json.meshes?.flatMap((mesh) => mesh.primitives) ?? []) {
      this.#uses.set(attributes.POSITION, (this.#uses.get(attributes.POSITION) ?? 0) + 1);
    }
  }

  read(source: GLTF.IMeshPrimitive, path: JsonPath, levels: readonly Level[] = [], part = 0): MeshData {
    const { attributes, indices, mode, targets, extensions = {} } = source;
    const { attributeLocations, integralAttributes, attributeSets } = (source.extras ?? {}) as BindingExtras;
    // An unknown extension may count the vertices.
    const fixed = Object.keys(extensions).some((name) => name !== dracoName && name !== variantsName);
    const bindings = [attributeLocations, integralAttributes, attributeSets];
    const shared = this.#uses.get(attributes.POSITION) !== 1;
    const key = shared ? JSON.stringify([attributes, indices, mode, targets, bindings, levels, fixed]) : '';
    let geometry = this.#made.get(key);
    if (geometry) return geometry;
    geometry = this.#geometry(source, path);
    const lods = levels.flatMap(({ mesh, errors }) => {
      const [error, coarse] = [errors[part], this.#context.file.json.meshes?.[mesh].primitives[part]];
      if (typeof error !== 'number' || !coarse) return [];
      return [{ error, commands: [this.#command(coarse, ['meshes', mesh, 'primitives', part])] }];
    });
    if (lods.length > 0) geometry = { ...geometry, lods };
    // Some exporters put all the vertices in one accessor. Each part would pay for them all, at every step.
    else if (!fixed && shared) geometry = compactSparse(geometry);
    if (shared) this.#made.set(key, geometry);
    return geometry;
  }

  #geometry(source: GLTF.IMeshPrimitive, path: JsonPath): MeshData {
    const vertices = this.#context.accessors.count(source.attributes.POSITION);
    const { attributeLocations, integralAttributes, attributeSets } = (source.extras ?? {}) as BindingExtras;
    const attributes = this.#attributes(source.attributes, vertices, path);
    for (const name of attributeLocations || integralAttributes ? Object.keys(attributes) : []) {
      const location = attributeLocations?.[name];
      const integral = Array.isArray(integralAttributes) && integralAttributes.includes(name);
      const bound = { ...(Number.isInteger(location) && { location }), ...(integral && { integral }) };
      attributes[name] = { ...attributes[name], ...bound };
    }
    const targets = source.targets?.map((target, at) => this.#attributes(target, vertices, path, at));
    return {
      attributes,
      commands: [this.#command(source, path)],
      ...(attributeSets && Object.values(attributeSets).every(Array.isArray) && { attributeSets }),
      ...(targets?.length && { targets }),
    };
  }

  /** Those of a primitive, or of one of its morph targets. */
  #attributes(
    owner: Record<string, number>,
    vertices: number,
    path: JsonPath,
    target?: number,
  ): Record<string, MeshAttribute> {
    const { file, accessors } = this.#context;
    const fail = (semantic: string, reason: string): never =>
      file.fail([...path, ...(target === undefined ? ['attributes'] : ['targets', target]), semantic], reason);
    const attributes: Record<string, MeshAttribute> = {};
    for (const semantic in owner) {
      const index = owner[semantic];
      const attribute = (attributes[attributeName(semantic)] = accessors.get(index));
      if (accessors.count(index) !== vertices)
        fail(semantic, `has ${accessors.count(index)} values for ${vertices} vertices.`);
      if (attribute.size > 4)
        fail(semantic, `has the type ${accessors.source(index).type}, which no vertex attribute may have.`);
      if (semantic !== 'POSITION' || this.#finite.has(index)) continue;
      if (!allFinite(attribute.data)) fail(semantic, 'holds NaN or infinity.');
      this.#finite.add(index);
    }
    return attributes;
  }

  #command(source: GLTF.IMeshPrimitive, path: JsonPath): MeshCommand {
    const { file, accessors } = this.#context;
    const primitive = primitives[source.mode ?? 4] ?? file.fail([...path, 'mode'], 'must be 0 to 6.');
    if (source.indices === undefined) return { primitive };
    const [indices, vertices] = [
      accessors.get(source.indices).data as IndexArray,
      accessors.count(source.attributes.POSITION),
    ];
    if (![Uint8Array, Uint16Array, Uint32Array].some((Type) => indices instanceof Type)) {
      file.fail([...path, 'indices'], 'must be unsigned integers.');
    }
    const restart = file.json.extensionsUsed?.includes('KHR_mesh_primitive_restart') ? largestOf(indices) : undefined;
    for (let at = 0; at < indices.length; at++) {
      if (indices[at] < vertices || indices[at] === restart) continue;
      file.fail([...path, 'indices'], `names vertex ${indices[at]}, of ${vertices} (counted from 0).`);
    }
    return { primitive, indices, ...(restart !== undefined && { restart }) };
  }
}
