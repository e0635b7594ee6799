import { fail } from '@biprism/device/backend';
import type { GeometryCopy } from '../gpu/placement.js';
import type { Posed } from '../picking/pick-shape.js';
import type { Painter } from '../render/painter.js';
import { Geometry, type GeometryBounds } from '../resources/geometry.js';
import type { AnimatedModel } from './animated-model.js';
import type { Playback } from './playback.js';
import { PosedCopy } from './posed-copy.js';
import type { RigPart } from './rig.js';
import { skinnerOf } from './skinner.js';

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
  }

  override get bounds(): GeometryBounds {
    return this.#bounds;
  }

  get revision(): number {
    return this.playback.revision.count;
  }

  /** Every mesh that draws this is filed again. */
  rebound(bounds: GeometryBounds): void {
    this.#bounds = bounds;
    super.update();
  }

  posedPositions(): Float32Array {
    return this.model.bindPose.positions(this.part, this.playback.palette());
  }

  override update(): never {
    const fix = 'Change the model, and call createAnimatedModel again.';
    return fail('animation/geometry', this.subject, `all entities of its model share its vertices. ${fix}`);
  }

  override upload({ device }: Painter): GeometryCopy {
    const pool = skinnerOf(device).poolOf(this.model);
    return new PosedCopy(pool, pool.join(this.playback), this.part, this.contents);
  }
}
