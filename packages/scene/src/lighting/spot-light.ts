import type { ReadonlyVec3 } from 'gl-matrix';
import { attachExtension } from '../extension.js';
import { PointLight, type PointLightOptions } from '../materials/lights.js';
import { refuse } from './light-block.js';
import { lighting } from './lighting.js';

/** What a `SpotLight` takes. */
export interface SpotLightOptions extends PointLightOptions {
  /** A point to shine at from `position`, once. Default: the origin, unless there is a `rotation`. */
  readonly target?: ReadonlyVec3;
  /** From its axis to the edge of its light, in radians up to π/2. Default π/4. */
  readonly angle?: number;
  /** To where it starts to fade. Default: three quarters of `angle`. */
  readonly innerAngle?: number;
}

/**
 * A point light that shines in a cone along the node's −z axis.
 *
 * @example
 * scene.add(new SpotLight({ position: [0, 4, 2], intensity: 20, angle: 0.4, shadow: new Shadow() }));
 */
export class SpotLight extends PointLight {
  angle: number;
  innerAngle: number | undefined;

  constructor(options: SpotLightOptions = {}) {
    super(options);
    this.angle = options.angle ?? Math.PI / 4;
    this.innerAngle = options.innerAngle;
    if (options.target || !options.rotation) this.lookAt(options.target ?? [0, 0, 0]);
    attachExtension(this, lighting);
  }

  /** @internal */
  cone(): readonly [number, number] {
    const { angle, innerAngle = 0.75 * angle } = this;
    if (!(angle > 0 && angle <= Math.PI / 2 + 1e-6 && innerAngle >= 0 && innerAngle <= angle))
      refuse(this, `it needs 0 ≤ innerAngle ≤ angle ≤ π/2, in radians, but they are ${innerAngle} and ${angle}.`);
    return [Math.cos(innerAngle), Math.cos(angle)];
  }
}
