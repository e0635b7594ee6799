import type { ModelChannel, ModelClip, ModelNode } from '../model.js';
import { rangeOf, toVec3 } from '../process/bounds.js';
import type { StoreValues } from '../write/animation.js';
import { shortest } from '../write/shortest.js';
import { exponential, quaternions } from './filters.js';

const rotationBits = 12;
const otherBits = 16;

/** A channel that never changes keeps one key, at the clip's end so that the clip keeps its length. */
export function dropStillKeys(clip: ModelClip): ModelClip {
  const channels = clip.channels.map((channel): ModelChannel => {
    const { interpolation, times, values } = channel;
    const size = values.length / times.length;
    if (interpolation === 'cubic' || values.some((value, at) => value !== values[at % size])) return channel;
    return { ...channel, times: Float32Array.of(clip.duration), values: values.slice(0, size) };
  });
  return { ...clip, channels };
}

export const quantizeKeys: StoreValues = (values, { path, interpolation }) => {
  const { data, size } = values;
  if (path === 'rotation' && interpolation !== 'cubic') return quaternions(data, rotationBits);
  // By the motion and not the distance from the origin, so that a small movement far away survives.
  const { min, max } = rangeOf([data], size);
  const motion = Math.max(...max.map((high, component) => high - min[component]));
  const smallest =
    path === 'scale' ? data.reduce((least, value) => Math.min(least, Math.abs(value) || least), motion) : motion;
  return exponential(data, size, smallest / 2 ** otherBits);
};

/** Drops the digits that a float has no room for. A translation keeps those that place it in a large world. */
export function shortenNode(node: ModelNode): ModelNode {
  const [x, y, z, w] = node.rotation.map(shortest);
  const translation = node.translation.map((value) =>
    Math.abs(shortest(value) - value) < 1e-5 ? shortest(value) : value,
  );
  return { ...node, translation: toVec3(translation), rotation: [x, y, z, w], scale: toVec3(node.scale.map(shortest)) };
}
