import { interpolations } from '../formats/gltf/names.js';
import type { Model, ModelChannel } from '../model.js';
import type { Stored } from './buffers.js';
import { unless, type Draft } from './draft.js';

export type StoreValues = (values: Stored & { readonly data: Float32Array }, channel: ModelChannel) => Stored;

const sizes = { translation: 3, rotation: 4, scale: 3, weights: 1 };

export function writeSkins(draft: Draft, { skins }: Model): void {
  for (const { name, joints, inverseBindMatrices: data } of skins) {
    const inverseBindMatrices = draft.buffers.accessor({ data, size: 16 }, { use: 'data', kind: 'matrices' });
    draft.add('skins', { name: name || undefined, joints, inverseBindMatrices });
  }
}

/** `holders` gives the node that has each node's mesh, and so its morph weights. */
export function writeClips(draft: Draft, { clips }: Model, holders: readonly number[], store?: StoreValues): void {
  const inputs = new Map<string, number>();
  const inputOf = (times: Float32Array): number => {
    const key = times.join();
    const options = { use: 'data', kind: 'times', bounds: true } as const;
    if (!inputs.has(key)) inputs.set(key, draft.buffers.accessor({ data: rising(times), size: 1 }, options));
    return inputs.get(key) as number;
  };
  for (const { name, channels } of clips) {
    if (channels.length === 0) continue;
    const samplers = channels.map((channel) => {
      const { path, interpolation, times, values } = channel;
      const data = path === 'rotation' && interpolation !== 'cubic' ? unitQuaternions(values) : values;
      const floats = { data, size: sizes[path] };
      return {
        input: inputOf(times),
        output: draft.buffers.accessor(store?.(floats, channel) ?? floats, { use: 'data', kind: path }),
        interpolation: unless(interpolations[interpolation], 'LINEAR'),
      };
    });
    const targets = channels.map(({ node, path }, sampler) => {
      return { sampler, target: { node: path === 'weights' ? holders[node] : node, path } };
    });
    draft.add('animations', { name: name || undefined, samplers, channels: targets });
  }
}

/** Exporters repeat a time to make a jump, which glTF forbids. The second moves on by the least that a float can. */
function rising(times: Float32Array): Float32Array {
  const result = times.slice();
  for (let key = 1; key < result.length; key++) {
    if (result[key] <= result[key - 1])
      result[key] = result[key - 1] + Math.max(Math.abs(result[key - 1]) * 2 ** -23, 1e-9);
  }
  return result;
}

function unitQuaternions(values: Float32Array): Float32Array {
  return values.map((value, at) => {
    const length = Math.hypot(...values.subarray(at & ~3, (at & ~3) + 4));
    return length ? value / length : Number(at % 4 === 3);
  });
}
