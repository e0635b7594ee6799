// What packing adds to a part when it is asked to: tangents and levels of detail.
import type { MeshData } from '../mesh.js';
import type { Model, ModelMesh, ModelPart } from '../model.js';
import { computeNormals } from '../process/normals.js';
import { weld } from '../process/weld.js';
import type { Warn } from '../write/conform.js';

/** All that the result depends on beside the geometry. */
export interface Enrichment {
  readonly tangents?: { readonly uv: string; readonly flipV: boolean; readonly flat: boolean };
  readonly lods?: { readonly lockBorder: boolean; readonly levels?: number };
}

export function enrichmentOf(
  part: ModelPart,
  mesh: ModelMesh,
  { format, materials, meshes }: Model,
  { tangents, lods }: { readonly tangents?: boolean; readonly lods?: boolean | number },
): Enrichment {
  if (part.geometry.commands[0].primitive !== 'triangles') return {};
  const map = materials[part.material ?? -1]?.normalTexture;
  const flipV = map ? (map.transform?.scale[1] ?? 1) > 0 : format === 'gltf';
  const lockBorder = mesh.parts.length > 1 || (format === 'obj' && meshes.length > 1);
  return {
    // glTF draws a mesh without normals flat.
    tangents:
      tangents && !part.geometry.attributes.tangent
        ? { uv: `uv${map?.uvSet || ''}`, flipV, flat: format === 'gltf' }
        : undefined,
    lods: lods ? { lockBorder, ...(lods !== true && { levels: lods }) } : undefined,
  };
}

export async function enrich(source: MeshData, { tangents, lods }: Enrichment, warn: Warn): Promise<MeshData> {
  let geometry = source;
  if (tangents && geometry.attributes[tangents.uv]) {
    const { computeTangents } = await import('../process/tangents.js');
    if (!geometry.attributes.normal) geometry = computeNormals(geometry, tangents.flat ? { creaseAngle: 0 } : {});
    if (source.lods && !lods) warn('new tangents replace the vertices of its levels of detail. Generate those again.');
    geometry = await computeTangents(geometry, { uv: tangents.uv, flipV: tangents.flipV });
  } else if (tangents) {
    warn('a mesh has no uvs, so it gets no tangents.');
  }
  if (!lods) return geometry;
  const { generateLods } = await import('../process/lods.js');
  return generateLods(weld(geometry), lods);
}
