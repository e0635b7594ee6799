import { texturesOf } from '../formats/gltf/names.js';
import type { MeshData } from '../mesh.js';
import type { Model, ModelMaterial } from '../model.js';
import { materialsOf } from '../model/select.js';
import type { Warn } from '../write/conform.js';

/** Leaves each part the attributes that glTF's own shading reads, in any of its materials. */
export function pruneAttributes(model: Model, warn: Warn): Model {
  const skinned = new Set(model.nodes.flatMap(({ mesh, skin }) => (skin === undefined ? [] : [mesh])));
  const dropped = new Set<string>();
  const made = new Map<MeshData, Map<string, MeshData>>();
  const meshes = model.meshes.map((mesh, index) => {
    const parts = mesh.parts.map((part) => {
      const { geometry } = part;
      const materials = materialsOf(part).map((material) => model.materials[material]);
      const lit = part.material === undefined || materials.some(({ unlit }) => !unlit);
      const uvs = materials.flatMap(texturesOf).map(({ uvSet }) => `uv${uvSet || ''}`);
      const used = ['position', 'color', ...uvs, lit && 'normal', lit && materials.some(readsTangents) && 'tangent'];
      const unused = Object.entries(geometry.attributes)
        // One that binds by location is meant for a shader, and an extension may read any.
        .filter(([name, { location }]) => !used.includes(name) && location === undefined && !part.extensions)
        .map(([name]) => name)
        .filter((name) => !(skinned.has(index) && /^(joints|weights)\d*$/.test(name)));
      if (unused.length === 0) return part;
      for (const name of unused) dropped.add(name);
      const byNames = made.get(geometry) ?? new Map<string, MeshData>();
      const lean = byNames.get(`${unused}`) ?? without(geometry, unused);
      made.set(geometry, byNames.set(`${unused}`, lean));
      return { ...part, geometry: lean };
    });
    return { ...mesh, parts };
  });
  if (dropped.size > 0)
    warn(`these attributes are pruned where no material or skin uses them: ${[...dropped].join(', ')}.`);
  return { ...model, meshes };
}

function readsTangents({ normalTexture, extensions = {} }: ModelMaterial): boolean {
  const hasNormalMap = (extension: unknown): boolean =>
    Object.keys(extension ?? {}).some((key) => /normalTexture$/i.test(key));
  return !!normalTexture || 'KHR_materials_anisotropy' in extensions || Object.values(extensions).some(hasNormalMap);
}

function without(mesh: MeshData, names: readonly string[]): MeshData {
  const keep = (attributes: MeshData['attributes']): MeshData['attributes'] =>
    Object.fromEntries(Object.entries(attributes).filter(([name]) => !names.includes(name)));
  return { ...mesh, attributes: keep(mesh.attributes), ...(mesh.targets && { targets: mesh.targets.map(keep) }) };
}
