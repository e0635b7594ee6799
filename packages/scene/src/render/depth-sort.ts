import { grown } from '../batching/grown.js';

/** Orders meshes back to front, without allocating. */
export class DepthSort {
  count = 0;
  /** After `sort`: the places of the pairs that `add` was given, farthest first. */
  order = new Int32Array(0);
  /** A batch's index and a member's, for each. */
  pairs = new Int32Array(0);
  /** A depth and a number that settles ties, for each. */
  keys = new Float64Array(0);
  #spare = new Int32Array(0);

  /** Returns where the caller writes the keys. */
  add(batch: number, member: number): number {
    const at = 2 * this.count++;
    this.pairs = grown(this.pairs, at + 2);
    this.keys = grown(this.keys, at + 2);
    this.pairs[at] = batch;
    this.pairs[at + 1] = member;
    return at;
  }

  sort(): void {
    const { count, keys } = this;
    let from = grown(this.order, count);
    let to = grown(this.#spare, count);
    for (let i = 0; i < count; i++) from[i] = 2 * i;
    for (let width = 1; width < count; width *= 2) {
      for (let out = 0; out < count;) {
        const middle = Math.min(out + width, count);
        const end = Math.min(middle + width, count);
        for (let left = out, right = middle; out < end; out++) {
          let first = left < middle;
          if (first && right < end) {
            first = (keys[from[left]] - keys[from[right]] || keys[from[left] + 1] - keys[from[right] + 1]) <= 0;
          }
          to[out] = from[first ? left++ : right++];
        }
      }
      const merged = to;
      to = from;
      from = merged;
    }
    this.order = from;
    this.#spare = to;
  }
}
