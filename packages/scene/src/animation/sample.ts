import type { ModelChannel, ModelPointerChannel } from '@biprism/mesh';
import { nodeTargetOf, trackAt, turnToward, type Track } from '@biprism/mesh/internal';
import { nodeLength, pathOffsets, type Rig } from './rig.js';

export { keyAt, sampleTracks } from '@biprism/mesh/internal';

export function trackOf(rig: Rig, channel: ModelChannel): Track {
  const { node, path } = channel;
  const at = path === 'weights' ? rig.weightsAt + rig.firstWeights[node] : node * nodeLength + pathOffsets[path];
  return trackAt(at, channel);
}

/** For a pointer to one morph weight that is there. */
export function weightTrackOf(rig: Rig, channel: ModelPointerChannel): Track | undefined {
  const { node = 0, weight = Infinity } = nodeTargetOf(channel.pointer) ?? {};
  const place = rig.firstWeights[node] + weight;
  if (!(place < rig.firstWeights[node + 1])) return undefined;
  return { ...trackAt(rig.weightsAt + place, { ...channel, node, path: 'weights' }), size: 1 };
}

/** Moves a pose a share of the way to another. */
export function blendPoses(rig: Rig, pose: Float64Array, other: Float64Array, share: number): void {
  for (let at = 0; at < pose.length; at++) {
    if (at < rig.weightsAt && at % nodeLength === pathOffsets.rotation) {
      turnToward(pose, at, other, at, share);
      at += 3;
    } else pose[at] += share * (other[at] - pose[at]);
  }
}
