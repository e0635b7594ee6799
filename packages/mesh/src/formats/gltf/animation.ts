import type { GLTF } from '@gltf-transform/core';
import type { ModelChannel, ModelClip, ModelKeys, ModelMesh, ModelPointerChannel, ModelSkin } from '../../model.js';
import { movePointer, splitPointer } from '../../model/pointers.js';
import { toFloats } from '../../vertex/attribute.js';
import type { Property } from './annotations.js';
import type { GltfFile } from './container.js';
import type { Context } from './context.js';
import { interpolations, keyOf } from './names.js';
import type { NodeTree } from './nodes.js';

const pointerName = 'KHR_animation_pointer';

export function readSkin({ file, accessors, notes }: Context, index: number, { places }: NodeTree): ModelSkin {
  const skin = (file.json.skins as GLTF.ISkin[])[index];
  const joints = skin.joints.map((joint) => places.get(joint) as number);
  const given = skin.inverseBindMatrices;
  if (joints.length === 0) file.fail(['skins', index, 'joints'], 'is empty.');
  if (given !== undefined && (accessors.source(given).type !== 'MAT4' || accessors.count(given) < joints.length)) {
    file.fail(['skins', index, 'inverseBindMatrices'], `must be ${joints.length} matrices, one for each joint.`);
  }
  const inverseBindMatrices =
    given === undefined
      ? new Float32Array(joints.length * 16).map((_, at) => ((at & 15) % 5 ? 0 : 1))
      : toFloats(accessors.get(given)).slice(0, joints.length * 16);
  return {
    name: skin.name ?? '',
    joints,
    inverseBindMatrices,
    ...(skin.skeleton !== undefined && { skeleton: places.get(skin.skeleton) }),
    ...notes.of(skin, [], { matrices: notes.piece(accessors.source(given ?? -1)) }),
  };
}

/** Fails where a vertex leans on a joint that its skin lacks. */
export function checkJoints(file: GltfFile, mesh: ModelMesh, meshIndex: number, jointCount: number): void {
  for (const { geometry } of mesh.parts) {
    for (const [name, { data }] of Object.entries(geometry.attributes)) {
      const weights = /^joints\d*$/.test(name) ? geometry.attributes[name.replace('joints', 'weights')] : undefined;
      for (let at = 0; weights && at < data.length; at++) {
        if (data[at] >>> 0 === data[at] && data[at] < jointCount) continue;
        if (weights.data[at])
          file.fail(['meshes', meshIndex], `names joint ${data[at]}, but its skin has ${jointCount}.`);
        data[at] = 0;
      }
    }
  }
}

/** `meshes` are by the file's index, and `meshPlaces` gives the model's. */
export function readClips(
  context: Context,
  tree: NodeTree,
  meshes: readonly (ModelMesh | undefined)[],
  meshPlaces: ReadonlyMap<number, number>,
): ModelClip[] {
  const { file, reading, notes } = context;
  const places: Record<string, ReadonlyMap<number, number> | undefined> = { nodes: tree.places, meshes: meshPlaces };
  return (file.json.animations ?? []).map((animation, clip) => {
    const channels: ModelChannel[] = [];
    const pointers: ModelPointerChannel[] = [];
    animation.channels.forEach(({ target }, index) => {
      const { pointer } = (target.extensions?.[pointerName] ?? {}) as { pointer?: string };
      // A pointer to a node's transform or weights is a channel like any other.
      const { list, index: member, rest } = splitPointer(pointer ?? `/nodes/${target.node}/${target.path}`) ?? {};
      const node = list === 'nodes' ? tree.places.get(member ?? -1) : undefined;
      const isPlain = list === 'nodes' && /^(translation|rotation|scale|weights)$/.test(rest ?? '');
      const targets = meshes[tree.nodes[node ?? -1]?.mesh ?? -1]?.parts[0]?.geometry.targets?.length;
      const path = rest as ModelChannel['path'];
      const size = isPlain && node !== undefined && { translation: 3, rotation: 4, scale: 3, weights: targets }[path];
      const members = list && (file.json as unknown as Record<string, unknown[] | undefined>)[list];
      if (size) {
        const { extras, extensions } = (target.extensions?.[pointerName] ?? {}) as Property;
        if (extras !== undefined || extensions) {
          context.lost.add(`the pointer "${pointer}" becomes a plain channel, without the extras of its extension.`);
        }
        channels.push({ node, path, ...readKeys(context, clip, index, path, size) });
      } else if (typeof pointer === 'string' && !isPlain && (!list || members?.[member ?? -1])) {
        const moved = movePointer(pointer, (list, member) => places[list]?.get(member));
        pointers.push({ pointer: moved, ...readKeys(context, clip, index, pointer) });
      } else {
        const subject = `channel ${index} of the animation ${animation.name ? JSON.stringify(animation.name) : clip}`;
        reading.warn(`${subject} moves "${pointer ?? target.path}" of nothing that has it, and is left out.`);
      }
    });
    const duration = [...channels, ...pointers].reduce((most, { times }) => Math.max(most, times[times.length - 1]), 0);
    return {
      name: animation.name ?? '',
      duration,
      channels,
      ...(pointers.length > 0 && { pointers }),
      ...notes.of(animation),
    };
  });
}

/** Without a `size`, any number of values may make a key. */
function readKeys(
  { file, accessors, notes }: Context,
  clip: number,
  index: number,
  what: string,
  size?: number,
): ModelKeys {
  const { channels, samplers } = (file.json.animations as GLTF.IAnimation[])[clip];
  const channel = channels[index];
  const sampler = samplers[channel.sampler];
  const fail = (reason: string): never => file.fail(['animations', clip, 'channels', index], reason);
  const interpolation =
    keyOf(interpolations, sampler.interpolation ?? 'LINEAR') ?? fail('has an unknown interpolation.');
  const [times, values] = [sampler.input, sampler.output].map((each) => toFloats(accessors.get(each)));
  const slots = times.length * (interpolation === 'cubic' ? 3 : 1);
  const needed = slots * (size ?? (Math.round(values.length / slots) || 1));
  if (values.length !== needed || !needed) {
    fail(`has ${values.length} numbers for ${times.length} keys of ${what}, which need ${needed}.`);
  }
  if (!times.every((time, key) => Number.isFinite(time) && (key === 0 || time >= times[key - 1]))) {
    fail('has times that do not rise.');
  }
  const pieces = {
    target: notes.piece(channel.target, [pointerName]),
    sampler: notes.piece(sampler),
    input: notes.piece(accessors.source(sampler.input)),
    output: notes.piece(accessors.source(sampler.output)),
  };
  return { interpolation, times, values, ...notes.of(channel, [], pieces) };
}
