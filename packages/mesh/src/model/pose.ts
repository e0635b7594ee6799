import type { Model, ModelChannel, ModelClip } from '../model.js';
import { compose, multiply } from './matrix.js';

export interface Pose {
  /** Each node's world matrix. */
  readonly matrices: readonly (readonly number[])[];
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
    const local = compose(states[index].translation, states[index].rotation, states[index].scale);
    matrices.push(parent === undefined ? local : multiply(matrices[parent], local));
  });
  return { matrices, weights: states.map(({ weights }) => weights) };
}

export function findClip(model: Model, wanted: string | number): ModelClip {
  const { clips } = model;
  const clip = clips.find(({ name }) => name === wanted) ?? (/^\d+$/.test(`${wanted}`) ? clips[+wanted] : undefined);
  if (clip) return clip;
  const names = clips.map(({ name }, index) => `${index} ${JSON.stringify(name)}`).join(', ');
  throw new RangeError(`The model has no animation ${JSON.stringify(wanted)}. It has: ${names || 'none'}.`);
}

function sample({ path, interpolation, times, values }: ModelChannel, time: number): number[] {
  const perKey = interpolation === 'cubic' ? 3 : 1;
  const size = values.length / times.length / perKey;
  const slot = (index: number): number[] => Array.from(values.subarray(index * size, (index + 1) * size));
  const value = (key: number): number[] => slot(key * perKey + (perKey >> 1));
  const next = times.findIndex((keyTime) => keyTime > time);
  if (next <= 0) return value(next === 0 ? 0 : times.length - 1);
  const [from, to] = [value(next - 1), value(next)];
  if (interpolation === 'step') return from;
  const span = times[next] - times[next - 1];
  const t = (time - times[next - 1]) / span;
  if (interpolation === 'cubic') {
    const [leaving, arriving] = [slot(next * 3 - 1), slot(next * 3)];
    const ease = t * t * (3 - 2 * t);
    const bend = (at: number): number => span * t * (1 - t) * ((1 - t) * leaving[at] - t * arriving[at]);
    return from.map((start, at) => start + (to[at] - start) * ease + bend(at));
  }
  return path === 'rotation' ? slerp(from, to, t) : from.map((start, at) => start + (to[at] - start) * t);
}

function slerp(from: number[], to: number[], t: number): number[] {
  const dot = from.reduce((sum, value, at) => sum + value * to[at], 0);
  const angle = Math.acos(Math.min(Math.abs(dot), 1));
  const share = (part: number): number => (angle < 1e-6 ? part : Math.sin(part * angle) / Math.sin(angle));
  return from.map((value, at) => value * share(1 - t) + to[at] * share(t) * (dot < 0 ? -1 : 1));
}
