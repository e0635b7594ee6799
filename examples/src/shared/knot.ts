import { computeNormals, torus, weld, type MeshData } from '@biprism/mesh';
import { vec3 } from 'gl-matrix';

/** A trefoil knot that faces +z and fits a sphere of radius 1. It has `2 * segments * sides` triangles. */
export function knot(segments = 128, sides = 16): MeshData {
  const path = (share: number): vec3 => {
    const angle = 2 * Math.PI * (share % 1);
    const reach = 0.54 + 0.25 * Math.cos(3 * angle);
    return [reach * Math.sin(2 * angle), reach * Math.cos(2 * angle), 0.28 * Math.sin(3 * angle)];
  };
  // A torus has the right triangles. Only its vertices must move, to a tube around the path.
  const { attributes, commands } = torus({ segments, tubeSegments: sides });
  const uvs = attributes.uv.data;
  const data = new Float32Array(1.5 * uvs.length);
  for (let i = 0; i < uvs.length / 2; i++) {
    const [along, around] = [uvs[2 * i] % 1, 2 * Math.PI * (uvs[2 * i + 1] % 1)];
    const point = path(along);
    const forward = vec3.normalize([], vec3.subtract([], path(along + 1e-4), point));
    const side = vec3.normalize([], vec3.cross([], forward, [0, 0, 1]));
    vec3.scaleAndAdd(point, point, side, 0.19 * Math.cos(around));
    data.set(vec3.scaleAndAdd(point, point, vec3.cross([], side, forward), 0.19 * Math.sin(around)), 3 * i);
  }
  return computeNormals(weld({ attributes: { position: { data, size: 3 } }, commands }), { creaseAngle: Math.PI });
}
