import type { Device, Kernel } from '@biprism/device';
import type { Renderer } from '../index.js';
import type { AnimatedModel } from './animated-model.js';
import withTangents from './generated/skin-tangents.js';
import plain from './generated/skin.js';
import { PosePool } from './pose-pool.js';

/** Running totals on a renderer's present device. Subtract two readings to get a frame's. */
export interface SkinningStatistics {
  /** Runs of the kernel. */
  dispatches: number;
  /** The entities that they posed. */
  entities: number;
  /** The vertices of those. */
  vertices: number;
}

/** @internal All that skinning keeps on one device. */
export class Skinner {
  readonly statistics: SkinningStatistics = { dispatches: 0, entities: 0, vertices: 0 };
  readonly #pools = new WeakMap<AnimatedModel, PosePool>();
  readonly #kernels: (Kernel | undefined)[] = [];
  /** The pools that have seen an entity since the last `run`. */
  readonly #awake: (PosePool | undefined)[] = [];
  #awakeCount = 0;

  constructor(readonly device: Device) {}

  poolOf(model: AnimatedModel): PosePool {
    let pool = this.#pools.get(model);
    if (!pool) this.#pools.set(model, (pool = new PosePool(this, model)));
    return pool;
  }

  kernel(tangents: boolean): Kernel {
    return (this.#kernels[Number(tangents)] ??= this.device.createKernel({ program: tangents ? withTangents : plain }));
  }

  wake(pool: PosePool): void {
    this.#awake[this.#awakeCount++] = pool;
  }

  run(): void {
    try {
      for (let i = 0; i < this.#awakeCount; i++) this.#awake[i]!.skin();
    } finally {
      for (let i = 0; i < this.#awakeCount; i++) {
        this.#awake[i]!.forgetSeen();
        this.#awake[i] = undefined;
      }
      this.#awakeCount = 0;
    }
  }
}

const skinners = /* @__PURE__ */ new WeakMap<Device, Skinner>();

/** @internal */
export function skinnerOf(device: Device): Skinner {
  let skinner = skinners.get(device);
  if (!skinner) skinners.set(device, (skinner = new Skinner(device)));
  return skinner;
}

/**
 * How much a renderer has skinned so far.
 *
 * @example
 * const before = skinningStatistics(renderer);
 * renderer.render(scene, camera);
 * console.log(skinningStatistics(renderer).entities - before.entities);
 */
export function skinningStatistics(renderer: Renderer): SkinningStatistics {
  return { ...skinnerOf(renderer.device).statistics };
}
