import type { BoundsTable } from './bounds-table.js';

const leafSize = 32;
/** Fewer meshes than this are tested one by one. */
const minimum = 256;

/**
 * A tree of boxes over the meshes' spheres. A box grows when a mesh moves out of it, and the tree is built again only
 * once its leaves have doubled in size or many meshes have come, so a frame's moves cost little.
 */
export class SpatialIndex {
  #ids = new Int32Array(0);
  #leaves = new Int32Array(0);
  /** For each box, parents first: its lowest and highest corner. */
  #boxes: number[] = [];
  /** For each box: its range of `ids`, its parent, and the first box that is not inside it. */
  #links: number[] = [];
  /** How much more the leaves may grow. */
  #slack = 0;

  constructor(private readonly table: BoundsTable) {}

  moved(id: number): void {
    if (id >= this.#leaves.length) return;
    const { spheres } = this.table;
    const boxes = this.#boxes;
    const leaf = this.#leaves[id];
    const radius = spheres[4 * id + 3];
    for (let axis = 0; axis < 3; axis++) {
      const low = spheres[4 * id + axis] - radius;
      const high = spheres[4 * id + axis] + radius;
      for (let box = leaf; box >= 0; box = this.#links[4 * box + 2]) {
        const at = 6 * box + axis;
        if (low >= boxes[at] && high <= boxes[at + 3]) break;
        if (box === leaf) this.#slack -= Math.max(boxes[at] - low, high - boxes[at + 3]);
        boxes[at] = Math.min(boxes[at], low);
        boxes[at + 3] = Math.max(boxes[at + 3], high);
      }
    }
  }

  /** Marks the meshes that may lie within the planes. Returns the first id that the tree does not hold. */
  cull(visible: Uint8Array, planes: Float64Array): number {
    const { table } = this;
    if (table.size - this.#ids.length > Math.max(minimum, table.size / 8) || this.#slack < 0) this.#build();
    const ids = this.#ids;
    const boxes = this.#boxes;
    const links = this.#links;
    for (let box = 0; 4 * box < links.length;) {
      let inside = true;
      let outside = false;
      for (let plane = 0; plane < 24 && !outside; plane += 4) {
        let least = planes[plane + 3];
        let most = least;
        for (let axis = 0; axis < 3; axis++) {
          const normal = planes[plane + axis];
          least += normal * boxes[6 * box + axis + (normal > 0 ? 0 : 3)];
          most += normal * boxes[6 * box + axis + (normal > 0 ? 3 : 0)];
        }
        outside = most < 0;
        inside &&= least >= 0;
      }
      const next = links[4 * box + 3];
      if (inside && box === 0) visible.fill(1, 0, ids.length);
      else if (!outside && (inside || next === box + 1)) {
        for (let i = links[4 * box], end = links[4 * box + 1]; i < end; i++) {
          if (inside || table.reaches(ids[i], planes)) visible[ids[i]] = 1;
        }
      }
      box = inside || outside ? next : box + 1;
    }
    return ids.length;
  }

  #build(): void {
    const { size } = this.table;
    this.#ids = new Int32Array(size).map((_, id) => id);
    this.#leaves = new Int32Array(size);
    this.#boxes = [];
    this.#links = [];
    this.#slack = 0;
    this.#split(0, size, -1);
  }

  #split(start: number, end: number, parent: number): void {
    const { spheres } = this.table;
    const ids = this.#ids;
    const box = this.#links.push(start, end, parent, 0) / 4 - 1;
    const corners = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
    let widest = 0;
    let middle = 0;
    let spread = -1;
    for (let axis = 0; axis < 3; axis++) {
      let low = Infinity;
      let high = -Infinity;
      for (let i = start; i < end; i++) {
        const center = spheres[4 * ids[i] + axis];
        const radius = spheres[4 * ids[i] + 3];
        low = Math.min(low, center);
        high = Math.max(high, center);
        corners[axis] = Math.min(corners[axis], center - radius);
        corners[axis + 3] = Math.max(corners[axis + 3], center + radius);
      }
      if (high - low > spread) [widest, middle, spread] = [axis, (low + high) / 2, high - low];
    }
    this.#boxes.push(...corners);

    if (end - start <= leafSize) {
      for (let i = start; i < end; i++) this.#leaves[ids[i]] = box;
      for (let axis = 0; axis < 3; axis++) this.#slack += corners[axis + 3] - corners[axis];
    } else {
      let cut = start;
      for (let i = start; i < end; i++) {
        const id = ids[i];
        if (spheres[4 * id + widest] >= middle) continue;
        ids[i] = ids[cut];
        ids[cut++] = id;
      }
      // Meshes in one spot cannot be parted by place.
      if (cut === start || cut === end) cut = (start + end) >> 1;
      this.#split(start, cut, box);
      this.#split(cut, end, box);
    }
    this.#links[4 * box + 3] = this.#links.length / 4;
  }
}
