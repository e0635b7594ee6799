import { mat4, quat, type ReadonlyMat4 } from 'gl-matrix';
import type { Model, ModelChannel, ModelClip } from '../model.js';
import { nodeTargetOf } from './pointers.js';
import { sampleKeys } from './sample.js';

export interface Pose {
  /** Each node's world matrix. Plain arrays keep the double precision that gl-matrix's own would lose. */
  readonly matrices: readonly number[][];
  /** Each node's morph weights. */
  readonly weights: readonly (readonly number[])[];
  /** Each node's own flag, whatever is above it. */
  readonly visible: boolean[];
}

export function poseOf(model: Model, clip?: ModelClip, time = 0): Pose {
  const states = model.nodes.map(
    ({
      translation,
      rotation,
      scale,
      mesh = -1,
      weights = model.meshes[mesh]?.weights ?? [],
    }): Record<ModelChannel['path'], readonly number[]> => {
      return { translation, rotation, scale, weights };
    },
  );
  const visible = model.nodes.map((node) => node.visible !== false);
  for (const channel of clip?.channels ?? []) states[channel.node][channel.path] = sampleKeys(channel, time);
  for (const channel of clip?.pointers ?? []) {
    const { node, weight } = nodeTargetOf(channel.pointer) ?? {};
    if (node === undefined) continue;
    const [value] = sampleKeys(channel, time);
    if (weight === undefined) visible[node] = value !== 0;
    else states[node].weights = Object.assign([...states[node].weights], { [weight]: value });
  }
  const matrices: number[][] = [];
  model.nodes.forEach(({ parent }, index) => {
    const { translation, rotation, scale } = states[index];
    const matrix: number[] = [];
    mat4.fromRotationTranslationScale(matrix, quat.normalize([], rotation), translation, scale);
    if (parent !== undefined) mat4.multiply(matrix, matrices[parent], matrix);
    matrices.push(matrix);
  });
  return { matrices, weights: states.map(({ weights }) => weights), visible };
}

const identity = /* @__PURE__ */ mat4.create();

export const isIdentity = (matrix: ReadonlyMat4): boolean => mat4.exactEquals(matrix, identity);
