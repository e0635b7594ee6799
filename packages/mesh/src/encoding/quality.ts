// This folder shrinks and encodes images, in Node. Each format has a ladder of settings from the smallest file to the
// best picture, and an image takes the first whose measured error meets the goal of its role.
import type { Pixels } from '../images/pixels.js';

/** `color` is sRGB. `normal` holds directions, and `data` any other numbers, such as roughness or occlusion. */
export type TextureRole = 'color' | 'normal' | 'data';

/** PSNR in dB. A GPU that needs the blocks transcoded loses a little more, so each lies well above `poorPsnr`. */
export const goals: Readonly<Record<TextureRole, number>> = { color: 38, data: 40, normal: 42 };

export const poorPsnr = 35;

export interface Encoded {
  readonly data: Uint8Array;
  readonly psnr: number;
}

/** Of the colours or of alpha, whichever is worse. */
export function psnrOf({ data }: Pixels, decoded: Uint8Array): number {
  let [color, alpha] = [0, 0];
  for (let at = 0; at < data.length; at += 4) {
    for (let channel = at; channel < at + 3; channel++) color += (data[channel] - decoded[channel]) ** 2;
    alpha += (data[at + 3] - decoded[at + 3]) ** 2;
  }
  return 10 * Math.log10((255 ** 2 * (data.length / 4)) / Math.max(color / 3, alpha));
}

const [tile, tiles] = [16, 16];

/** Tiles from all over a large picture. A setting that fails on these is not worth its time on the whole. */
export function sampleOf({ width, height, data }: Pixels): Pixels | undefined {
  const side = tile * tiles;
  if (Math.min(width, height) < side || width * height < 4 * side * side) return undefined;
  const sample = new Uint8Array(4 * side * side);
  // Each tile starts on a block of the whole picture.
  const place = (at: number, size: number): number =>
    tile * Math.floor((((Math.floor(at / tile) + 0.5) / tiles) * (size - tile)) / tile) + (at % tile);
  for (let y = 0; y < side; y++) {
    for (let x = 0; x < side; x += tile) {
      const from = 4 * (place(y, height) * width + place(x, width));
      sample.set(data.subarray(from, from + 4 * tile), 4 * (y * side + x));
    }
  }
  return { width: side, height: side, data: sample };
}

/** Gives the first result that meets the goal, else that of the last setting. */
export async function climb<Setting>(
  ladder: readonly Setting[],
  pixels: Pixels,
  goal: number,
  encode: (pixels: Pixels, setting: Setting) => Encoded | Promise<Encoded>,
  onProgress?: (share: number) => void,
): Promise<Encoded> {
  const sample = sampleOf(pixels);
  for (const [step, setting] of ladder.slice(0, -1).entries()) {
    onProgress?.((step + 0.5) / (ladder.length + 1));
    if (sample && (await encode(sample, setting)).psnr < goal) continue;
    const encoded = await encode(pixels, setting);
    if (encoded.psnr >= goal) return encoded;
  }
  onProgress?.((ladder.length - 0.5) / (ladder.length + 1));
  return encode(pixels, ladder[ladder.length - 1]);
}
