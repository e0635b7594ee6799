import type { ReadonlyVec3 } from 'gl-matrix';
import { attachExtension } from '../extension.js';
import { SceneNode, type NodeOptions } from '../index.js';
import { offsets, refuse } from './light-block.js';
import { lighting } from './lighting.js';

/** What a `Fog` takes. */
export interface FogOptions extends NodeOptions {
  /** Linear red, green and blue. Default 0.5 grey. */
  readonly color?: ReadonlyVec3;
  /** Over a distance of 1 / density, it takes 63% of the light. Default 0.05. */
  readonly density?: number;
  /** The distance from the camera at which it begins. Default 0. */
  readonly start?: number;
}

/**
 * Fades what is far away into a colour, while it is in the scene and visible.
 *
 * @example
 * scene.add(new Fog({ color: srgb('#bcd'), density: 0.02 }));
 */
export class Fog extends SceneNode {
  color: ReadonlyVec3;
  density: number;
  start: number;

  constructor(options: FogOptions = {}) {
    super(options);
    this.color = options.color ?? [0.5, 0.5, 0.5];
    this.density = options.density ?? 0.05;
    this.start = options.start ?? 0;
    attachExtension(this, lighting);
  }

  /** @internal */
  fill(block: Float32Array): void {
    const values = [this.color[0], this.color[1], this.color[2], this.density, this.start];
    if (!values.every((value) => Number.isFinite(value) && value >= 0))
      refuse(this, `color takes 3 numbers, and density and start one each, all 0 or more, not ${values.join(', ')}.`);
    block.set(values, offsets.fog);
  }

  /** @internal */
  override get [Symbol.toStringTag](): string {
    return 'Fog';
  }
}
