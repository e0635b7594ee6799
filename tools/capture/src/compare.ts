import { checkImage, type Rgba, type RgbaImage } from './image.js';

/** What counts as drawn, and as different. */
export interface CompareOptions {
  /** A pixel differs when a channel is off by more than this many 255ths. Default 8. */
  readonly threshold?: number;
  /** A pixel is drawn unless it has this colour in both images. Default opaque black. */
  readonly background?: Rgba;
}

/** How far two images are apart. */
export interface Comparison {
  /** Pixels that are not the background in at least one image. Two empty pictures agree, so assert on this too. */
  readonly drawn: number;
  /** Pixels that differ by more than the threshold. */
  readonly differing: number;
  /** `differing / drawn`, from 0 to 1; 0 when nothing is drawn. */
  readonly share: number;
  /** The largest difference in any channel, 0 to 255. */
  readonly maxDifference: number;
  /** The first image in dim grey, with the differing pixels in red. */
  readonly diff: RgbaImage;
}

/**
 * Compares two images of one size, channel by channel. The share is of the drawn pixels, so that a small object on
 * a large background cannot pass by being small.
 *
 * @example
 * const { share, diff } = compareImages(onWebgl2, onWebgpu);
 * if (share > 0.01) await writePng('diff.png', diff);
 */
export function compareImages(a: RgbaImage, b: RgbaImage, options: CompareOptions = {}): Comparison {
  const { threshold = 8, background = [0, 0, 0, 255] } = options;
  checkImage(a);
  checkImage(b);
  if (a.width !== b.width || a.height !== b.height) {
    throw new Error(`Cannot compare a ${a.width}×${a.height} image with a ${b.width}×${b.height} one.`);
  }
  const data = new Uint8Array(a.data.length).fill(255);
  let drawn = 0;
  let differing = 0;
  let maxDifference = 0;
  for (let at = 0; at < data.length; at += 4) {
    let difference = 0;
    let isDrawn = false;
    for (let channel = 0; channel < 4; channel++) {
      difference = Math.max(difference, Math.abs(a.data[at + channel] - b.data[at + channel]));
      isDrawn ||= difference > 0 || a.data[at + channel] !== background[channel];
    }
    if (isDrawn) drawn++;
    maxDifference = Math.max(maxDifference, difference);
    if (difference > threshold) {
      differing++;
      data[at + 1] = data[at + 2] = 0;
    } else {
      data[at] = data[at + 1] = data[at + 2] = (a.data[at] + a.data[at + 1] + a.data[at + 2]) / 8;
    }
  }
  const diff = { width: a.width, height: a.height, data };
  return { drawn, differing, share: drawn && differing / drawn, maxDifference, diff };
}
