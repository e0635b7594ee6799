import { toFloats, type MeshData } from '@biprism/mesh';
import { vec3 } from 'gl-matrix';

/** Makes the normals that were computed for a mesh turn with its morph targets, as glTF prescribes. */
export function withMorphedNormals(data: MeshData): MeshData {
  if (!data.targets) return data;
  const rest = toFloats(data.attributes.position, 3);
  const before = normalsOf(data, rest);
  const targets = data.targets.map((target) => {
    if (!target.position) return target;
    const moved = toFloats(target.position, 3).map((move, at) => rest[at] + move);
    return { ...target, normal: { data: normalsOf(data, moved).map((value, at) => value - before[at]), size: 3 } };
  });
  return { ...data, targets };
}

/** `computeNormals` leaves lists of triangles, and would number the vertices anew if it were run again. */
function normalsOf({ commands, clockwise }: MeshData, positions: Float32Array): Float32Array {
  const normals = new Float32Array(positions.length);
  const of = (list: Float32Array, vertex: number): Float32Array => list.subarray(3 * vertex, 3 * vertex + 3);
  const [face, side] = [vec3.create(), vec3.create()];
  for (const { primitive, indices, first = 0, count = indices?.length ?? positions.length / 3 } of commands) {
    for (let at = first; primitive === 'triangles' && at + 2 < first + count; at += 3) {
      const corners = [at, at + 1, at + 2].map((corner) => indices?.[corner] ?? corner);
      const [a, b, c] = corners.map((vertex) => of(positions, vertex));
      vec3.cross(face, vec3.subtract(face, b, a), vec3.subtract(side, c, a));
      for (const normal of corners.map((vertex) => of(normals, vertex))) {
        vec3.scaleAndAdd(normal, normal, face, clockwise ? -1 : 1);
      }
    }
  }
  for (let vertex = 0; 3 * vertex < normals.length; vertex++) vec3.normalize(of(normals, vertex), of(normals, vertex));
  return normals;
}
