/** 8-bit RGBA, not premultiplied, with the top row first. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}

interface Texels extends ArrayLike<number> {
  slice(start: number, end: number): ArrayLike<number>;
  copyWithin(to: number, start: number, end: number): this;
  set(values: ArrayLike<number>, at: number): void;
}

/** Turns each layer upside down, in place. Not for Node's `Buffer`, whose `slice` makes no copy. */
export function flipRows(texels: Texels, height: number, layers = 1): void {
  const row = texels.length / layers / height;
  for (let start = 0; start < texels.length; start += row * height) {
    for (let top = start, bottom = start + row * (height - 1); top < bottom; top += row, bottom -= row) {
      const kept = texels.slice(top, top + row);
      texels.copyWithin(top, bottom, bottom + row).set(kept, bottom);
    }
  }
}
