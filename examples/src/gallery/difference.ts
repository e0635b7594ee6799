/** A channel may be off by this many 255ths, as in the tests. */
export const threshold = 8;

export interface Difference {
  /** Pixels that are off by more than the threshold. */
  readonly differing: number;
  readonly largest: number;
}

/**
 * Paints where two pictures differ: rose past the threshold, blue within it, and elsewhere the first in dim grey.
 * Their rows come bottom first, as the device reads them, and those of `out` top first.
 */
export function paintDifference(out: Uint8ClampedArray, a: Uint8Array, b: Uint8Array, width: number): Difference {
  let [differing, largest] = [0, 0];
  const stride = 4 * width;
  for (let row = 0; row < a.length; row += stride) {
    for (let from = row, to = a.length - stride - row; from < row + stride; from += 4, to += 4) {
      let off = 0;
      for (let channel = from; channel < from + 3; channel++) off = Math.max(off, Math.abs(a[channel] - b[channel]));
      const grey = (a[from] + a[from + 1] + a[from + 2]) / 12;
      const marked = off > threshold;
      out[to] = marked ? 255 : grey;
      out[to + 1] = marked ? 92 : grey + 10 * off;
      out[to + 2] = marked ? 117 : grey + 24 * off;
      out[to + 3] = 255;
      if (marked) differing++;
      largest = Math.max(largest, off);
    }
  }
  return { differing, largest };
}
