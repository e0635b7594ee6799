import type { GeometryBounds } from '../extension.js';
import type { RecordLayout } from './record-layout.js';

/** What one kind of item holds, and where it lies. */
export interface ItemKind {
  readonly layout: RecordLayout;
  /** How many fields, from the first, are points. */
  readonly points: number;
  /** It faces the camera, so a squashed node does not squash it. */
  readonly facing?: boolean;
  /** How far the item at `at` reaches from its points. */
  reach(floats: Float32Array, at: number): number;
  /** The highest index into a palette that it holds. */
  material?(floats: Float32Array, at: number): number;
}

/** Bounds for things that face the camera. The box is far too large, so that the sphere alone decides. */
export function facingBounds(center: readonly [number, number, number], radius: number): GeometryBounds {
  const side = radius < Infinity ? 1000 * radius : 0;
  return { center, extent: [side, side, side], radius };
}

/**
 * How far a set's items reach. It only grows with each change, and is measured anew once as many items were changed
 * or dropped as there are, so a change costs the same in any set.
 */
export class ItemBounds {
  /** No item's material is higher. */
  material = -1;
  readonly #low = [Infinity, Infinity, Infinity];
  readonly #high = [-Infinity, -Infinity, -Infinity];
  #reach = 0;
  /** How many items it holds that are no longer there. */
  #dropped = 0;

  constructor(private readonly kind: ItemKind) {}

  get bounds(): GeometryBounds {
    const half = this.#low.map((low, axis) => Math.max(0, this.#high[axis] - low) / 2);
    const [x, y, z] = this.#low.map((low, axis) => (low < Infinity ? low + half[axis] : 0));
    const radius = Math.hypot(...half) + this.#reach;
    if (this.kind.facing) return facingBounds([x, y, z], radius);
    return { center: [x, y, z], extent: half.map((side) => side + this.#reach), radius };
  }

  drop(count: number): void {
    this.#dropped += count;
  }

  /** Takes in some of a set's `length` items, unless it is about to be measured anew. */
  include(floats: Float32Array, first: number, count: number, length: number): void {
    if (this.#dropped >= length) return void (this.#dropped = Infinity);
    const { kind } = this;
    const low = this.#low;
    const high = this.#high;
    const size = kind.layout.length;
    for (let at = first * size; at < (first + count) * size; at += size) {
      for (let i = 0; i < 3 * kind.points; i++) {
        const value = floats[at + i];
        if (value < low[i % 3]) low[i % 3] = value;
        if (value > high[i % 3]) high[i % 3] = value;
      }
      this.#reach = Math.max(this.#reach, kind.reach(floats, at));
      if (kind.material) this.material = Math.max(this.material, kind.material(floats, at));
    }
  }

  /** Makes it fit to be read. */
  refresh(floats: Float32Array, length: number): this {
    if (this.#dropped < length) return this;
    this.#low.fill(Infinity);
    this.#high.fill(-Infinity);
    this.#reach = this.#dropped = 0;
    this.material = -1;
    if (length > 0) this.include(floats, 0, length, length);
    return this;
  }
}
