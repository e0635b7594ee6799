import type { Pass, PassOptions, Rectangle } from '@biprism/device';
import type { Camera } from '../graph/camera.js';
import type { Scene } from '../graph/scene.js';
import type { RenderTarget } from '../resources/render-target.js';

/** One scene, seen by one camera, drawn to one place. */
export interface ScenePass {
  readonly scene: Scene;
  /** Without one, world space is clip space. */
  readonly camera?: Camera;
  /** Default: the canvas. */
  readonly target?: RenderTarget;
  /** x, y, width and height as shares of the target, from its bottom-left. Default `[0, 0, 1, 1]`. */
  readonly viewport?: Rectangle;
  /** Bits: only meshes whose `layers` have one of them are drawn. Default: all. */
  readonly layers?: number;
  /** What is cleared first, over the whole target. Default: `all` for a frame's first pass there, then `depth`. */
  readonly clear?: 'all' | 'depth' | 'none';
  /** The depth that clearing leaves, from 0 to 1. Default 1. */
  readonly clearDepth?: number;
  /** `false` draws back to front over what is there, without testing or writing depth. */
  readonly depthTest?: boolean;
  /** Draws the meshes and levels of detail that the pass before chose, which must be of the same scene. */
  readonly reuseCulling?: boolean;
  /** Called after the scene's meshes, to add draws with pipelines and vertices from `renderer.device`. */
  readonly draw?: (pass: Pass) => void;
  /** For the profiler. */
  readonly name?: string;
}

/** Switches for finding faults and for measuring. Each may change between frames, and only `instancing` changes a pixel. */
export interface Optimizations {
  /** Meshes that differ only in their transforms and numbers share a draw. Without it, programs run as written. */
  instancing: boolean;
  /** Meshes outside the view are not drawn. */
  frustumCulling: boolean;
  /** Culling asks a tree of boxes, rather than every mesh. */
  spatialIndex: boolean;
  /** Small geometries of one vertex format share buffers. */
  sharedBuffers: boolean;
  /** Only the instances that changed are sent to the GPU. */
  partialUploads: boolean;
}

/** Running totals over all passes. Subtract two readings to get a frame's. */
export interface SceneStatistics {
  /** The shown meshes in the passes' layers. */
  meshes: number;
  /** Those of them that were not drawn. */
  culled: number;
  /** The instances whose records were written for the GPU. */
  writtenInstances: number;
}

/** @internal How the profiler wraps a frame and its passes. */
export interface Probe {
  frame(run: () => void): void;
  pass(name: string, options: PassOptions, run: (options: PassOptions) => void): void;
}
