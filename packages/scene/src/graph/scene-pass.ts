import type { CompiledProgram, Pass, Rectangle, RenderState } from '@biprism/device';
import type { Material } from '../resources/material.js';
import type { RenderTarget, TargetSlice } from '../resources/render-target.js';
import type { Camera } from './camera.js';
import type { Scene } from './scene.js';

/** One scene, seen by one camera, drawn to one place. */
export interface ScenePass {
  readonly scene: Scene;
  /** Without one, world space is clip space. */
  readonly camera?: Camera;
  /** Default: the canvas. */
  readonly target?: RenderTarget;
  /** Which face, layer and mip level of the target. */
  readonly slice?: TargetSlice;
  /** x, y, width and height as shares of the target, from its bottom-left. Default `[0, 0, 1, 1]`. */
  readonly viewport?: Rectangle;
  /** Bits: only meshes whose `layers` have one of them are drawn. Default: all. */
  readonly layers?: number;
  /** What is cleared first, over the whole target. Default: `all` for a frame's first pass there, then `depth`. */
  readonly clear?: 'all' | 'depth' | 'none';
  /** The colour that clearing leaves. Default: the scene's. */
  readonly background?: ArrayLike<number>;
  /** The depth that clearing leaves, from 0 to 1. Default 1. */
  readonly clearDepth?: number;
  /** `false` draws back to front over what is there, without testing or writing depth. */
  readonly depthTest?: boolean;
  /** Draws the meshes and levels of detail that the pass before chose, which must be of the same scene. */
  readonly reuseCulling?: boolean;
  /** Draws every mesh with this material, in place of its own and its own uniforms. Impostors are left out. */
  readonly material?: Material;
  /** Turns each program into the one to draw with, as `depthOnlyProgram` does. Give the same function each frame. */
  readonly variant?: (program: CompiledProgram) => CompiledProgram;
  /** Wins over each material's, such as a `depthBias` for a shadow map. */
  readonly state?: RenderState;
  /** Called after the scene's meshes, to add draws with pipelines and vertices from `renderer.device`. */
  readonly draw?: (pass: Pass) => void;
  /** For the profiler. */
  readonly name?: string;
}
