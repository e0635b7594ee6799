// The texture from which glsl/lighting/lamps.glsl finds a pixel's point and spot lights. It has 128 columns: 32 slabs
// across the view, 32 up it, and 64 in depth. Row 0 has the first group of 128 lamps that touches each slab in depth,
// and the one after the last. Then each group has four rows: its bits for each slab, and three with a column for each
// lamp. Lamps are sorted by depth, so a slab meets few groups.
import type { ReadonlyMat4 } from 'gl-matrix';
import { Texture } from '../index.js';

const columns = 128;
const rowWords = 4 * columns;
/** A lamp's numbers: its place in view space and 1 / range², its light and first shadow map, and its cone. */
export const lampSize = 12;

export class LampTable {
  readonly texture = new Texture({
    name: 'lamps',
    width: columns,
    height: 1,
    format: 'rgba32uint',
    data: new Uint32Array(rowWords),
  });
  /** The depth at which the slabs start, and 1 over how far they go on; 0 without lamps. */
  start = 0;
  scale = 0;
  #words = new Uint32Array(rowWords);
  #floats = new Float32Array(this.#words.buffer);
  /** For each lamp in view: its first and last slab across and up, and its least and greatest depth. */
  #reaches = new Float32Array(0);

  fill(lamps: Float32Array, count: number, projection: ReadonlyMat4): void {
    const seen = this.#cull(lamps, count, projection).sort((a, b) => lamps[lampSize * b + 2] - lamps[lampSize * a + 2]);
    const reaches = this.#reaches;
    this.scale = 0;
    if (seen.length === 0) return;
    let [start, end] = [Infinity, -Infinity];
    for (const lamp of seen) {
      if (reaches[6 * lamp + 5] === Infinity) continue;
      start = Math.min(start, reaches[6 * lamp + 4]);
      end = Math.max(end, reaches[6 * lamp + 5]);
    }
    this.start = end > start ? start : 0;
    this.scale = end > start ? 1 / (end - start) : 1;
    const slabAt = (depth: number): number =>
      64 + Math.min(63, Math.floor(64 * Math.sqrt(Math.max(depth - this.start, 0) * this.scale)));

    const words = this.#cleared(1 + 4 * Math.ceil(seen.length / columns));
    for (let index = 0; index < seen.length; index++) {
      const [lamp, group] = [seen[index], index >> 7];
      const row = (1 + 4 * group) * rowWords;
      const [word, bit] = [row + ((index >> 5) & 3), 1 << (index & 31)];
      for (let slab = reaches[6 * lamp]; slab <= reaches[6 * lamp + 1]; slab++) words[word + 4 * slab] |= bit;
      for (let slab = reaches[6 * lamp + 2]; slab <= reaches[6 * lamp + 3]; slab++)
        words[word + 4 * (32 + slab)] |= bit;
      for (let slab = slabAt(reaches[6 * lamp + 4]), last = slabAt(reaches[6 * lamp + 5]); slab <= last; slab++) {
        words[word + 4 * slab] |= bit;
        if (words[4 * slab + 1] === 0) words[4 * slab] = group;
        words[4 * slab + 1] = group + 1;
      }
      for (let at = 0; at < lampSize; at++)
        this.#floats[row + (1 + (at >> 2)) * rowWords + 4 * (index & 127) + (at & 3)] = lamps[lampSize * lamp + at];
    }
    this.texture.update({ data: words });
  }

  #cleared(rows: number): Uint32Array {
    if (rows * rowWords <= this.#words.length) return this.#words.fill(0);
    this.#words = new Uint32Array(rows * rowWords);
    this.#floats = new Float32Array(this.#words.buffer);
    this.texture.update({ height: rows, data: this.#words });
    return this.#words;
  }

  /** Gives the lamps whose spheres may be in view, and notes what each reaches. */
  #cull(lamps: Float32Array, count: number, projection: ReadonlyMat4): number[] {
    if (this.#reaches.length < 6 * count) this.#reaches = new Float32Array(12 * count);
    const reaches = this.#reaches;
    const growth = [0, 1, 2, 3].map((row) => Math.hypot(projection[row], projection[4 + row], projection[8 + row]));
    const clip = (at: number, row: number): number =>
      projection[row] * lamps[at] +
      projection[4 + row] * lamps[at + 1] +
      projection[8 + row] * lamps[at + 2] +
      projection[12 + row];
    const seen = [];
    for (let lamp = 0, at = 0; lamp < count; lamp++, at += lampSize) {
      const range = 1 / Math.sqrt(lamps[at + 3]);
      const isEndless = range === Infinity;
      const w = clip(at, 3);
      const [nearest, farthest] = [Math.max(w - range * growth[3], 1e-9), w + range * growth[3]];
      let isSeen = isEndless || farthest > 0;
      for (let axis = 0; axis < 2; axis++) {
        const [low, high] = [clip(at, axis) - range * growth[axis], clip(at, axis) + range * growth[axis]];
        const first = isEndless ? 0 : Math.max(0, Math.floor(16 + (16 * low) / (low < 0 ? nearest : farthest)));
        const last = isEndless ? 31 : Math.min(31, Math.floor(16 + (16 * high) / (high > 0 ? nearest : farthest)));
        reaches[6 * lamp + 2 * axis] = first;
        reaches[6 * lamp + 2 * axis + 1] = last;
        isSeen &&= first <= last;
      }
      reaches[6 * lamp + 4] = Math.max(-lamps[at + 2] - range, growth[3] > 0 ? 0 : -Infinity);
      reaches[6 * lamp + 5] = -lamps[at + 2] + range;
      if (isSeen) seen.push(lamp);
    }
    return seen;
  }
}
