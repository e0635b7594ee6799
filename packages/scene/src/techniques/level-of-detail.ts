import { fail } from '@biprism/device/backend';
import { dither, ViewState, type Level, type View } from '../extension.js';
import { Material, type Mesh, type Technique } from '../index.js';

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

/** What is known of one mesh from one camera. */
interface Choice {
  frame: number;
  level: number;
  /** The level that it fades from, and when that began. */
  previous: number;
  since: number;
}

const world = /* @__PURE__ */ new Float64Array(16);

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
  /** @internal */
  readonly name = 'level of detail';
  /** @internal Late, so that it chooses only for what is drawn. */
  readonly order = 10;
  /** @internal */
  levelsVersion = 0;
  readonly #materials = new WeakMap<Material, readonly MaterialLevel[]>();
  /** How far each of a mesh's levels strays from the finest, in the geometry's units. */
  readonly #errors = new WeakMap<Mesh, readonly number[]>();
  readonly #states = new ViewState(() => ({ frame: 1, choices: new WeakMap<Mesh, Choice>() }));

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
    this.levelsVersion++;
    return this;
  }

  /** @internal */
  levels(mesh: Mesh): readonly Level[] {
    const { geometry, material } = mesh;
    const lods = geometry.data.lods ?? [];
    const cheaper = this.#materials.get(material) ?? [];
    const errors = [...new Set([...lods, ...cheaper].map(({ error }) => error))].sort((a, b) => a - b);
    if (errors.length === 0) return [{ material, lod: 0 }];
    // Of too many, evenly spaced ones are kept, the coarsest among them.
    const kept = errors.filter((_, i) => (errors.length - 1 - i) % Math.ceil(errors.length / (maxLevels - 1)) === 0);
    this.#errors.set(mesh, [0, ...kept]);
    return [-1, ...kept].map((error) => ({
      material: cheaper.filter((one) => one.error <= error).pop()?.material ?? material,
      lod: lods.reduce((coarsest, lod, i) => (lod.error <= error ? i + 1 : coarsest), 0),
      fade: this.fade > 0 ? dither : undefined,
    }));
  }

  /** @internal */
  select(view: View): void {
    const { batches } = view;
    const state = this.#states.get(view);
    state.frame++;
    for (let index = 0; index < batches.length; index++) {
      const { level, meshes } = batches[index];
      for (let i = 0; level === 1 && i < meshes.length; i++) {
        const mesh = meshes[i];
        if (!view.isDrawn(mesh)) continue;
        let choice = state.choices.get(mesh);
        if (!choice) state.choices.set(mesh, (choice = { frame: 0, level: 0, previous: 0, since: -Infinity }));
        this.#choose(view, mesh, choice, choice.frame === state.frame - 1);
        choice.frame = state.frame;
      }
    }
  }

  /** @param known The last frame made a choice too. */
  #choose(view: View, mesh: Mesh, choice: Choice, known: boolean): void {
    const errors = this.#errors.get(mesh);
    if (!errors) return;
    const allowed = this.pixelError / pixelsPerUnit(view, mesh);
    const before = known && choice.level < errors.length ? choice.level : -1;
    let level = errors.length - 1;
    while (level > 0 && !(errors[level] <= allowed * (before >= 0 && level > before ? 1 - this.hysteresis : 1)))
      level--;

    const progress = (view.time - choice.since) / this.fade;
    // A fade runs to its end, or a third level would have to show.
    if (before >= 0 && progress >= 0 && progress < 1 && choice.previous < errors.length) {
      view.setLevel(mesh, before, choice.previous, 1 - progress);
    } else {
      choice.level = level;
      choice.previous = before < 0 ? level : before;
      choice.since = view.setLevel(mesh, level, choice.previous, 1) ? view.time : -Infinity;
    }
  }
}

/** How many pixels one unit of a mesh's geometry may cover. */
function pixelsPerUnit(view: View, mesh: Mesh): number {
  const { projectionMatrix: projection, viewMatrix, cameraMatrix } = view;
  const { center, radius } = view.boundsOf(mesh);
  const m = mesh.getWorldMatrix(world);
  let stretch = 0;
  let distance = 0;
  for (let i = 0; i < 3; i++) {
    stretch = Math.max(stretch, m[4 * i] ** 2 + m[4 * i + 1] ** 2 + m[4 * i + 2] ** 2);
    distance +=
      (m[i] * center[0] + m[4 + i] * center[1] + m[8 + i] * center[2] + m[12 + i] - cameraMatrix[12 + i]) ** 2;
  }
  stretch = Math.sqrt(stretch);
  // By distance rather than depth, so that turning the camera changes no level.
  const away =
    projection[11] === 0
      ? 1 / Math.sqrt(viewMatrix[1] ** 2 + viewMatrix[5] ** 2 + viewMatrix[9] ** 2)
      : Math.max(0, Math.sqrt(distance) - (radius < Infinity ? radius * stretch : 0));
  return (stretch * Math.abs(projection[5]) * view.height) / 2 / away;
}
