import type { MeshData, Model, ModelNode } from '@biprism/mesh';
import { mat4, vec3 } from 'gl-matrix';
import { dinosaurClips } from './dinosaur-clips.js';
import { joint, jointNames, parentOf, places, type JointName } from './dinosaur-skeleton.js';
import { Loft, type Paint, type Station } from './loft.js';
import { amber, ivory, linear, rose, teal, type Color } from './palette.js';

type Section = readonly [JointName, x: number, y: number, z: number, width: number, height?: number];

/** From the tip of the tail to the snout. */
const trunk: readonly Section[] = [
  ['tail4', 0, 0.8, -1.58, 0],
  ['tail4', 0, 0.7, -1.36, 0.06],
  ['tail3', 0, 0.6, -1.08, 0.11],
  ['tail2', 0, 0.6, -0.78, 0.17],
  ['tail1', 0, 0.68, -0.45, 0.27],
  ['hips', 0, 0.76, -0.08, 0.4, 0.42],
  ['chest', 0, 1.0, 0.24, 0.36, 0.38],
  ['neck', 0, 1.34, 0.3, 0.2],
  ['head', 0, 1.66, 0.32, 0.19],
  ['head', 0, 1.72, 0.34, 0],
];

const head: readonly Section[] = [
  ['head', 0, 1.76, 0.08, 0],
  ['head', 0, 1.76, 0.08, 0.24],
  ['head', 0, 1.77, 0.36, 0.35, 0.36],
  ['head', 0, 1.68, 0.66, 0.25, 0.2],
  ['head', 0, 1.68, 0.96, 0.28, 0.22],
  ['head', 0, 1.68, 0.98, 0],
];

/** Each spike's joint, where it stands, how far it leans back, and its height. */
const spikes: readonly (readonly [JointName, y: number, z: number, lean: number, height: number])[] = [
  ['head', 2.02, 0.3, 0.25, 0.2],
  ['head', 1.88, 0.13, 1, 0.2],
  ['neck', 1.42, 0.12, 1.3, 0.22],
  ['chest', 1.17, -0.03, 0.8, 0.27],
  ['hips', 1.02, -0.3, 0.45, 0.28],
  ['tail1', 0.85, -0.58, 0.45, 0.24],
  ['tail2', 0.73, -0.85, 0.2, 0.19],
  ['tail3', 0.69, -1.1, -0.1, 0.15],
];

function skin(coarse: boolean, hide: Color): MeshData {
  const loft = new Loft();
  const add = (sections: readonly Section[], paint: Paint, sides: number, rings = 3): void => {
    const stations = sections.map(([name, ...rest]): Station => [joint(name), ...rest]);
    loft.add(stations, paint, coarse ? Math.max(4, sides / 4) : sides, coarse ? 1 : rings);
  };
  const plain = (color: Color) => (): Color => linear(color);
  const belly: Paint = (below) => linear(below > 0.4 ? amber : hide);
  const jaw: Paint = (below, z) => belly(below - Math.max(0, 0.4 - z) * 2.5, z);
  const ball = (on: JointName, x: number, y: number, z: number, size: number, color: Color): void => {
    const ends = [
      [-1.03, 0],
      [-0.8, 1.08],
      [0.8, 1.08],
      [1.03, 0],
    ];
    add(
      ends.map(([along, width]) => [on, x, y, z + along * size, width * size]),
      plain(color),
      size > 0.05 ? 16 : 8,
      size > 0.05 ? 4 : 2,
    );
  };

  add(trunk, belly, 32, 4);
  add(head, jaw, 32, 4);
  for (const [on, y, z, lean, height] of spikes.filter((_, i) => !coarse || i % 2 === 0)) {
    const at = (share: number, width: number): Section => {
      return [on, 0, y + share * height * Math.cos(lean), z - share * height * Math.sin(lean), 0.4 * width, width];
    };
    add(
      coarse ? [at(-0.2, 0.7 * height), at(1, 0)] : [at(-0.2, 0.55 * height), at(0.9, 0.2 * height), at(0.9, 0)],
      plain(rose),
      8,
      2,
    );
  }
  for (const [side, x] of [
    ['Left', 1],
    ['Right', -1],
  ] as const) {
    const [thigh, shin, foot, arm] = [`thigh${side}`, `shin${side}`, `foot${side}`, `arm${side}`] as const;
    const leg: Section[] = [
      [thigh, 0.2 * x, 0.98, -0.08, 0],
      [thigh, 0.29 * x, 0.8, -0.03, 0.24, 0.31],
      [thigh, 0.31 * x, 0.45, 0.16, 0.14, 0.16],
      [shin, 0.3 * x, 0.3, 0.05, 0.1],
      [foot, 0.3 * x, 0.06, -0.07, 0.1],
    ];
    const sole: Section[] = [
      [foot, 0.3 * x, 0.09, -0.17, 0],
      [foot, 0.3 * x, 0.1, -0.16, 0.13, 0.11],
      [foot, 0.3 * x, 0.08, 0.26, 0.18, 0.085],
      [foot, 0.3 * x, 0.07, 0.27, 0],
    ];
    const limb: Section[] = [
      ['chest', 0.2 * x, 1.16, 0.26, 0.1],
      [arm, 0.35 * x, 1.0, 0.42, 0.065],
      [arm, 0.29 * x, 1.02, 0.7, 0.075],
      [arm, 0.29 * x, 1.01, 0.71, 0],
    ];
    for (const part of [leg, sole, limb]) add(part, plain(hide), 16);
    ball('head', 0.235 * x, 1.87, 0.5, coarse ? 0.09 : 0.105, coarse ? [0.1, 0.1, 0.15] : ivory);
    if (coarse) continue;
    ball('head', 0.288 * x, 1.882, 0.545, 0.056, [0.1, 0.1, 0.15]);
    ball('head', 0.1 * x, 1.83, 0.885, 0.028, [0.05, 0.3, 0.3]);
    for (const toe of [-0.09, 0, 0.09]) ball(foot, 0.3 * x + toe, 0.055, 0.26 - 0.3 * Math.abs(toe), 0.042, ivory);
  }
  return loft.finish();
}

/** A skinned dinosaur, 2 units tall, with vertex colours and the clips Walk, Run, Hop and Look. */
export function dinosaur({ coarse = false, hide = teal } = {}): Model {
  const node = (name: string, more: Partial<ModelNode>): ModelNode => ({
    ...{ name, translation: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1] },
    ...more,
  });
  const skeleton = jointNames.map((name) => {
    const parent = parentOf(name);
    const [x, y, z] = vec3.subtract([0, 0, 0], places[name], parent ? places[parent] : [0, 0, 0]);
    return node(name, { parent: parent && joint(parent), translation: [x, y, z] });
  });
  // Each takes the skin from where it was modelled into its joint's own space.
  const inverseBinds = jointNames.flatMap((name) => [
    ...mat4.fromTranslation(mat4.create(), vec3.negate([0, 0, 0], places[name])),
  ]);
  return {
    nodes: [...skeleton, node('dinosaur', { mesh: 0, skin: 0 })],
    meshes: [{ name: 'dinosaur', parts: [{ geometry: skin(coarse, hide) }] }],
    skins: [{ name: 'skeleton', joints: jointNames.map(joint), inverseBindMatrices: Float32Array.from(inverseBinds) }],
    clips: dinosaurClips(),
    ...{ materials: [], images: [], warnings: [] },
  };
}
