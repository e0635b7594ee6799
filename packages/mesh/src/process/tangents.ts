import { MeshoptTangents } from 'meshoptimizer/tangents';
import type { MeshData } from '../mesh.js';
import { need } from '../vertex/attribute.js';
import { listsOf } from './primitives.js';
import { normalizeAll } from './vectors.js';
import { withCornerAttribute } from './weld.js';

export interface TangentOptions {
  /** Set this where v runs down the image, as in glTF, so that the bitangent still points up. Default false. */
  readonly flipV?: boolean;
  /** The attribute that the normal map uses. Default `uv`. */
  readonly uv?: string;
}

/**
 * Adds MikkTSpace tangents, splitting vertices where the uvs mirror. The bitangent is
 * `cross(normal, tangent.xyz) * tangent.w`. The mesh needs normals and uvs. Levels of detail are dropped.
 *
 * @example
 * const bumpy = await computeTangents(sphere());
 */
export async function computeTangents(
  mesh: MeshData,
  { flipV = false, uv = 'uv' }: TangentOptions = {},
): Promise<MeshData> {
  const positions = need(mesh, 'position', 3, 'computeTangents');
  const normals = normalizeAll(need(mesh, 'normal', 3, 'computeTangents').slice(), 3);
  const uvs = need(mesh, uv, 2, 'computeTangents');
  await MeshoptTangents.ready;
  const lists = listsOf(mesh);
  const { triangles } = lists;
  const tangents = new Float32Array((triangles.length + lists.lines.length + lists.points.length) * 4);
  // The handedness comes from the winding, which MikkTSpace takes to be counter-clockwise.
  const sign = flipV === Boolean(mesh.clockwise) ? 1 : -1;
  if (triangles.length > 0) {
    tangents.set(MeshoptTangents.generateTangents(triangles, positions, 3, normals, 3, uvs, 2, ['Compatible']));
  }
  for (let at = 3; at < tangents.length; at += 4) tangents[at] = tangents[at] < 0 ? -sign : sign;
  return withCornerAttribute(mesh, lists, 'tangent', normalizeAll(tangents, 4), 4);
}
