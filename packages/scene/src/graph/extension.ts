// The one way in which a feature joins a frame. The renderer calls it, but `Scene.use` takes it, so it is declared here.
import type { CompiledProgram, Pass } from '@biprism/device';
import type { ReadonlyMat4 } from 'gl-matrix';
import type { Geometry, GeometryBounds } from '../resources/geometry.js';
import type { Material } from '../resources/material.js';
import type { Gpu } from '../resources/resource.js';
import type { Mesh } from './mesh.js';
import type { SceneNode } from './scene-node.js';
import type { ScenePass } from './scene-pass.js';

/**
 * Hooks into the drawing of a scene, listed in the order in which they are called. Give it to `scene.use`.
 *
 * @example
 * scene.use({ beforeCulling: ({ pass, time }) => pass.scene.uniforms.set('gust', Math.sin(time)) });
 */
export interface Extension {
  /** False switches it off. */
  enabled?: boolean;
  /** It replaces one of the same name that the scene uses already. */
  readonly name?: string;
  /** Lower ones are called first. Default 0. */
  readonly order?: number;
  /** Called once for each device, before the hooks below: at first, after a loss, and on another backend. */
  attach?(gpu: Gpu): void;
  /** More passes, to draw before or after one that the renderer was given. Its view is not culled yet. */
  passesBefore?(pass: ScenePass, view: View): readonly ScenePass[] | undefined;
  passesAfter?(pass: ScenePass, view: View): readonly ScenePass[] | undefined;
  /** The place to set uniforms and to move nodes, which are read after this. */
  beforeCulling?(view: View): void;
  /** Up to eight ways to draw a mesh, the finest first. Only a scene's first extension that has this is asked. */
  levels?(mesh: Mesh): readonly Level[];
  /** Change it when `levels` would answer differently. */
  readonly levelsVersion?: number;
  /** Hides meshes and chooses their levels. A pass that has `reuseCulling` skips it. */
  select?(view: View): void;
  /** What is drawn is settled, and the pass is not open yet: the place for uploads and kernels. */
  beforeDrawing?(view: View): void;
  /** Adds draws to the open pass, once the solid meshes that start it are drawn. */
  afterSolids?(pass: Pass, view: View): void;
}

/**
 * An extension that draws less: `LevelOfDetail`, `Cells` or `OcclusionCulling`. A page ships only those that it imports.
 *
 * @example
 * scene.use(new LevelOfDetail()).enabled = false;
 */
export interface Technique extends Extension {
  enabled: boolean;
}

/** How two levels share a mesh's pixels. `dither` is the only one. */
export interface LevelFade {
  readonly key: string;
}

/** One way to draw a mesh. */
export interface Level {
  readonly material: Material;
  /** 0 for the geometry's own commands, else one of its `lods`, from 1. */
  readonly lod: number;
  /** Lets `view.setLevel` show it together with another. */
  readonly fade?: LevelFade;
}

/** Meshes that are drawn alike, at one of their levels. */
export interface Batch {
  readonly meshes: readonly Mesh[];
  readonly geometry: Geometry;
  readonly program: CompiledProgram;
  readonly layers: number;
  readonly level: number;
  /** They hide what lies behind them and nothing else. */
  readonly solid: boolean;
}

/** What one pass sees. The same object serves many passes, so keep nothing of it. Matrices are in doubles. */
export interface View {
  readonly pass: ScenePass;
  readonly gpu: Gpu;
  /** The renderer's clock. */
  readonly time: number;
  /** Of the viewport, in pixels. */
  readonly width: number;
  readonly height: number;
  readonly cameraMatrix: ReadonlyMat4;
  readonly viewMatrix: ReadonlyMat4;
  readonly projectionMatrix: ReadonlyMat4;
  /** From the world to a clip space that is a pixel wider than the picture all round. */
  readonly cullingMatrix: ReadonlyMat4;
  /** Whether the pass tests depth. */
  readonly depthTest: boolean;
  /** Whether an occlusion query tells what the camera sees. It does not where only part of the pass is drawn, say. */
  readonly canQuery: boolean;
  /** The scene's shown meshes, of all layers, in the order of drawing. */
  readonly batches: readonly Batch[];
  /** Changes when any mesh comes, goes or changes its batch. No two scenes share one. */
  readonly batchesVersion: number;
  /** The shown nodes that an extension is attached to. */
  nodesWith(extension: Extension): Iterable<SceneNode>;
  /** A mesh's bounds in its own space, with its material's margin. The radius is `Infinity` if it is never culled. */
  boundsOf(mesh: Mesh): GeometryBounds;
  /** Grows when a mesh moves, or its geometry, its material or their values change. */
  stampOf(mesh: Mesh): number;
  /** False when a mesh is certainly outside six planes, as `frustum` of `@biprism/math` makes them. */
  intersects(mesh: Mesh, planes: Float64Array): boolean;
  /** From `select` on: whether the pass draws a mesh, at that level or at any. */
  isDrawn(mesh: Mesh, level?: number): boolean;
  /** For `select`. */
  hide(mesh: Mesh): void;
  /**
   * For `select`: draws a mesh at a level. It may leave a `share` of its pixels, from 0 to 1, to an `other` level.
   * Returns whether it does: the levels need a `fade`, and programs that can be instanced.
   */
  setLevel(mesh: Mesh, level: number, other?: number, share?: number): boolean;
}

/** @internal */
export const attachedExtensions = /* @__PURE__ */ new WeakMap<object, Extension>();

/**
 * Has every scene use an extension once it shows a node, or a mesh of a geometry or a material, with no call of `scene.use`.
 * Call it before the node is added, as in its constructor. Each takes one extension.
 */
export function attachExtension(carrier: SceneNode | Geometry | Material, extension: Extension): void {
  attachedExtensions.set(carrier, extension);
}
