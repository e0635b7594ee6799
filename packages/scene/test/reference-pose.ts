// The formulas of the glTF specification, written out with gl-matrix and nothing of the product.
import type { MeshAttribute, MeshData, Model, ModelChannel } from '@biprism/mesh';
import { mat3, mat4, quat, vec3 } from 'gl-matrix';

export type Locals = Record<ModelChannel['path'], number[]>[];

function valueAt({ path, interpolation, times, values }: ModelChannel, time: number): number[] {
  const parts = interpolation === 'cubic' ? 3 : 1;
  const size = values.length / times.length / parts;
  const item = (key: number, part = parts >> 1) => [...values.slice((key * parts + part) * size).slice(0, size)];
  if (time <= times[0]) return item(0);
  if (time >= times.at(-1)!) return item(times.length - 1);
  const key = times.findLastIndex((each) => each <= time);
  const span = times[key + 1] - times[key];
  const t = (time - times[key]) / span;
  if (interpolation === 'step') return item(key);
  if (interpolation === 'linear') return mix(path, item(key), item(key + 1), t);
  return item(key).map(
    (start, i) =>
      (2 * t ** 3 - 3 * t ** 2 + 1) * start +
      span * (t ** 3 - 2 * t ** 2 + t) * item(key, 2)[i] +
      (-2 * t ** 3 + 3 * t ** 2) * item(key + 1)[i] +
      span * (t ** 3 - t ** 2) * item(key + 1, 0)[i],
  );
}

const unit = (rotation: number[]) => quat.normalize([0, 0, 0, 0], rotation);

function mix(path: string, a: number[], b: number[], t: number): number[] {
  if (path === 'rotation') return [...quat.slerp([0, 0, 0, 0], unit(a), unit(b), t)];
  return a.map((value, i) => (1 - t) * value + t * b[i]);
}

export function localsAt(model: Model, clip?: string, time = 0): Locals {
  const locals = model.nodes.map(({ translation, rotation, scale, weights = [] }) => ({
    ...{ translation: [...translation], rotation: [...rotation], scale: [...scale], weights: [...weights] },
  }));
  for (const channel of model.clips.find(({ name }) => name === clip)?.channels ?? []) {
    locals[channel.node][channel.path] = valueAt(channel, time);
  }
  return locals;
}

export const blend = (a: Locals, b: Locals, t: number): Locals =>
  a.map((local, node) =>
    Object.fromEntries(Object.entries(local).map(([path, value]) => [path, mix(path, value, b[node][path], t)])),
  ) as Locals;

export function worldMatrices({ nodes }: Model, locals: Locals): mat4[] {
  const worlds: mat4[] = [];
  locals.forEach(({ translation, rotation, scale }, node) => {
    const local = mat4.fromRotationTranslationScale(new Float64Array(16), unit(rotation), translation, scale);
    const { parent } = nodes[node];
    worlds.push(parent === undefined ? local : mat4.multiply(local, worlds[parent], local));
  });
  return worlds;
}

const row = ({ data, size }: MeshAttribute, vertex: number): number[] => [
  ...data.subarray(vertex * size, (vertex + 1) * size),
];

/** Each part's attributes: in the model's space where it is skinned, else in its node's. */
export function referencePose(model: Model, locals: Locals): Record<string, number[]>[] {
  const worlds = worldMatrices(model, locals);
  return model.nodes.flatMap(({ mesh, skin }, node) => {
    const { joints = [], inverseBindMatrices } = model.skins[skin ?? -1] ?? {};
    const palette = joints.map((joint, i) =>
      mat4.multiply(new Float64Array(16), worlds[joint], inverseBindMatrices.subarray(16 * i, 16 * i + 16)),
    );
    return (model.meshes[mesh ?? -1]?.parts ?? []).map(({ geometry }) => pose(geometry, palette, locals[node].weights));
  });
}

function pose({ attributes, targets = [] }: MeshData, palette: mat4[], morph: number[]): Record<string, number[]> {
  const posed: Record<string, number[]> = { position: [], normal: [], ...(attributes.tangent && { tangent: [] }) };
  for (let vertex = 0; vertex < attributes.position.data.length / 3; vertex++) {
    const morphed = (name: string) =>
      targets.reduce(
        (sum, target, i) => vec3.scaleAndAdd(sum, sum, row(target[name], vertex), morph[i]),
        row(attributes[name], vertex).slice(0, 3) as vec3,
      );
    const matrix = palette.length > 0 ? new Float64Array(16) : mat4.create();
    for (const [slot, joint] of palette.length > 0 ? row(attributes.joints, vertex).entries() : []) {
      mat4.multiplyScalarAndAdd(matrix, matrix, palette[joint], row(attributes.weights, vertex)[slot]);
    }
    const turned = (name: string, by: mat3) =>
      vec3.normalize([0, 0, 0], vec3.transformMat3([0, 0, 0], morphed(name), by));
    posed.position.push(...vec3.transformMat4([0, 0, 0], morphed('position'), matrix));
    posed.normal.push(...turned('normal', mat3.normalFromMat4(new Float64Array(9), matrix)!));
    posed.tangent?.push(
      ...turned('tangent', mat3.fromMat4(new Float64Array(9), matrix)),
      row(attributes.tangent, vertex)[3] * Math.sign(mat4.determinant(matrix)),
    );
  }
  return posed;
}

/** The longest side of the box round some positions. */
export function sizeOf(positions: number[]): number {
  const sides = [0, 1, 2].map((axis) => positions.filter((_, i) => i % 3 === axis));
  return Math.max(...sides.map((side) => Math.max(...side) - Math.min(...side)));
}

/** NaN if any is NaN or missing. */
export const largestError = (got: ArrayLike<number>, wanted: number[]): number =>
  got.length === wanted.length ? wanted.reduce((most, value, i) => Math.max(most, Math.abs(got[i] - value)), 0) : NaN;
