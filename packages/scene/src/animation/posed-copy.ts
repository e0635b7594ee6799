import type { Device } from '@biprism/device';
import type { Shading } from '../batching/shading.js';
import type { Command, GeometryCopy, Placement } from '../gpu/placement.js';
import type { VertexSource } from '../gpu/vertex-source.js';
import type { Mesh } from '../graph/mesh.js';
import type { Geometry } from '../resources/geometry.js';
import type { SlotSources } from './part-buffers.js';
import type { PosePool } from './pose-pool.js';
import type { RigPart } from './rig.js';
import type { Seat } from './slots.js';

/** One part of one entity on a device. It owns nothing there but a seat in its model's pool. */
export class PosedCopy implements GeometryCopy {
  readonly device: Device;

  constructor(
    readonly pool: PosePool,
    readonly seat: Seat,
    private readonly part: RigPart,
    public contents: number,
  ) {
    this.device = pool.device;
  }

  place(mesh: Mesh, shading: Shading, sharing: boolean): Placement {
    const buffers = this.pool.buffersOf(this.part);
    const sources = buffers.sourcesFor(mesh, shading);
    return new PosedPlacement(this, this.contents, sources, buffers.levels, !!this.part.data.clockwise, sharing);
  }

  /** Only its bounds ever change. */
  refill({ contents }: Geometry): true {
    this.contents = contents;
    return true;
  }

  dispose(): void {
    this.contents = -1;
    this.pool.leave(this.seat);
  }
}

class PosedPlacement implements Placement {
  constructor(
    readonly copy: PosedCopy,
    readonly contents: number,
    private readonly sources: SlotSources,
    readonly levels: readonly (readonly Command[])[],
    readonly clockwise: boolean,
    readonly sharing: boolean,
  ) {}

  /** An entity may be in another slot each time that it is skinned. */
  get source(): VertexSource {
    return this.sources.at(this.copy.seat.slot);
  }
}
