import type { MeshData } from '@biprism/mesh';

// A roof-shaped prism that lies along x, with its ridge towards +z.
// prettier-ignore
export const wedgePositions = [
  -1.5, -0.5, -0.4,   -1.5, 0.5, -0.4,   -1.2, 0, 0.4,
   1.5, -0.5, -0.4,    1.5, 0.5, -0.4,    1.2, 0, 0.4,
];

// Two ends, two slopes and the base, each counter-clockwise from outside.
// prettier-ignore
export const wedgeIndices = new Uint16Array([
  0, 2, 1,   3, 4, 5,
  0, 3, 5,   0, 5, 2,
  1, 2, 5,   1, 5, 4,
  0, 1, 4,   0, 4, 3,
]);

export const wedge: MeshData = {
  attributes: { position: { data: new Float32Array(wedgePositions), size: 3 } },
  commands: [{ primitive: 'triangles', indices: wedgeIndices }],
};
