import { grown } from '../resources/grown.js';

const digitBits = 11;
const digits = 1 << digitBits;

/** Orders entries by rising depth, and equal depths by their rank. */
export class DepthSort {
  depths = new Float64Array(0);
  ranks = new Float64Array(0);
  #keys = new Int32Array(0);
  #order = new Int32Array(0);
  #spare = new Int32Array(0);
  readonly #starts = new Int32Array(2 * digits);

  reserve(count: number): void {
    if (count <= this.#keys.length) return;
    this.depths = grown(this.depths, count);
    this.ranks = grown(this.ranks, count);
    this.#keys = grown(this.#keys, count);
    this.#order = grown(this.#order, count);
    this.#spare = grown(this.#spare, count);
  }

  /**
   * The places of the first `count` entries, in order. A radix sort of two digits parts nearly all, and only those that
   * it cannot tell apart are compared.
   */
  sort(count: number): Int32Array {
    const { depths } = this;
    const keys = this.#keys;
    const order = this.#order;
    const spare = this.#spare;
    const starts = this.#starts.fill(0);
    let low = Infinity;
    let high = -Infinity;
    for (let i = 0; i < count; i++) {
      if (depths[i] < low) low = depths[i];
      if (depths[i] > high) high = depths[i];
    }
    const scale = (digits * digits - 1) / (high - low);
    for (let i = 0; i < count; i++) {
      const key = (keys[i] = (depths[i] - low) * scale) | 0;
      starts[key & (digits - 1)]++;
      starts[digits + (key >> digitBits)]++;
    }
    for (let i = 0, sum = 0; i < 2 * digits; i++) {
      const here = starts[i];
      starts[i] = i < digits ? sum : sum - count;
      sum += here;
    }
    for (let i = 0; i < count; i++) spare[starts[keys[i] & (digits - 1)]++] = i;
    for (let i = 0; i < count; i++) order[starts[digits + (keys[spare[i]] >> digitBits)]++] = spare[i];

    for (let start = 0, end = 1; start < count; start = end++) {
      let sorted = true;
      for (; end < count && keys[order[end]] === keys[order[start]]; end++) {
        sorted &&= this.#compare(order[end - 1], order[end]) <= 0;
      }
      if (!sorted) order.subarray(start, end).sort(this.#compare);
    }
    return order;
  }

  readonly #compare = (a: number, b: number): number =>
    this.depths[a] - this.depths[b] || this.ranks[a] - this.ranks[b];
}
