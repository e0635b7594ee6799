// Generated files, so that the suite needs no download.
import { computeNormals, torus } from '@biprism/mesh';

/** A lumpy ring with positions, normals and uvs, of 4 × detail² triangles. */
export function lumpyRing(detail) {
  const ring = torus({ radius: 3, segments: detail * 2, tubeSegments: detail });
  const [positions, normals] = [ring.attributes.position.data, ring.attributes.normal.data];
  for (let at = 0; at < positions.length; at += 3) {
    const [x, y, z] = positions.subarray(at);
    const lift = 0.2 * Math.sin(2.3 * x + y) * Math.cos(1.7 * z) + 0.03 * Math.sin(13 * x * y + 11 * z);
    for (let axis = 0; axis < 3; axis++) positions[at + axis] += normals[at + axis] * lift;
  }
  return computeNormals(ring, { creaseAngle: Math.PI });
}

function* rows(values, size) {
  for (let at = 0; at < values.length; at += size) yield Array.from(values.subarray(at, at + size));
}

const decimals = (row) => row.map((value) => value.toFixed(6)).join(' ');

export function* objLines({ attributes, commands }, { positionsOnly = false } = {}) {
  const kinds = positionsOnly ? { v: 'position' } : { v: 'position', vt: 'uv', vn: 'normal' };
  for (const [keyword, name] of Object.entries(kinds)) {
    for (const row of rows(attributes[name].data, attributes[name].size)) yield `${keyword} ${decimals(row)}\n`;
  }
  const corner = (index) => (positionsOnly ? index + 1 : `${index + 1}/${index + 1}/${index + 1}`);
  for (const row of rows(commands[0].indices, 3)) yield `f ${row.map(corner).join(' ')}\n`;
}

export function* plyLines({ attributes: { position, normal }, commands: [{ indices }] }) {
  yield `ply\nformat ascii 1.0\nelement vertex ${position.data.length / 3}\n`;
  for (const name of ['x', 'y', 'z', 'nx', 'ny', 'nz']) yield `property float ${name}\n`;
  yield `element face ${indices.length / 3}\nproperty list uchar int vertex_indices\nend_header\n`;
  const normals = rows(normal.data, 3);
  for (const row of rows(position.data, 3)) yield `${decimals([...row, ...normals.next().value])}\n`;
  for (const row of rows(indices, 3)) yield `3 ${row.join(' ')}\n`;
}

export function* stlLines({ attributes: { position, normal }, commands: [{ indices }] }) {
  const three = ({ data }, index) =>
    Array.from(data.subarray(index * 3, index * 3 + 3), (v) => v.toExponential(6)).join(' ');
  yield 'solid ring\n';
  for (const row of rows(indices, 3)) {
    const corners = row.map((index) => `      vertex ${three(position, index)}\n`).join('');
    yield `  facet normal ${three(normal, row[0])}\n    outer loop\n${corners}    endloop\n  endfacet\n`;
  }
  yield 'endsolid ring\n';
}

export const textOf = (lines) => [...lines].join('');

/** One white pixel. */
export const png = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAAC0lEQVR4nGP4DwQACfsD/fteaysAAAAASUVORK5CYII=',
  'base64',
);
