import type { Pass } from '@biprism/device';
import type { FragmentEdit } from '../batching/instance-program.js';
import type { Mesh } from '../graph/mesh.js';
import type { Material } from '../resources/material.js';
import type { View } from './view.js';

/** @internal One way to draw a mesh. */
export interface Level {
  readonly material: Material;
  /** 0 for the geometry's own commands, else one of its `lods`, from 1. */
  readonly lod: number;
  /** How far it strays from the finest, in the geometry's units. */
  readonly error: number;
  readonly edit?: FragmentEdit;
}

/**
 * A way to draw less that a scene can `use`: `LevelOfDetail`, `Cells` or `OcclusionCulling`. A page ships only
 * those that it imports.
 *
 * @example
 * scene.use(new LevelOfDetail()).enabled = false;
 */
export interface Technique {
  /** False switches it off. */
  enabled: boolean;
  /** @internal Lower ones run first. */
  readonly rank: number;
  /** @internal Grows when `levels` would answer differently. */
  readonly version?: number;
  /** @internal Up to eight, the finest first. */
  levels?(mesh: Mesh): readonly Level[];
  /** @internal Changes `view.visible`. */
  select(view: View): void;
  /** @internal Called once the solid meshes that start a pass are drawn. */
  afterSolids?(pass: Pass, view: View): void;
}
