import { grown } from '../resources/grown.js';
import type { Batch } from './batch.js';
import { DepthSort } from './depth-sort.js';
import type { DrawList } from './draw-list.js';
import type { FrameValues } from './frame-values.js';

/** A footprint is a byte each for its left, bottom, right and top cell in a grid of 256 × 256 over the viewport. */
const everywhere = 0xffff0000 | 0;
/** One of more cells than this is taken to cover all, which costs nothing to note. */
const maxCells = 256;

/**
 * Orders meshes so that each pixel gets them back to front. Those that share no pixel may trade places, which brings
 * the meshes of a batch together into few draws.
 */
export class BackToFront {
  count = 0;
  /** For each mesh: the number that its batch was added under, and its index there. */
  groups = new Int32Array(0);
  members = new Int32Array(0);
  #footprints = new Int32Array(0);
  #byDepth = new Int32Array(0);
  /** For each cell, the last turn in which something is drawn there. */
  #cells = new Int32Array(0);
  readonly #sorter = new DepthSort();
  readonly #sphere = new Float64Array(4);

  /**
   * Adds a batch's picked members, by the middle of their bounds.
   *
   * @param group Higher than that of the batch before.
   * @param bounded Nothing of them is drawn more than a pixel outside their bounds.
   */
  add(
    view: FrameValues,
    list: DrawList,
    batch: Batch,
    picks: Int32Array,
    count: number,
    group: number,
    bounded: boolean,
  ): void {
    const start = this.count;
    const end = (this.count += count);
    this.#sorter.reserve(end);
    const members = (this.members = grown(this.members, end));
    const footprints = (this.#footprints = grown(this.#footprints, end));
    this.groups = grown(this.groups, end).fill(group, start, end);
    const { depths, ranks } = this.#sorter;
    const { viewMatrix } = view;
    const { arrivals, bounds } = list;
    const { ids } = batch;
    const sphere = this.#sphere;
    const clip = view.autoValue('viewProjection', 4) as Float64Array;
    const dot = (a: number, b: number): number =>
      clip[a] * clip[b] + clip[a + 4] * clip[b + 4] + clip[a + 8] * clip[b + 8];
    const [xx, xw, yy, yw, ww] = [dot(0, 0), dot(0, 3), dot(1, 1), dot(1, 3), dot(3, 3)];
    const reachW = Math.sqrt(ww);
    const pixelX = 256 / view.width;
    const pixelY = 256 / view.height;
    for (let at = start; at < end; at++) {
      const id = ids[(members[at] = picks[at - start])];
      bounds.sphere(sphere, 0, id);
      const x = sphere[0];
      const y = sphere[1];
      const z = sphere[2];
      const radius = sphere[3];
      depths[at] = viewMatrix[2] * x + viewMatrix[6] * y + viewMatrix[10] * z;
      ranks[at] = arrivals[id];
      // A step d from the centre moves its picture by d · (row x − middle × row w), over a w that is no less than this one's.
      const w = clip[3] * x + clip[7] * y + clip[11] * z + clip[15];
      const spread = (128 * radius) / (w - radius * reachW);
      const middleX = (clip[0] * x + clip[4] * y + clip[8] * z + clip[12]) / w;
      const middleY = (clip[1] * x + clip[5] * y + clip[9] * z + clip[13]) / w;
      const halfX = spread * Math.sqrt(xx - middleX * (2 * xw - middleX * ww)) + pixelX;
      const halfY = spread * Math.sqrt(yy - middleY * (2 * yw - middleY * ww)) + pixelY;
      footprints[at] =
        bounded && spread > 0 && spread < Infinity
          ? cell(middleX, -halfX) |
            (cell(middleY, -halfY) << 8) |
            (cell(middleX, halfX) << 16) |
            (cell(middleY, halfY) << 24)
          : everywhere;
    }
  }

  /** Gives the places of the meshes in the order of drawing, and starts anew. */
  finish(): Int32Array {
    const { count, groups } = this;
    const order = this.#sorter.sort(count);
    const groupCount = groups[count - 1] - groups[0] + 1;
    this.count = 0;
    if (groupCount === 1 || 2 * groupCount > count || groupCount * count >= 2 ** 29) return order;
    const byDepth = (this.#byDepth = grown(this.#byDepth, count));
    byDepth.set(order.subarray(0, count));
    this.#takeTurns(count, 1 << (32 - Math.clz32(groupCount - 1)));
    this.#sorter.sort(count);
    for (let i = 0; i < count; i++) order[i] = byDepth[order[i]];
    return order;
  }

  /** The groups take turns, round after round. Each mesh gets its group's first turn since all that lies behind it. */
  #takeTurns(count: number, round: number): void {
    const { groups } = this;
    const { depths: turns, ranks } = this.#sorter;
    const footprints = this.#footprints;
    // Cells are merged until a typical mesh is about three wide.
    let bits = 0;
    for (let i = 0; i < count; i++) bits += 32 - Math.clz32(((footprints[i] >> 16) - footprints[i]) & 255);
    const shift = Math.max(0, Math.round(bits / count) - 2);
    const side = 256 >> shift;
    const cells = (this.#cells = grown(this.#cells, side * side).fill(0, 0, side * side));
    let floor = 0;
    let highest = 0;
    for (let i = 0; i < count; i++) {
      const mesh = this.#byDepth[i];
      const footprint = footprints[mesh];
      const left = (footprint & 255) >> shift;
      const bottom = ((footprint >> 8) & 255) >> shift;
      const width = (((footprint >> 16) & 255) >> shift) - left + 1;
      const height = ((footprint >>> 24) >> shift) - bottom + 1;
      const large = width * height > maxCells;
      const start = bottom * side + left;
      const end = large ? start : start + height * side;
      let turn = large ? highest : floor;
      for (let row = start; row < end; row += side) {
        for (let at = row; at < row + width; at++) turn = Math.max(turn, cells[at]);
      }
      turn += (groups[mesh] - turn) & (round - 1);
      for (let row = start; row < end; row += side) for (let at = row; at < row + width; at++) cells[at] = turn;
      if (large) floor = turn;
      if (turn > highest) highest = turn;
      turns[i] = turn;
      ranks[i] = i;
    }
  }
}

/** The cell that lies `offset` cells from a place between −1 and 1. */
function cell(place: number, offset: number): number {
  const at = 128 * place + 128 + offset;
  return at < 0 ? 0 : at > 255 ? 255 : at | 0;
}
