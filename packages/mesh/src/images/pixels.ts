/** 8-bit RGBA, not premultiplied, with the top row first. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array;
}
