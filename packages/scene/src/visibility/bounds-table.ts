import type { TransformStore } from '../graph/transform-store.js';
import type { GeometryBounds } from '../resources/geometry.js';
import { grown } from '../resources/grown.js';
import { SpatialIndex } from './spatial-index.js';

/** A mesh that so many passes have found unchanged is still. */
const stillAfter = 8;
/** Building the index costs about as much as testing its meshes this many times. */
const buildCost = 24;
/** So few meshes are not worth an index. */
const minimum = 256;

/**
 * The bounds of each mesh of a tree in its own space, by its node's id. Nothing here is in the world's space but an
 * index of the still meshes, so a move costs nothing.
 */
export class BoundsTable {
  readonly boxes: (GeometryBounds | undefined)[] = [];
  /** How far each reaches from its origin. −1 where there is no mesh. */
  #reaches = new Float64Array(0);
  #index: SpatialIndex | undefined;
  /** The index holds the bounded meshes whose stamps are no later than this. */
  #indexed = 0;
  /** The tests since it was built that a new one would have spared. */
  #wasted = 0;

  constructor(readonly store: TransformStore) {}

  set(id: number, bounds: GeometryBounds | undefined, margin = 0): void {
    const { boxes } = this;
    if (id >= this.#reaches.length) this.#reaches = grown(this.#reaches, id + 1).fill(-1, boxes.length);
    while (boxes.length < id) boxes.push(undefined);
    boxes[id] = bounds && margin ? withMargin(bounds, margin) : bounds;
    const center = bounds?.center;
    this.#reaches[id] = center
      ? Math.sqrt(center[0] ** 2 + center[1] ** 2 + center[2] ** 2) + bounds.radius + margin
      : -1;
  }

  /** Sets `visible` to 1 for each mesh that may lie within the planes, and to 0 for the others. */
  cull(visible: Uint8Array, planes: Float64Array, useIndex: boolean): void {
    const { epoch, stamps } = this.store;
    const reaches = this.#reaches;
    const size = this.boxes.length;
    const settled = epoch - stillAfter;
    if (useIndex && this.#wasted > buildCost * size) {
      const ids = new Int32Array(size).map((_, id) => id);
      const still = ids.filter((id) => stamps[id] <= settled && reaches[id] >= 0 && reaches[id] < Infinity);
      this.#index = new SpatialIndex(this, still);
      this.#indexed = settled;
      this.#wasted = 0;
    }
    if (useIndex) this.#index?.cull(visible, planes);
    const still = this.#testEach(visible, planes, useIndex ? this.#indexed : 0, settled);
    this.#wasted = still > Math.max(minimum, size / 16) ? this.#wasted + still : 0;
  }

  /** False when a mesh is certainly outside six planes, by its sphere or by its box. */
  intersects(id: number, planes: Float64Array): boolean {
    const bounds = this.boxes[id];
    if (!bounds || bounds.radius === Infinity) return !!bounds;
    const { center, extent } = bounds;
    const { axes, origins } = this.store;
    const radius = bounds.radius * Math.abs(origins[4 * id + 3]);
    for (let plane = 0; plane < 24; plane += 4) {
      const x = planes[plane];
      const y = planes[plane + 1];
      const z = planes[plane + 2];
      let distance = x * origins[4 * id] + y * origins[4 * id + 1] + z * origins[4 * id + 2] + planes[plane + 3];
      let depth = 0;
      for (let axis = 0, at = 9 * id; axis < 3; axis++, at += 3) {
        const along = x * axes[at] + y * axes[at + 1] + z * axes[at + 2];
        distance += along * center[axis];
        depth += Math.abs(along) * extent[axis];
      }
      if (distance < -radius || distance < -depth) return false;
    }
    return true;
  }

  /** Writes a mesh's sphere in the world: a centre and a radius. */
  sphere(out: Float64Array, at: number, id: number): void {
    const { center, radius } = this.boxes[id]!;
    const { axes, origins } = this.store;
    for (let i = 0, from = 9 * id; i < 3; i++, from++) {
      out[at + i] =
        axes[from] * center[0] + axes[from + 3] * center[1] + axes[from + 6] * center[2] + origins[4 * id + i];
    }
    out[at + 3] = radius * Math.abs(origins[4 * id + 3]);
  }

  /**
   * Tests those that the index does not hold, by a sphere about their origins, and more closely only where that crosses
   * a plane. Returns how many of them are still.
   */
  #testEach(visible: Uint8Array, planes: Float64Array, indexed: number, settled: number): number {
    const { origins, stamps } = this.store;
    const reaches = this.#reaches;
    // A far plane at infinity is all zeros, so the near one stands in for it.
    const far = planes[20] || planes[21] || planes[22] ? 20 : 16;
    let still = 0;
    for (let id = 1, size = this.boxes.length; id < size; id++) {
      const reach = reaches[id];
      const stamp = stamps[id];
      if (reach < 0 || (stamp <= indexed && reach < Infinity)) continue;
      if (stamp <= settled && reach < Infinity) still++;
      const x = origins[4 * id];
      const y = origins[4 * id + 1];
      const z = origins[4 * id + 2];
      const radius = reach * Math.abs(origins[4 * id + 3]);
      const across = least(distanceTo(planes, 0, x, y, z), distanceTo(planes, 4, x, y, z));
      const up = least(distanceTo(planes, 8, x, y, z), distanceTo(planes, 12, x, y, z));
      const along = least(distanceTo(planes, 16, x, y, z), distanceTo(planes, far, x, y, z));
      const depth = least(least(across, up), along);
      visible[id] = Math.abs(depth) > radius ? +(depth > 0) : +this.intersects(id, planes);
    }
    return still;
  }
}

const distanceTo = (planes: Float64Array, at: number, x: number, y: number, z: number): number =>
  planes[at] * x + planes[at + 1] * y + planes[at + 2] * z + planes[at + 3];

/** Without a branch to mispredict, as neighbours in the list need not be neighbours in space. */
const least = (a: number, b: number): number => 0.5 * (a + b - Math.abs(a - b));

function withMargin({ center, extent, radius }: GeometryBounds, margin: number): GeometryBounds {
  return { center, extent: extent.map((half) => half + margin), radius: radius + margin };
}
