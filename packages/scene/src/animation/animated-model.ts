import { box3 } from '@biprism/math';
import type { Model } from '@biprism/mesh';
import { poseOf, shownNodes } from '@biprism/mesh/internal';
import type { ModelLights } from '../loading/model-parts.js';
import { BindPose } from './bind-pose.js';
import { Clip, type AnimationClip, type Outline } from './clip.js';
import { diagonal, Hull } from './hull.js';
import { writePalette } from './palette.js';
import type { Rig, RigPart } from './rig.js';

/**
 * What the entities of a model share: its vertices, weights, materials and clips. It belongs to no scene or renderer.
 *
 * @example
 * const fox = await loadAnimatedModel('fox.glb');
 * console.log(fox.clips.map(({ name, duration }) => `${name}: ${duration} s`));
 */
export class AnimatedModel {
  /** The model's data, with four weights a vertex, and its `warnings`. */
  readonly source: Model;
  readonly clips: readonly AnimationClip[];
  /** @internal */
  readonly rig: Rig;
  /** @internal */
  readonly bindPose: BindPose;
  /** @internal */
  readonly playable: readonly Clip[];
  /** @internal The nodes whose transform some clip changes. */
  readonly movedNodes: ReadonlySet<number>;
  /** @internal What the clips' pointers change. */
  readonly pointers: ReadonlySet<string>;
  /** @internal By node, whether it is shown at rest. */
  readonly shown: readonly boolean[];
  /** @internal The nodes that have a camera, each with its matrix at rest. */
  readonly cameras: ReadonlyMap<number, readonly number[]>;
  /** @internal */
  readonly lights: ModelLights | undefined;
  /** @internal The deformed parts that share their bounds: those of one node, and in one space. */
  readonly outlines: readonly (Outline & { readonly parts: readonly RigPart[] })[];

  /** @internal */
  constructor(rig: Rig, cameras: readonly number[], lights: ModelLights | undefined, bakeRate: number | undefined) {
    this.lights = lights;
    this.source = rig.model;
    this.rig = rig;
    this.bindPose = new BindPose(rig);
    const channels = rig.model.clips.flatMap((clip) => clip.channels);
    this.movedNodes = new Set(channels.filter(({ path }) => path !== 'weights').map(({ node }) => node));
    this.pointers = new Set(rig.model.clips.flatMap(({ pointers = [] }) => pointers.map(({ pointer }) => pointer)));
    this.shown = shownNodes(rig.model, rig.scene);
    const matrices = cameras.length > 0 ? poseOf(rig.model).matrices : [];
    this.cameras = new Map(cameras.map((node) => [node, matrices[node]]));
    const groups = new Map<string, RigPart[]>();
    for (const part of this.bindPose.ranges.keys()) {
      const key = `${part.node} ${part.firstJoint}`;
      groups.set(key, [...(groups.get(key) ?? []), part]);
    }
    const atRest = new Float32Array(rig.paletteLength);
    writePalette(atRest, 0, rig, rig.rest);
    const body = box3.create();
    const hulls = [...groups.values()].map((parts) => ({ parts, hull: new Hull(this.bindPose, parts) }));
    for (const { parts, hull } of hulls) {
      if (parts[0].firstJoint) box3.union(body, body, hull.measure(box3.create(), atRest));
    }
    this.outlines = hulls.map((each) => ({ ...each, size: each.parts[0].firstJoint ? diagonal(body) : 0 }));
    this.playable = rig.model.clips.map((clip, index) => new Clip(rig, this.outlines, clip, index, bakeRate));
    this.clips = Object.freeze(this.playable.map(({ info }) => info));
  }
}
