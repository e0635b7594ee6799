import type { MeshData, Model, ModelChannel, ModelClip, ModelNode } from '@biprism/mesh';
import { mat4, quat, vec3 } from 'gl-matrix';

export const node = (name: string, more: Partial<ModelNode> = {}): ModelNode => ({
  ...{ name, translation: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1] },
  ...more,
});

export function channel(
  index: number,
  path: ModelChannel['path'],
  times: number[],
  values: number[],
  interpolation: ModelChannel['interpolation'] = 'linear',
): ModelChannel {
  return { node: index, path, interpolation, times: Float32Array.from(times), values: Float32Array.from(values) };
}

export function clip(name: string, ...channels: ModelChannel[]): ModelClip {
  return { name, channels, duration: Math.max(...channels.map(({ times }) => times.at(-1)!)) };
}

export const modelOf = (parts: Partial<Model>): Model => ({
  ...{ format: 'gltf', nodes: [], meshes: [], materials: [], images: [], skins: [], clips: [], warnings: [] },
  ...parts,
});

const floats = (size: number, values: number[]) => ({ size, data: Float32Array.from(values) });

/** It covers the first pixel of a 4 × 1 canvas, and has neither normals nor indices. */
export const tile = (): MeshData => ({
  attributes: { position: floats(3, [-1, -1, 0, -0.5, -1, 0, -0.5, 1, 0, -1, -1, 0, -0.5, 1, 0, -1, 1, 0]) },
  commands: [{ primitive: 'triangles' }],
});

/**
 * A tile on one joint. "Slide" moves it right by a pixel a second for 3 seconds, "Away" by 10 units a second for 10,
 * and "Hold" keeps it on the third pixel. "Tilt" turns it by 60° about x, and "Wobble" moves it on the spot.
 */
export function slider(): Model {
  const { attributes, commands } = tile();
  const skinning = {
    joints: { size: 4, data: new Uint8Array(24) },
    weights: floats(4, Array(6).fill([1, 0, 0, 0]).flat()),
  };
  return modelOf({
    nodes: [node('bone'), node('skin', { mesh: 0, skin: 0, translation: [9, 9, 9] })],
    meshes: [{ name: 'tile', parts: [{ geometry: { attributes: { ...attributes, ...skinning }, commands } }] }],
    skins: [{ name: '', joints: [0], inverseBindMatrices: Float32Array.from(mat4.create()) }],
    clips: [
      clip('Slide', channel(0, 'translation', [0, 1, 3], [0, 0, 0, 0.5, 0, 0, 1.5, 0, 0])),
      clip('Away', channel(0, 'translation', [0, 10], [0, 0, 0, 100, 0, 0])),
      clip('Hold', channel(0, 'translation', [0], [1, 0, 0])),
      clip('Tilt', channel(0, 'rotation', [0, 1], [0, 0, 0, 1, 0.5, 0, 0, Math.sqrt(0.75)])),
      clip('Wobble', channel(0, 'translation', [0, 1, 2], [0, 0, 0, 0.1, 0, 0, 0, 0, 0])),
    ],
  });
}

/**
 * A tangle of seeded random joints under a turned and stretched parent. Its first mesh is skinned and morphed, in two
 * parts; its second is only morphed, and hangs from the last joint. Its clips are "step", "linear" and "cubic".
 */
export function tangle({ joints = 7, vertices = 99, tangents = true } = {}): Model {
  let seed = 7;
  const random = (): number => ((seed = (seed * 16807) % 2147483647) / 2147483647) * 2 - 1;
  const list = <T>(length: number, make: (index: number) => T): T[] => Array.from({ length }, (_, i) => make(i));
  const vector = (): [number, number, number] => [random(), random(), random()];
  const direction = (): number[] => [...vec3.normalize([0, 0, 0], vector())];
  const turn = () => quat.normalize([0, 0, 0, 0], [...vector(), random()]) as [number, number, number, number];
  const stretch = () => vector().map((value) => 1 + 0.3 * value) as [number, number, number];
  const repeat = (size: number, count: number, make: () => number[]) => floats(size, list(count, make).flat());

  const geometry = (count: number, skinned: boolean): MeshData => ({
    attributes: {
      position: repeat(3, count, vector),
      normal: repeat(3, count, direction),
      ...(tangents && { tangent: repeat(4, count, () => [...direction(), Math.sign(random())]) }),
      ...(skinned && {
        joints: { size: 4, data: Uint16Array.from(list(4 * count, (i) => joints - 1 - (((i >> 2) + i) % joints))) },
        weights: floats(
          4,
          list(count, (vertex) => {
            const weights = list(4, (slot) => (slot <= vertex % 4 ? 1.1 + random() : 0));
            return weights.map((weight) => weight / weights.reduce((sum, each) => sum + each));
          }).flat(),
        ),
      }),
    },
    targets: list(2, () => ({
      position: repeat(3, count, () => (random() > 0 ? vector() : [0, 0, 0])),
      normal: repeat(3, count, () => vector().map((value) => 0.2 * value)),
      ...(tangents && { tangent: repeat(3, count, () => vector().map((value) => 0.2 * value)) }),
    })),
    commands: [{ primitive: 'triangles' }],
  });

  const nodes = [
    node('parent', { translation: [3, -2, 1], rotation: turn(), scale: [2, 0.7, 1.2] }),
    ...list(joints, (i) =>
      node(`joint${i}`, { parent: (i + 1) >> 1, translation: vector(), rotation: turn(), scale: stretch() }),
    ),
    node('body', { parent: 0, mesh: 0, skin: 0, translation: [5, 5, 5], weights: [0.3, 0] }),
    node('badge', { parent: joints, mesh: 1, translation: vector(), weights: [0, 0.6] }),
  ];
  const makers = { translation: vector, rotation: turn, scale: stretch, weights: () => [random(), random()] };
  const clips = (['step', 'linear', 'cubic'] as const).map((kind) => {
    const moving = (index: number, path: ModelChannel['path']): ModelChannel => {
      const times = index % 2 ? [0, 0.5, 1.25, 2] : [0.25, 1, 1.75];
      const slope = (): number[] => makers[path]().map((value) => 0.3 * value);
      const key = (): number[] => (kind === 'cubic' ? [...slope(), ...makers[path](), ...slope()] : makers[path]());
      return channel(index, path, times, times.flatMap(key), kind);
    };
    const paths = ['translation', 'rotation', 'scale'] as const;
    const ofJoints = list(joints, (i) => paths.filter((_, p) => (i + p) % 4 !== 3).map((path) => moving(i + 1, path)));
    return clip(kind, ...ofJoints.flat(), moving(joints + 1, 'weights'), moving(joints + 2, 'weights'));
  });
  const inverseBinds = list(joints, () => [...mat4.fromRotationTranslation(mat4.create(), turn(), vector())]);
  return modelOf({
    nodes,
    clips,
    meshes: [
      {
        name: 'body',
        targetNames: ['fat', 'tall'],
        parts: [{ geometry: geometry(vertices, true) }, { geometry: geometry(6, true) }],
      },
      { name: 'badge', parts: [{ geometry: geometry(9, false) }] },
    ],
    skins: [
      { name: '', joints: list(joints, (i) => i + 1), inverseBindMatrices: floats(16, inverseBinds.flat()).data },
    ],
  });
}
