const leafSize = 32;

/** What the index asks of the meshes. */
interface Shapes {
  sphere(out: Float64Array, at: number, id: number): void;
  intersects(id: number, planes: Float64Array): boolean;
}

/** A tree of boxes over the spheres of some meshes, as they lay when it was built. */
export class SpatialIndex {
  /** For each box, parents first: its lowest and highest corner. */
  readonly #boxes: number[] = [];
  /** For each box: its range of `ids`, and the first box that is not inside it. */
  readonly #links: number[] = [];

  constructor(
    private readonly shapes: Shapes,
    private readonly ids: Int32Array,
  ) {
    const spheres = new Float64Array(4 * (ids.at(-1) ?? 0) + 4);
    for (const id of ids) shapes.sphere(spheres, 4 * id, id);
    this.#split(spheres, 0, ids.length);
  }

  /** Sets `visible` to 1 for those that may lie within the planes, and to 0 for all else. */
  cull(visible: Uint8Array, planes: Float64Array): void {
    const { shapes, ids } = this;
    const boxes = this.#boxes;
    const links = this.#links;
    visible.fill(0);
    for (let box = 0; 3 * box < links.length;) {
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
      const next = links[3 * box + 2];
      if (!outside && (inside || next === box + 1)) {
        for (let i = links[3 * box], end = links[3 * box + 1]; i < end; i++) {
          if (inside || shapes.intersects(ids[i], planes)) visible[ids[i]] = 1;
        }
      }
      box = inside || outside ? next : box + 1;
    }
  }

  /** Parts a range at the middle of its centres' longest spread. */
  #split(spheres: Float64Array, start: number, end: number): void {
    const { ids } = this;
    const link = this.#links.push(start, end, 0) - 1;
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

    if (end - start > leafSize) {
      let cut = start;
      for (let i = start; i < end; i++) {
        const id = ids[i];
        if (spheres[4 * id + widest] >= middle) continue;
        ids[i] = ids[cut];
        ids[cut++] = id;
      }
      // Meshes in one spot cannot be parted by place.
      if (cut === start || cut === end) cut = (start + end) >> 1;
      this.#split(spheres, start, cut);
      this.#split(spheres, cut, end);
    }
    this.#links[link] = this.#links.length / 3;
  }
}
