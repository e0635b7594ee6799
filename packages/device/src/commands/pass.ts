import type { Feeding, ProgramTypes } from '../program/program-types.js';
import type { IndexBuffer } from '../resources/index-buffer.js';
import type { RenderTarget } from '../resources/render-target.js';
import type { VertexArray } from '../resources/vertex-array.js';
import type { Primitive } from '../state/primitives.js';
import type { Rectangle } from '../support/rectangle.js';
import type { Uniforms } from '../uniforms/uniforms.js';
import type { Pipeline } from './pipeline.js';

/** The whole target is cleared, whatever the scissor and masks. What is left out is kept. */
export interface ClearOptions {
  /** Red, green, blue and alpha for every attachment; or a list of such, one for each. */
  readonly color?: ArrayLike<number> | readonly (ArrayLike<number> | undefined)[];
  readonly depth?: number;
  readonly stencil?: number;
}

export interface PassOptions {
  /** Default: the canvas, with depth and stencil. */
  readonly target?: RenderTarget;
  readonly clear?: ClearOptions;
  /** Default: the whole target. */
  readonly viewport?: Rectangle;
  readonly scissor?: Rectangle;
  /** `false` saves the copy to the canvas, where a later pass of this frame will make it. */
  readonly present?: boolean;
  /**
   * No later pass is expected to draw over this one, so the GPU need not store multisampled colour, or depth and stencil
   * that are no texture. It applies to a pass that clears all that earlier ones drew. The picture stays.
   */
  readonly discard?: boolean;
  /** Called some frames later with the GPU's milliseconds. Needs the capability `gpu-timer`. */
  readonly onGpuTime?: (milliseconds: number) => void;
}

export interface DrawOptions<Types extends ProgramTypes = ProgramTypes, Fields extends string = string> {
  readonly pipeline: Pipeline<Types>;
  /** Not needed by a program without inputs. */
  readonly vertices?: VertexArray<Fields>;
  readonly indices?: IndexBuffer;
  /** Default: `pipeline.uniforms`. */
  readonly uniforms?: Uniforms;
  /** Default `triangles`. */
  readonly primitive?: Primitive;
  /** The range of vertices, or of indices where there are any. Default: all. */
  readonly first?: number;
  readonly count?: number;
  /**
   * Makes several draws that differ in nothing else, for less than as many calls. Each has four numbers here, in place of
   * those options: `first`, `count`, `firstInstance` and `instances`.
   */
  readonly ranges?: ArrayLike<number>;
  /** How many of them to draw. Default: all. */
  readonly rangeCount?: number;
  /** Added to each index. `gl_VertexID` includes it. */
  readonly baseVertex?: number;
  /** The index that ends a strip, fan or loop. Without it, every index is a vertex. */
  readonly restart?: number;
  /** Default 1. */
  readonly instances?: number;
  /** The first record of the per-instance fields. As in OpenGL, `gl_InstanceID` still starts at 0. */
  readonly firstInstance?: number;
  /** An occlusion query: called some frames later with whether any sample passed the depth and stencil tests. */
  readonly onVisibility?: (visible: boolean) => void;
  /** Default: the pass's. */
  readonly viewport?: Rectangle;
  readonly scissor?: Rectangle;
}

/** Takes draws while the callback of `device.render` runs. */
export interface Pass {
  /** The target's size in pixels. */
  readonly width: number;
  readonly height: number;
  /** Nothing keeps `options`, so one object can serve every draw. */
  draw<Types extends ProgramTypes, Fields extends string>(
    options: DrawOptions<Types, Fields> & NoInfer<Feeding<Types, Fields>>,
  ): void;
}
