import { fail } from '@biprism/device/backend';
import type { Model, ModelChannel } from '@biprism/mesh';
import { isSkinned } from './rig.js';

const quoted = (name: string | undefined, index: number): string => (name ? JSON.stringify(name) : `${index}`);
export const refuse = (cause: string): never => fail('animation/model', 'Animated model', cause);

export function checkIsModel(model: Model): void {
  if ([model?.nodes, model?.meshes, model?.skins, model?.clips, model?.warnings].every(Array.isArray)) return;
  refuse('it needs a model, such as loadModel() from @biprism/mesh/load gives. For a URL, use loadAnimatedModel.');
}

/** The readers check all this, but a model may also be made in code. */
export function checkModel(model: Model): void {
  const { nodes, meshes, skins, clips } = model;
  skins.forEach(({ name, joints, inverseBindMatrices }, index) => {
    const stray = joints.find((node) => !nodes[node]);
    if (stray !== undefined) refuse(`skin ${quoted(name, index)} names node ${stray}, of ${nodes.length}.`);
    if (!(inverseBindMatrices?.length >= 16 * joints.length)) {
      refuse(`skin ${quoted(name, index)} needs inverseBindMatrices with 16 numbers for each of its joints.`);
    }
  });
  nodes.forEach(({ name, parent, mesh, skin }, index) => {
    const subject = `node ${quoted(name, index)}`;
    if (parent !== undefined && !(nodes[parent] && parent < index)) {
      refuse(`${subject} has the parent ${parent}. Put each parent before its children.`);
    }
    if (mesh !== undefined && !meshes[mesh]) refuse(`${subject} names mesh ${mesh}, of ${meshes.length}.`);
    if (mesh === undefined || skin === undefined) return;
    const count = skins[skin]?.joints.length ?? refuse(`${subject} names skin ${skin}, of ${skins.length}.`);
    for (const { geometry } of meshes[mesh].parts) {
      const stray = isSkinned(geometry) ? geometry.attributes.joints.data.find((joint) => joint >= count) : undefined;
      if (stray !== undefined) refuse(`the mesh of ${subject} names joint ${stray}, but its skin has ${count}.`);
    }
  });
  clips.forEach(({ name, duration, channels }, clip) => {
    if (!(duration >= 0 && duration < Infinity)) refuse(`clip ${quoted(name, clip)} lasts ${duration} seconds.`);
    channels.forEach((channel, index) => {
      const problem = problemOf(model, channel);
      if (problem) refuse(`channel ${index} of clip ${quoted(name, clip)} ${problem}.`);
    });
  });
}

function problemOf({ nodes, meshes }: Model, channel: ModelChannel): string | undefined {
  const { node, path, interpolation, times, values } = channel;
  if (!nodes[node]) return `names node ${node}, of ${nodes.length}`;
  const weights = meshes[nodes[node].mesh ?? -1]?.parts[0]?.geometry.targets?.length;
  const size = { translation: 3, rotation: 4, scale: 3, weights }[path];
  if (!size) return `moves "${path}", which its node does not have`;
  const perKey = { step: 1, linear: 1, cubic: 3 }[interpolation];
  if (!perKey) return `has the interpolation "${interpolation}". Use "step", "linear" or "cubic"`;
  const needed = times.length * size * perKey;
  if (values.length !== needed || !needed) return `has ${values.length} numbers for ${times.length} keys of ${path}`;
  if (!times.every((time, key) => time >= (times[key - 1] ?? -Infinity))) return 'has times that do not rise';
  return values.every(Number.isFinite) ? undefined : 'holds NaN or infinity';
}
