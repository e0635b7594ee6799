import { box3, type ReadonlyBox3 } from '@biprism/math';
import type { GeometryBounds } from '../extension.js';
import type { AnimatedModel } from './animated-model.js';
import { boundsOf, diagonal } from './hull.js';
import type { Playback } from './playback.js';
import { PosedGeometry } from './posed-geometry.js';
import type { RigPart } from './rig.js';

/** Room to move, for a pose that no clip foretells. */
const slack = 0.1;
const measured = /* @__PURE__ */ box3.create();

function suits({ center, extent, radius }: GeometryBounds, box: ReadonlyBox3, size: number): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (box.min[axis] < center[axis] - extent[axis] || box.max[axis] > center[axis] + extent[axis]) return false;
  }
  return radius <= Math.max(size, diagonal(box));
}

/** An entity's deformed geometries, with bounds that follow its pose and yet seldom change. */
export class EntityGeometries {
  readonly byPart = new Map<RigPart, PosedGeometry>();
  /** By the model's outline. */
  readonly #groups: PosedGeometry[][];

  constructor(
    private readonly model: AnimatedModel,
    private readonly playback: Playback,
  ) {
    const palette = playback.palette();
    this.#groups = model.outlines.map(({ hull, parts }) => {
      const bounds = boundsOf(hull.measure(measured, palette), slack);
      for (const part of parts) this.byPart.set(part, new PosedGeometry(model, part, playback, bounds));
      return parts.map((part) => this.byPart.get(part)!);
    });
  }

  follow(): void {
    const { playback } = this;
    const known = playback.soleClip?.bounds;
    let palette: Float32Array | undefined;
    for (let index = 0; index < this.#groups.length; index++) {
      const geometries = this.#groups[index];
      let bounds = known?.[index].at(playback.top.time);
      if (!bounds) {
        const { hull, size } = this.model.outlines[index];
        hull.measure(measured, (palette ??= playback.palette()));
        if (suits(geometries[0].bounds, measured, size)) continue;
        bounds = boundsOf(measured, slack);
      }
      if (bounds !== geometries[0].bounds) for (const geometry of geometries) geometry.rebound(bounds);
    }
  }
}
