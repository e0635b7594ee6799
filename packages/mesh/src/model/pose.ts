import { mat4, quat, type ReadonlyMat4 } from 'gl-matrix';
import type { Model, ModelChannel, ModelClip } from '../model.js';
import { sampleTracks, trackAt } from './sample.js';

export interface Pose {
  /** Each node's world matrix. Plain arrays keep the double precision that gl-matrix's own would lose. */
  readonly matrices: readonly number[][];
  /** Each node's morph weights. */
  readonly weights: readonly (readonly number[])[];
}

export function poseOf(model: Model, clip?: ModelClip, time = 0): Pose {
  const states = model.nodes.map(
    ({ translation, rotation, scale, weights = [] }): Record<ModelChannel['path'], readonly number[]> => {
      return { translation, rotation, scale, weights };
    },
  );
  for (const channel of clip?.channels ?? []) states[channel.node][channel.path] = sample(channel, time);
  const matrices: number[][] = [];
  model.nodes.forEach(({ parent }, index) => {
    const { translation, rotation, scale } = states[index];
    const matrix: number[] = [];
    mat4.fromRotationTranslationScale(matrix, quat.normalize([], rotation), translation, scale);
    if (parent !== undefined) mat4.multiply(matrix, matrices[parent], matrix);
    matrices.push(matrix);
  });
  return { matrices, weights: states.map(({ weights }) => weights) };
}

export const isIdentity = (matrix: ReadonlyMat4): boolean => mat4.exactEquals(matrix, mat4.create());

export function findClip(model: Model, wanted: string | number): ModelClip {
  const { clips } = model;
  const clip = clips.find(({ name }) => name === wanted) ?? (/^\d+$/.test(`${wanted}`) ? clips[+wanted] : undefined);
  if (clip) return clip;
  const names = clips.map(({ name }, index) => `${index} ${JSON.stringify(name)}`).join(', ');
  throw new RangeError(`The model has no animation ${JSON.stringify(wanted)}. It has: ${names || 'none'}.`);
}

function sample(channel: ModelChannel, time: number): number[] {
  const track = trackAt(0, channel);
  const values = new Float64Array(track.size);
  sampleTracks(values, [track], { time });
  return [...values];
}
