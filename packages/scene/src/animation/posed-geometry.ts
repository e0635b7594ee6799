import { describe, fail } from '@biprism/device/backend';
import {
  attachExtension,
  type Extension,
  type GeometryBounds,
  type GeometryCopy,
  type Gpu,
  type View,
} from '../extension.js';
import { Geometry } from '../index.js';
import type { Posed } from '../picking/pick-shape.js';
import type { AnimatedModel } from './animated-model.js';
import type { Playback } from './playback.js';
import { PosedCopy } from './posed-copy.js';
import type { RigPart } from './rig.js';
import { skinnerOf } from './skinner.js';

const skinning: Extension = { beforeDrawing: skinVisible };

/** One part of one entity. Its `data` is the bind pose, and whatever draws it gets the entity's pose. */
export class PosedGeometry extends Geometry implements Posed {
  #bounds: GeometryBounds;

  constructor(
    readonly model: AnimatedModel,
    readonly part: RigPart,
    readonly playback: Playback,
    bounds: GeometryBounds,
  ) {
    super(part.data, { name: part.name });
    this.#bounds = bounds;
    attachExtension(this, skinning);
  }

  override get bounds(): GeometryBounds {
    return this.#bounds;
  }

  get revision(): number {
    return this.playback.revision.count;
  }

  /** Every mesh that draws this is batched again. */
  rebound(bounds: GeometryBounds): void {
    this.#bounds = bounds;
    super.update();
  }

  posedPositions(): Float32Array {
    return this.model.bindPose.positions(this.part, this.playback.palette());
  }

  override update(): never {
    const fix = 'Change the model, and call createAnimatedModel again.';
    return fail(
      'animation/geometry',
      describe('Geometry', this.name),
      `all entities of its model share its vertices. ${fix}`,
    );
  }

  override upload(gpu: Gpu): GeometryCopy {
    const pool = skinnerOf(gpu.device).poolOf(this.model);
    return new PosedCopy(pool, pool.join(this.playback), this.part, gpu);
  }
}

/** Poses what a pass is about to draw. */
function skinVisible(view: View): void {
  const { batches, gpu } = view;
  for (let index = 0; index < batches.length; index++) {
    const { geometry, meshes, level } = batches[index];
    for (let i = 0; geometry instanceof PosedGeometry && i < meshes.length; i++) {
      if (!view.isDrawn(meshes[i], level)) continue;
      const { pool, claim } = gpu.get(geometry) as PosedCopy;
      pool.see(geometry.playback, claim);
      break;
    }
  }
  skinnerOf(gpu.device).run();
}
