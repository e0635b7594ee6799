import { pieceOf } from '../formats/gltf/annotations.js';
import { interpolations } from '../formats/gltf/names.js';
import type { Model, ModelChannel, ModelKeys, ModelPointerChannel, ModelSkin } from '../model.js';
import { movePointer } from '../model/pointers.js';
import type { Stored } from './buffers.js';
import { labelsOf, unless, type Draft, type Json } from './draft.js';
import type { WrittenMesh } from './meshes.js';
import type { WrittenNodes } from './nodes.js';

export type StoreValues = (values: Stored & { readonly data: Float32Array }, channel: ModelChannel) => Stored;

const sizes = { translation: 3, rotation: 4, scale: 3, weights: 1 };

export function writeSkin(draft: Draft, skin: ModelSkin, { places }: WrittenNodes): void {
  const options = { use: 'data', kind: 'matrices', label: pieceOf(skin, 'matrices') } as const;
  draft.add('skins', {
    ...labelsOf(skin),
    joints: skin.joints.map((joint) => places[joint]),
    skeleton: places[skin.skeleton ?? -1],
    inverseBindMatrices: draft.buffers.accessor({ data: skin.inverseBindMatrices, size: 16 }, options),
  });
}

export function writeClips(
  draft: Draft,
  { clips }: Model,
  { places, holders }: WrittenNodes,
  meshes: readonly (WrittenMesh | undefined)[],
  store?: StoreValues,
): void {
  // Morph weights go with the mesh, which may have moved to a node of its own.
  const placeOf = (list: string, index: number, rest: string): number | undefined =>
    list === 'nodes'
      ? (rest.startsWith('weights') ? holders : places)[index]
      : list === 'meshes'
        ? meshes[index]?.mesh
        : index;
  for (const clip of clips) {
    const [samplers, channels]: Json[][] = [[], []];
    const add = (keys: ModelKeys, values: Stored, kind: string, target: Json, extensions?: Json): void => {
      const times = { data: rising(keys.times), size: 1 };
      channels.push({
        sampler: samplers.length,
        target: { ...target, ...labelsOf(pieceOf(keys, 'target'), extensions) },
        ...labelsOf(keys),
      });
      samplers.push({
        input: draft.buffers.accessor(times, {
          use: 'data',
          kind: 'times',
          bounds: true,
          label: pieceOf(keys, 'input'),
        }),
        output: draft.buffers.accessor(values, { use: 'data', kind, label: pieceOf(keys, 'output') }),
        interpolation: unless(interpolations[keys.interpolation], 'LINEAR'),
        ...pieceOf(keys, 'sampler'),
      });
    };
    for (const channel of clip.channels) {
      const { node, path, interpolation, values } = channel;
      const data = path === 'rotation' && interpolation !== 'cubic' ? unitQuaternions(values) : values;
      const floats = { data, size: sizes[path] };
      add(channel, store?.(floats, channel) ?? floats, path, { node: placeOf('nodes', node, path), path });
    }
    for (const channel of clip.pointers ?? []) {
      const KHR_animation_pointer = { pointer: movePointer(channel.pointer, placeOf) };
      add(channel, pointerValues(channel), 'pointer', { path: 'pointer' }, { KHR_animation_pointer });
    }
    if (channels.length > 0) draft.add('animations', { ...labelsOf(clip), samplers, channels });
  }
}

function pointerValues({ pointer, interpolation, times, values }: ModelPointerChannel): Stored {
  if (/\/(visible|selectable|hoverable)$/.test(pointer)) return { data: Uint8Array.from(values), size: 1 };
  const size = values.length / times.length / (interpolation === 'cubic' ? 3 : 1);
  return { data: values, size: size > 4 || pointer.endsWith('/weights') ? 1 : size };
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
