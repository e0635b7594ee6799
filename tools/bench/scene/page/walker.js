// The crowd's character: a walking figure of tubes, with 21 joints, 624 vertices and 1,168 triangles.
import { computeNormals } from '@biprism/mesh';

const [sides, ringsInBone, keys] = [8, 3, 31];

/** Chains of joints. Each starts from a joint of the first, has its points at rest, and swings by some radians. */
const chains = [
  { radius: 0.16, swing: 0.06, phase: 0, points: [0.85, 1.05, 1.25, 1.45, 1.6, 1.8].map((y) => [0, y, 0]) },
  ...[-1, 1].flatMap((side) => [
    {
      from: 0,
      radius: 0.09,
      swing: 0.4,
      phase: side,
      points: [0.9, 0.6, 0.35, 0.12, 0].map((y) => [side * 0.12, y, 0]),
    },
    {
      from: 3,
      radius: 0.06,
      swing: 0.3,
      phase: -side,
      points: [0, 1, 2, 3, 4].map((i) => [side * (0.15 + 0.07 * i), 1.45 - 0.17 * i, 0]),
    },
  ]),
];

function addTube({ points, radius }, firstJoint, mesh) {
  const bones = points.length - 1;
  const rings = bones * ringsInBone + 3;
  const first = mesh.position.length / 3;
  for (let ring = 0; ring < rings; ring++) {
    const along = (bones * ring) / (rings - 1);
    const bone = Math.min(Math.floor(along), bones - 1);
    const t = along - bone;
    const [x, y, z] = points[bone].map((value, axis) => value + t * (points[bone + 1][axis] - value));
    const width = radius * Math.sin((Math.PI * ring) / (rings - 1)) ** 0.3;
    for (let side = 0; side < sides; side++) {
      const angle = ((2 * Math.PI * side) / sides) * Math.sign(points[0][1] - points[1][1]);
      mesh.position.push(x + width * Math.cos(angle), y, z + width * Math.sin(angle));
      mesh.joints.push(...[-1, 0, 1].map((step) => firstJoint + Math.max(0, Math.min(bone + step, bones - 1))), 0);
      mesh.weights.push((1 - t) ** 2 / 2, 0.5 + t * (1 - t), t ** 2 / 2, 0);
      const [a, b] = [side, (side + 1) % sides].map((each) => first + ring * sides + each);
      if (ring < rings - 1) mesh.indices.push(a, b, b + sides, a, b + sides, a + sides);
    }
  }
}

/** As a `Model`: plain data, which each contender turns into its own objects. */
export function walker() {
  const mesh = { position: [], joints: [], weights: [], indices: [] };
  const [nodes, places, channels] = [[], [], []];
  const times = Float32Array.from({ length: keys }, (_, key) => key / (keys - 1));
  const node = (name, more) => ({ name, translation: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1], ...more });
  const move = (path, valueAt) => {
    const values = Float32Array.from([...times].flatMap((time) => valueAt(2 * Math.PI * time)));
    channels.push({ node: nodes.length - 1, path, interpolation: 'linear', times, values });
  };
  for (const chain of chains) {
    addTube(chain, nodes.length, mesh);
    chain.points.slice(0, -1).forEach((place, link) => {
      const parent = link > 0 ? nodes.length - 1 : chain.from;
      const translation = place.map((value, axis) => value - (places[parent]?.[axis] ?? 0));
      nodes.push(node(`joint${nodes.length}`, { parent, translation }));
      places.push(place);
      move('rotation', (beat) => {
        const angle = chain.swing * Math.sin(beat + (chain.phase * Math.PI) / 2 - 0.6 * link);
        return [Math.sin(angle / 2), 0, 0, Math.cos(angle / 2)];
      });
      if (parent === undefined) move('translation', (beat) => [0, place[1] + 0.04 * Math.cos(2 * beat), 0]);
    });
  }
  const attributes = {
    position: { size: 3, data: Float32Array.from(mesh.position) },
    joints: { size: 4, data: Uint8Array.from(mesh.joints) },
    weights: { size: 4, data: Float32Array.from(mesh.weights) },
  };
  const commands = [{ primitive: 'triangles', indices: Uint16Array.from(mesh.indices) }];
  const geometry = computeNormals({ attributes, commands }, { creaseAngle: Math.PI });
  const inverseBinds = places.flatMap(([x, y, z]) => [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, -x, -y, -z, 1]);
  return {
    nodes: [...nodes, node('body', { mesh: 0, skin: 0 })],
    meshes: [{ name: 'body', parts: [{ geometry }] }],
    skins: [{ name: '', joints: [...nodes.keys()], inverseBindMatrices: Float32Array.from(inverseBinds) }],
    clips: [{ name: 'Walk', duration: 1, channels }],
    ...{ materials: [], images: [], warnings: [] },
  };
}

/** How every contender places and moves its crowd. No two characters are at the same time. */
export const crowd = { scale: 0.6, facing: 1.2, step: 1 / 60, startOf: (index) => (index * 0.618034) % 1 };
