import type { Accessor, Root } from '@gltf-transform/core';
import type { ModelChannel, ModelClip, ModelMesh, ModelSkin } from '../../model.js';
import { toFloats } from '../../vertex/attribute.js';
import type { GltfFile } from './container.js';
import { attributeOf } from './meshes.js';
import { interpolations, keyOf } from './names.js';
import type { NodeTree } from './nodes.js';

export function readSkin(file: GltfFile, root: Root, index: number, { places }: NodeTree): ModelSkin {
  const skin = root.listSkins()[index];
  const joints = (file.json.skins?.[index].joints ?? []).map((joint) => places.get(joint) as number);
  const given = skin.getInverseBindMatrices();
  if (joints.length === 0) file.fail(['skins', index, 'joints'], 'is empty.');
  if (given && (given.getType() !== 'MAT4' || given.getCount() < joints.length)) {
    file.fail(['skins', index, 'inverseBindMatrices'], `must be ${joints.length} matrices, one for each joint.`);
  }
  const inverseBindMatrices = given
    ? toFloats(attributeOf(given)).slice(0, joints.length * 16)
    : new Float32Array(joints.length * 16).map((_, at) => ((at & 15) % 5 ? 0 : 1));
  return { name: skin.getName(), joints, inverseBindMatrices };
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

export function readClips(file: GltfFile, root: Root, tree: NodeTree, meshes: readonly ModelMesh[]): ModelClip[] {
  return root.listAnimations().map((animation, clip) => {
    let duration = 0;
    const channels = animation.listChannels().flatMap((channel, index): ModelChannel[] => {
      const fail = (reason: string): never => file.fail(['animations', clip, 'channels', index], reason);
      const node = tree.places.get(file.json.animations?.[clip].channels[index].target.node ?? -1);
      const path = channel.getTargetPath();
      const sampler = channel.getSampler();
      if (node === undefined || !path || !sampler) return [];
      const targets = meshes[tree.nodes[node].mesh ?? -1]?.parts[0]?.geometry.targets?.length;
      const size = { translation: 3, rotation: 4, scale: 3, weights: targets }[path];
      if (!size) return [];
      const interpolation = keyOf(interpolations, sampler.getInterpolation()) ?? fail('has an unknown interpolation.');
      const [times, values] = [sampler.getInput(), sampler.getOutput()].map((each) =>
        toFloats(attributeOf(each as Accessor)),
      );
      const needed = times.length * size * (interpolation === 'cubic' ? 3 : 1);
      if (values.length !== needed || needed === 0) {
        fail(`has ${values.length} numbers for ${times.length} keys of ${path}, which need ${needed}.`);
      }
      if (!times.every((time, key) => Number.isFinite(time) && (key === 0 || time >= times[key - 1]))) {
        fail('has times that do not rise.');
      }
      duration = Math.max(duration, times[times.length - 1]);
      return [{ node, path, interpolation, times, values }];
    });
    return { name: animation.getName(), duration, channels };
  });
}
