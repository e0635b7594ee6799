import { fail } from '@biprism/device/backend';
import { box3 } from '@biprism/math';
import type { Model } from '@biprism/mesh';
import { limitWeights } from '@biprism/mesh/internal';
import { loadModel, type LoadOptions } from '@biprism/mesh/load';
import { prepareParts, type ModelNodeOptions } from '../loading/model-parts.js';
import { BindPose } from './bind-pose.js';
import { checkIsModel, checkModel } from './check-model.js';
import { Clip, type AnimationClip, type Outline } from './clip.js';
import { diagonal, Hull } from './hull.js';
import { withMorphedNormals } from './morph-normals.js';
import { writePalette } from './palette.js';
import { Rig, type RigPart } from './rig.js';

/** What `createAnimatedModel` takes. */
export interface AnimatedModelOptions extends ModelNodeOptions {
  /** Bakes each clip to joint matrices at this many frames a second, which all entities share. Default: none is baked. */
  readonly bakeRate?: number;
}

/** What `loadAnimatedModel` takes: that too, and the reader's options, such as `onProgress`. */
export interface LoadAnimatedModelOptions extends AnimatedModelOptions, LoadOptions {}

const fastestBake = 1000;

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
  /** @internal The deformed parts that share their bounds: those of one node, and in one space. */
  readonly outlines: readonly (Outline & { readonly parts: readonly RigPart[] })[];

  /** @internal */
  constructor(rig: Rig, bakeRate: number | undefined) {
    this.source = rig.model;
    this.rig = rig;
    this.bindPose = new BindPose(rig);
    const channels = rig.model.clips.flatMap((clip) => clip.channels);
    this.movedNodes = new Set(channels.filter(({ path }) => path !== 'weights').map(({ node }) => node));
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

/**
 * Readies a model's skins, morph targets and clips. Make an `AnimatedNode` of it for each entity.
 *
 * @example
 * const walker = await createAnimatedModel(model, { material, bakeRate: 30 });
 * scene.add(new AnimatedNode(walker)).play('Walk');
 */
export async function createAnimatedModel(model: Model, options: AnimatedModelOptions = {}): Promise<AnimatedModel> {
  const { bakeRate } = options;
  if (bakeRate !== undefined && !(typeof bakeRate === 'number' && bakeRate > 0 && bakeRate <= fastestBake)) {
    fail('option/range', 'Animated model', `bakeRate takes frames a second up to ${fastestBake}, not ${bakeRate}.`);
  }
  checkIsModel(model);
  const limited = limitWeights(model);
  checkModel(limited);
  for (const warning of limited.warnings.slice(model.warnings.length)) console.warn(warning);
  const parts = await prepareParts(limited, options);
  for (const [part, { data, material }] of parts) {
    if (data !== part.geometry) parts.set(part, { data: withMorphedNormals(data), material });
  }
  return new AnimatedModel(new Rig(limited, parts), bakeRate);
}

/**
 * Loads a model from a URL or from files, and readies it as `createAnimatedModel` does.
 *
 * @example
 * const fox = await loadAnimatedModel('fox.glb', { signal, onProgress });
 */
export async function loadAnimatedModel(
  source: string | URL | Blob | ArrayLike<File>,
  { material, bakeRate, ...options }: LoadAnimatedModelOptions = {},
): Promise<AnimatedModel> {
  return createAnimatedModel(await loadModel(source, options), { material, bakeRate, signal: options.signal });
}
