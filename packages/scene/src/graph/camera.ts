import { mat4, type ReadonlyVec3 } from 'gl-matrix';
import { SceneNode, type NodeOptions } from './scene-node.js';

/** What every camera takes. */
export interface CameraOptions extends NodeOptions {
  /** A point to look at from `position`, once. */
  readonly target?: ReadonlyVec3;
  /** The distance to the near plane. Default 0.1. */
  readonly near?: number;
  /** The distance to the far plane. Default 1000. */
  readonly far?: number;
  /** Width over height. Default: that of whatever the camera draws to. */
  readonly aspect?: number;
}

/** What a `PerspectiveCamera` takes. */
export interface PerspectiveCameraOptions extends CameraOptions {
  /** The vertical field of view in radians. Default π/4. */
  readonly fov?: number;
}

/** What an `OrthographicCamera` takes. */
export interface OrthographicCameraOptions extends CameraOptions {
  /** The height of the view in world units. Default 2. */
  readonly height?: number;
}

/**
 * A node that looks along its −z axis. It need not be in the scene. Extend it for a projection of your own.
 *
 * @example
 * class WindowCamera extends Camera {
 *   getProjectionMatrix(out: mat4, aspect: number): mat4 {
 *     return mat4.frustum(out, 0, aspect, 0, 1, this.near, this.far);
 *   }
 * }
 */
export abstract class Camera extends SceneNode {
  near: number;
  far: number;
  /** Width over height, where it should not follow what the camera draws to. */
  aspect: number | undefined;

  constructor(options: CameraOptions = {}) {
    super(options);
    this.near = options.near ?? 0.1;
    this.far = options.far ?? 1000;
    this.aspect = options.aspect;
    if (options.target) this.lookAt(options.target);
  }

  /** The matrix from view space to OpenGL's clip space, for a target whose width over height is `aspect`. */
  abstract getProjectionMatrix(out: mat4, aspect: number): mat4;

  /** The matrix from world space to view space. */
  getViewMatrix(out: mat4 = new Float64Array(16)): mat4 {
    return mat4.invert(out, this.getWorldMatrix(out)) ?? this.fail('it, or a node above it, has a scale of 0.');
  }

  /** @internal */
  override get [Symbol.toStringTag](): string {
    return 'Camera';
  }
}

/**
 * A camera in which far things are small. `far` may be `Infinity`.
 *
 * @example
 * const camera = new PerspectiveCamera({ position: [0, 2, 5], target: [0, 0, 0] });
 */
export class PerspectiveCamera extends Camera {
  /** The vertical field of view in radians. */
  fov: number;

  constructor(options: PerspectiveCameraOptions = {}) {
    super(options);
    this.fov = options.fov ?? Math.PI / 4;
  }

  getProjectionMatrix(out: mat4, aspect: number): mat4 {
    const { fov, near, far } = this;
    if (!(fov > 0 && fov < Math.PI)) this.fail(`fov is in radians, between 0 and π, not ${fov}.`);
    if (!(near > 0 && far > near)) this.fail(`it needs 0 < near < far, but near is ${near} and far is ${far}.`);
    return mat4.perspective(out, fov, this.aspect ?? aspect, near, far);
  }
}

/**
 * A camera with parallel rays. Its view is `height` units high, and as wide as the aspect makes it.
 *
 * @example
 * const map = new OrthographicCamera({ height: 50, position: [0, 100, 0], target: [0, 0, 0] });
 */
export class OrthographicCamera extends Camera {
  /** The height of the view in world units. */
  height: number;

  constructor(options: OrthographicCameraOptions = {}) {
    super(options);
    this.height = options.height ?? 2;
  }

  getProjectionMatrix(out: mat4, aspect: number): mat4 {
    const { height, near, far } = this;
    if (!(height > 0)) this.fail(`its height must be above 0, not ${height}.`);
    if (!(far > near && far - near < Infinity)) {
      this.fail(`it needs a finite near < far, but near is ${near} and far is ${far}.`);
    }
    const right = (height / 2) * (this.aspect ?? aspect);
    return mat4.ortho(out, -right, right, -height / 2, height / 2, near, far);
  }
}
