import { grown } from '../batching/grown.js';
import { recordLength, worldAt, type TransformStore } from '../graph/transform-store.js';
import type { GeometryBounds } from '../resources/geometry.js';
import { SpatialIndex } from './spatial-index.js';

/** A centre, half the size along each axis, and a radius. */
export const localLength = 7;

/** Where each mesh of a tree is, by its node's id: a box in its own space, and a sphere in the world's. */
export class BoundsTable {
  size = 0;
  local = new Float64Array(0);
  /** A centre and a radius. */
  spheres = new Float64Array(0);
  /** 1 for a mesh that could be drawn anywhere. */
  unbounded = new Uint8Array(0);
  /** 1 for a mesh whose sphere lies about its origin, and so stays as it is when the mesh turns. */
  centered = new Uint8Array(0);
  #mirrored = new Uint8Array(0);
  readonly #index = new SpatialIndex(this);

  constructor(readonly store: TransformStore) {}

  /** Returns whether the mesh is mirrored. */
  set(id: number, { center, extent, radius }: GeometryBounds, margin: number): boolean {
    const size = (this.size = Math.max(this.size, id + 1));
    this.local = grown(this.local, size * localLength);
    this.spheres = grown(this.spheres, size * 4);
    this.unbounded = grown(this.unbounded, size);
    this.centered = grown(this.centered, size);
    this.centered[id] = center[0] || center[1] || center[2] ? 0 : 1;
    this.#mirrored = grown(this.#mirrored, size);
    const bounded = radius + margin < Infinity;
    const at = id * localLength;
    for (let axis = 0; axis < 3; axis++) {
      this.local[at + axis] = center[axis];
      this.local[at + 3 + axis] = bounded ? extent[axis] + margin : 0;
    }
    this.local[at + 6] = bounded ? radius + margin : 0;
    this.unbounded[id] = bounded ? 0 : 1;
    this.place(id);
    return this.#mirrored[id] === 1;
  }

  /** Follows a node that moved. Returns whether it was turned inside out. */
  place(id: number): boolean {
    const { local, spheres } = this;
    const m = this.store.data;
    const at = id * recordLength + worldAt;
    const from = id * localLength;
    const ax = m[at];
    const ay = m[at + 1];
    const az = m[at + 2];
    const bx = m[at + 4];
    const by = m[at + 5];
    const bz = m[at + 6];
    const cx = m[at + 8];
    const cy = m[at + 9];
    const cz = m[at + 10];
    const x = local[from];
    const y = local[from + 1];
    const z = local[from + 2];
    spheres[4 * id] = ax * x + bx * y + cx * z + m[at + 12];
    spheres[4 * id + 1] = ay * x + by * y + cy * z + m[at + 13];
    spheres[4 * id + 2] = az * x + bz * y + cz * z + m[at + 14];
    // Under shear the greatest stretch exceeds the longest axis, by no more than this.
    const shear =
      Math.abs(ax * bx + ay * by + az * bz) +
      Math.abs(ax * cx + ay * cy + az * cz) +
      Math.abs(bx * cx + by * cy + bz * cz);
    const longest = Math.max(ax * ax + ay * ay + az * az, bx * bx + by * by + bz * bz, cx * cx + cy * cy + cz * cz);
    spheres[4 * id + 3] = local[from + 6] * Math.sqrt(longest + shear);
    this.#index.moved(id);

    const mirrored = ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx) < 0 ? 1 : 0;
    if (mirrored === this.#mirrored[id]) return false;
    this.#mirrored[id] = mirrored;
    return true;
  }

  /** Sets `visible` to 1 for each mesh that may lie within the planes, and to 0 for the others. */
  cull(visible: Uint8Array, planes: Float64Array, useIndex: boolean): void {
    visible.set(this.unbounded);
    for (let id = useIndex ? this.#index.cull(visible, planes) : 0; id < this.size; id++) {
      if (this.reaches(id, planes)) visible[id] = 1;
    }
  }

  /** False when a mesh is certainly outside six planes. Its box is asked only where its sphere crosses one. */
  reaches(id: number, planes: Float64Array): boolean {
    const { spheres, local } = this;
    const radius = spheres[4 * id + 3];
    for (let plane = 0; plane < 24; plane += 4) {
      const x = planes[plane];
      const y = planes[plane + 1];
      const z = planes[plane + 2];
      let distance = x * spheres[4 * id] + y * spheres[4 * id + 1] + z * spheres[4 * id + 2] + planes[plane + 3];
      if (distance >= 0) continue;
      if (distance < -radius) return false;
      const m = this.store.data;
      for (let axis = 0, at = id * recordLength + worldAt; axis < 3; axis++, at += 4) {
        distance += Math.abs(x * m[at] + y * m[at + 1] + z * m[at + 2]) * local[id * localLength + 3 + axis];
      }
      if (distance < 0) return false;
    }
    return true;
  }
}
