import { fail } from '@biprism/device/backend';
import type { Member } from '../batching/batch.js';
import { grown } from '../batching/grown.js';
import type { Mesh } from '../graph/mesh.js';
import { recordLength, worldAt } from '../graph/transform-store.js';
import type { Level, Technique } from '../render/technique.js';
import type { View } from '../render/view.js';
import { Material } from '../resources/material.js';
import { dither } from './dither.js';
import { ViewStates } from './view-states.js';

/** What a `LevelOfDetail` takes. */
export interface LevelOfDetailOptions {
  /** The error that may show on screen, in pixels. Default 1. */
  readonly pixelError?: number;
  /** The share by which a coarser level must beat that before it is taken, so that nothing flickers. Default 0.2. */
  readonly hysteresis?: number;
  /** Seconds for which the old and the new level are dithered together. Default 0. */
  readonly fade?: number;
}

/** A cheaper material, and the size of the detail that it leaves out, in the geometry's units. */
export interface MaterialLevel {
  readonly material: Material;
  readonly error: number;
}

const maxLevels = 8;

/** The numbers that are kept for each mesh. */
const arrivalAt = 0;
const frameAt = 1;
const levelAt = 2;
const previousAt = 3;
const sinceAt = 4;
const stateLength = 5;

/**
 * Draws each mesh with the coarsest of its geometry's `lods`, and the cheapest of its materials, whose error is too
 * small to see.
 *
 * @example
 * const detail = scene.use(new LevelOfDetail({ fade: 0.3 }));
 * detail.setMaterials(bumpy, [{ material: smooth, error: 0.02 }]);
 */
export class LevelOfDetail implements Technique {
  enabled = true;
  /** These two may change between frames. */
  pixelError: number;
  hysteresis: number;
  readonly fade: number;
  /** @internal Last, so that it chooses only for what is drawn. */
  readonly rank = 2;
  readonly #materials = new WeakMap<Material, readonly MaterialLevel[]>();
  readonly #states = new ViewStates(() => ({ frame: 1, meshes: new Float64Array(0) }));
  #changes = 0;

  constructor({ pixelError = 1, hysteresis = 0.2, fade = 0 }: LevelOfDetailOptions = {}) {
    if (!(pixelError >= 0 && fade >= 0 && hysteresis >= 0 && hysteresis < 1)) {
      const given = `but they are ${pixelError}, ${fade} and ${hysteresis}`;
      fail('option/range', 'LevelOfDetail', `pixelError and fade must be 0 or more, and hysteresis below 1, ${given}.`);
    }
    this.pixelError = pixelError;
    this.hysteresis = hysteresis;
    this.fade = fade;
  }

  /** Names the materials that stand in for one at a distance. An empty list takes them away. */
  setMaterials(material: Material, cheaper: readonly MaterialLevel[]): this {
    if (!(
      material instanceof Material && cheaper?.every?.((one) => one?.material instanceof Material && one.error >= 0)
    )) {
      fail('option/invalid', 'LevelOfDetail', 'setMaterials takes a material, then a list of { material, error }.');
    }
    this.#materials.set(
      material,
      [...cheaper].sort((a, b) => a.error - b.error),
    );
    this.#changes++;
    return this;
  }

  /** @internal */
  get version(): number {
    return this.enabled ? this.#changes : -1;
  }

  /** @internal */
  levels({ geometry, material }: Mesh): readonly Level[] {
    const lods = geometry.data.lods ?? [];
    const cheaper = this.#materials.get(material) ?? [];
    const errors = [...new Set([...lods, ...cheaper].map(({ error }) => error))].sort((a, b) => a - b);
    if (!this.enabled || errors.length === 0) return [{ material, lod: 0, error: 0 }];
    // Of too many, evenly spaced ones are kept, the coarsest among them.
    const kept = errors.filter((_, i) => (errors.length - 1 - i) % Math.ceil(errors.length / (maxLevels - 1)) === 0);
    return [-1, ...kept].map((error) => ({
      material: cheaper.filter((one) => one.error <= error).pop()?.material ?? material,
      lod: lods.reduce((coarsest, lod, i) => (lod.error <= error ? i + 1 : coarsest), 0),
      error: Math.max(error, 0),
      edit: this.fade > 0 ? dither : undefined,
    }));
  }

  /** @internal */
  select(view: View): void {
    const { list, visible } = view;
    const state = this.#states.get(view);
    state.frame++;
    state.meshes = grown(state.meshes, list.bounds.size * stateLength);
    for (let index = 0; index < list.batches.length; index++) {
      const { traits, ids, members } = list.batches[index];
      if (traits.level !== 1 || !(traits.layers & view.layers)) continue;
      for (let i = 0; i < members.length; i++)
        if (visible[ids[i]]) this.#choose(view, ids[i], state.meshes, state.frame);
    }
  }

  #choose({ list, values, visible }: View, id: number, state: Float64Array, frame: number): void {
    const { projection, view, cameraMatrix, time } = values;
    const { spheres } = list.bounds;
    const m = list.store.data;
    let stretch = 0;
    let distance = 0;
    for (let axis = 0, at = id * recordLength + worldAt; axis < 3; axis++, at += 4) {
      stretch = Math.max(stretch, m[at] ** 2 + m[at + 1] ** 2 + m[at + 2] ** 2);
      distance += (spheres[4 * id + axis] - cameraMatrix[12 + axis]) ** 2;
    }
    // By distance rather than depth, so that turning the camera changes no level.
    const away =
      projection[11] === 0
        ? 1 / Math.sqrt(view[1] ** 2 + view[5] ** 2 + view[9] ** 2)
        : Math.max(0, Math.sqrt(distance) - spheres[4 * id + 3]);
    const pixelsPerUnit = (Math.sqrt(stretch) * Math.abs(projection[5]) * values.resolution[1]) / 2 / away;
    const allowed = this.pixelError / pixelsPerUnit;

    const members = list.members[id]!;
    const at = id * stateLength;
    const known = state[at + arrivalAt] === list.arrivals[id] && state[at + frameAt] === frame - 1;
    const before = known && state[at + levelAt] < members.length ? state[at + levelAt] : -1;
    let level = members.length - 1;
    while (level > 0 && !(members[level].error <= allowed * (before >= 0 && level > before ? 1 - this.hysteresis : 1)))
      level--;

    let progress = (time - state[at + sinceAt]) / this.fade;
    const fading = before >= 0 && progress >= 0 && progress < 1 && state[at + previousAt] < members.length;
    // A fade runs to its end, or a third level would have to show.
    if (fading) level = before;
    else {
      const starts = before >= 0 && level !== before && this.fade > 0 && members.every(canFade);
      state[at + previousAt] = before;
      state[at + sinceAt] = starts ? time : -Infinity;
      progress = starts ? 0 : 1;
    }
    state[at + arrivalAt] = list.arrivals[id];
    state[at + frameAt] = frame;
    state[at + levelAt] = level;

    let fade = 0;
    visible[id] = 1 << level;
    if (progress < 1) {
      const previous = state[at + previousAt];
      const share = Math.min(Math.max(level > previous ? progress : 1 - progress, 1e-4), 1 - 1e-4);
      visible[id] |= 1 << previous;
      fade = Math.max(level, previous) + share;
    }
    if (list.fades[id] === Math.fround(fade)) return;
    list.fades[id] = fade;
    list.restamp(id);
  }
}

const canFade = ({ batch }: Member): boolean => !!batch.traits.shading.instanced;
