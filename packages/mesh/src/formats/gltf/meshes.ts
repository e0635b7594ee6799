import type { Accessor, GLTF, Primitive, PrimitiveTarget, Root } from '@gltf-transform/core';
import type { AttributeArray, IndexArray, MeshAttribute, MeshCommand, MeshData } from '../../mesh.js';
import type { ModelMesh, ModelPart } from '../../model.js';
import { largestOf } from '../../vertex/attribute.js';
import type { GltfFile, JsonPath } from './container.js';
import { attributeName, primitives } from './names.js';

/** What the writer keeps in a primitive's `extras`, because glTF has no place for it. */
export interface BindingExtras {
  readonly attributeLocations?: Readonly<Record<string, number>>;
  readonly integralAttributes?: readonly string[];
  readonly attributeSets?: MeshData['attributeSets'];
}

export function attributeOf(accessor: Accessor): MeshAttribute {
  const data = accessor.getArray() as AttributeArray;
  return { data, size: accessor.getElementSize(), ...(accessor.getNormalized() && { normalized: true }) };
}

export function readMeshes(file: GltfFile, root: Root): ModelMesh[] {
  const meshes = root.listMeshes();
  const levels = levelsByMesh(file.json);
  return meshes.map((mesh, index) => {
    const parts = mesh.listPrimitives().flatMap((primitive, part): ModelPart[] => {
      // The format says to skip these.
      if (!primitive.getAttribute('POSITION')) return [];
      const path = ['meshes', index, 'primitives', part];
      const geometry = readGeometry(file, primitive, path);
      const vertices = primitive.getAttribute('POSITION')?.getCount() ?? 0;
      const lods = (levels.get(index) ?? []).flatMap(({ mesh: coarse, errors }) => {
        const other = meshes[coarse].listPrimitives()[part];
        const error = errors[part];
        if (other?.getAttribute('POSITION') !== primitive.getAttribute('POSITION') || typeof error !== 'number')
          return [];
        return [{ error, commands: [readCommand(file, other, vertices, ['meshes', coarse, 'primitives', part])] }];
      });
      const material = file.json.meshes?.[index].primitives[part].material;
      return [
        { geometry: lods.length > 0 ? { ...geometry, lods } : geometry, ...(material !== undefined && { material }) },
      ];
    });
    const { targetNames } = mesh.getExtras();
    return { name: mesh.getName(), parts, ...(Array.isArray(targetNames) && { targetNames: targetNames.map(String) }) };
  });
}

/** MSFT_lod lists coarser nodes. Those that share the vertices and state their error become levels of detail. */
function levelsByMesh({ nodes = [] }: GLTF.IGLTF): Map<number, { mesh: number; errors: unknown[] }[]> {
  const levels = new Map<number, { mesh: number; errors: unknown[] }[]>();
  for (const node of nodes) {
    const ids = (node.extensions?.MSFT_lod as { ids?: number[] } | undefined)?.ids;
    if (!ids || node.mesh === undefined) continue;
    const found = ids.flatMap((id) => {
      const { mesh, extras } = nodes[id];
      return mesh !== undefined && Array.isArray(extras?.lodErrors) ? [{ mesh, errors: extras.lodErrors }] : [];
    });
    levels.set(node.mesh, found);
  }
  return levels;
}

function readGeometry(file: GltfFile, primitive: Primitive, path: JsonPath): MeshData {
  const vertices = primitive.getAttribute('POSITION')?.getCount() ?? 0;
  const readAll = (owner: Primitive | PrimitiveTarget, where: JsonPath): [string, MeshAttribute][] =>
    owner.listSemantics().map((semantic) => {
      const accessor = owner.getAttribute(semantic) as Accessor;
      const attribute = attributeOf(accessor);
      const fail = (reason: string): never => file.fail([...where, semantic], reason);
      if (accessor.getCount() !== vertices) fail(`has ${accessor.getCount()} values for ${vertices} vertices.`);
      if (attribute.size > 4) fail(`has the type ${accessor.getType()}, which no vertex attribute may have.`);
      if (semantic === 'POSITION' && !attribute.data.every(Number.isFinite)) fail('holds NaN or infinity.');
      return [attributeName(semantic), attribute];
    });
  const { attributeLocations, integralAttributes, attributeSets } = primitive.getExtras() as BindingExtras;
  const attributes = readAll(primitive, [...path, 'attributes']).map(([name, attribute]): [string, MeshAttribute] => {
    const location = attributeLocations?.[name];
    const integral = Array.isArray(integralAttributes) && integralAttributes.includes(name);
    return [name, { ...attribute, ...(Number.isInteger(location) && { location }), ...(integral && { integral }) }];
  });
  const targets = primitive
    .listTargets()
    .map((target, at) => Object.fromEntries(readAll(target, [...path, 'targets', at])));
  return {
    attributes: Object.fromEntries(attributes),
    commands: [readCommand(file, primitive, vertices, path)],
    ...(attributeSets && Object.values(attributeSets).every(Array.isArray) && { attributeSets }),
    ...(targets.length > 0 && { targets }),
  };
}

function readCommand(file: GltfFile, source: Primitive, vertices: number, path: JsonPath): MeshCommand {
  const primitive = primitives[source.getMode()] ?? file.fail([...path, 'mode'], 'must be 0 to 6.');
  const indices = source.getIndices()?.getArray() as IndexArray | undefined;
  if (!indices) return { primitive };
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
