import { torus, type Model, type ModelChannel } from '@biprism/mesh';
import { quat } from 'gl-matrix';
import { knot } from '../../shared/knot.js';
import { amber, blue, linear, rose, teal } from '../../shared/palette.js';

/** One whole turn of a node, by a key at each quarter. */
function turning(node: number, axis: number[], seconds: number): ModelChannel {
  const shares = [0, 0.25, 0.5, 0.75, 1];
  const times = Float32Array.from(shares, (share) => share * seconds);
  const values = new Float32Array(shares.flatMap((share) => [...quat.setAxisAngle([], axis, 2 * Math.PI * share)]));
  return { node, path: 'rotation', interpolation: 'linear', times, values };
}

/** A knot in three nested rings. It is plain data, just as a reader would give for a file. */
export function gyroscope(): Model {
  const shapes = [
    ...[1.44, 1.3, 1.16].map((radius) => torus({ radius, tube: 0.06, segments: 96, tubeSegments: 12 })),
    knot(),
  ];
  const names = ['outer ring', 'middle ring', 'inner ring', 'knot'];
  // prettier-ignore
  const [x, y, z] = [[1, 0, 0], [0, 1, 0], [0, 0, 1]];
  const atRest = { translation: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1] } as const;
  const plain = { emissive: [0, 0, 0], alphaMode: 'opaque', alphaCutoff: 0.5 } as const;
  return {
    nodes: names.map((name, i) => ({ name, ...atRest, mesh: i, parent: i > 0 ? i - 1 : undefined })),
    meshes: names.map((name, i) => ({ name, parts: [{ geometry: shapes[i], material: i }] })),
    materials: [blue, teal, rose, amber].map((color, i) => {
      const finish = i < 3 ? { metallic: 0, roughness: 0.3 } : { metallic: 1, roughness: 0.25 };
      return {
        name: names[i],
        baseColor: [...linear(color), 1],
        ...finish,
        ...plain,
        doubleSided: false,
        unlit: false,
      };
    }),
    clips: [
      { name: 'Tumble', duration: 14, channels: [x, z, x, y].map((axis, node) => turning(node, axis, 14)) },
      { name: 'Spin', duration: 5, channels: [turning(3, y, 5)] },
    ],
    images: [],
    skins: [],
    warnings: [],
  };
}
