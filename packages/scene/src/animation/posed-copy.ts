import type { GeometryBinding, GeometryCopy, Gpu, VertexInputs, VertexSource } from '../extension.js';
import type { SlotSources } from './part-buffers.js';
import type { PosePool } from './pose-pool.js';
import type { RigPart } from './rig.js';
import type { SlotClaim } from './slots.js';

/** One part of one entity on a device. It owns nothing there but a claim on a slot of its model's pool. */
export class PosedCopy implements GeometryCopy {
  constructor(
    readonly pool: PosePool,
    readonly claim: SlotClaim,
    private readonly part: RigPart,
    private readonly gpu: Gpu,
  ) {}

  bind(inputs: VertexInputs): GeometryBinding {
    const buffers = this.pool.buffersOf(this.part);
    return new PosedBinding(this.claim, buffers.sourcesFor(inputs, this.gpu), buffers.levels);
  }

  /** Only its bounds ever change. */
  refill(): true {
    return true;
  }

  dispose(): void {
    this.pool.leave(this.claim);
  }
}

class PosedBinding implements GeometryBinding {
  constructor(
    private readonly claim: SlotClaim,
    private readonly sources: SlotSources,
    readonly levels: GeometryBinding['levels'],
  ) {}

  /** An entity may be in another slot each time that it is skinned. */
  get source(): VertexSource {
    return this.sources.at(this.claim.slot);
  }
}
