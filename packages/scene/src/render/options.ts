import type { PassOptions } from '@biprism/device';

/** Switches for finding faults and for measuring. Each may change between frames, and only `instancing` changes a pixel. */
export interface Optimizations {
  /** Meshes that differ only in their transforms and numbers share a draw. Without it, programs run as written. */
  instancing: boolean;
  /** Meshes outside the view are not drawn. */
  frustumCulling: boolean;
  /** Culling asks a tree of boxes about the meshes that keep still, rather than each of them. */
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

/** Wraps each frame and each pass of a renderer, as the profiler does. It must call `run`. */
export interface Probe {
  frame(run: () => void): void;
  pass(name: string, options: PassOptions, run: (options: PassOptions) => void): void;
}
