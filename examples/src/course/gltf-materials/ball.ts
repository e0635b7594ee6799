import { sphere, type MeshData } from '@biprism/mesh';

/** A ball whose tangents circle its axis. Those that a shader works out from the uvs would show each triangle. */
export function ballWithTangents(): MeshData {
  const ball = sphere({ radius: 0.5, segments: 48, rings: 24 });
  const normals = ball.attributes.normal.data;
  const data = new Float32Array((4 * normals.length) / 3);
  for (let i = 0; i < normals.length / 3; i++) {
    const around = Math.atan2(normals[3 * i], normals[3 * i + 2]);
    data.set([Math.cos(around), 0, -Math.sin(around), 1], 4 * i);
  }
  return { ...ball, attributes: { ...ball.attributes, tangent: { data, size: 4 } } };
}
