import { pixelAt, type CapturePage, type RgbaImage } from '@biprism/capture';
import { expect } from 'vitest';

/** The open example. Changes add up, and each gives the picture once two frames in a row agree. */
export interface Stage {
  /** Sets sliders, toggles and choices by their labels. */
  set(settings: Readonly<Record<string, number | boolean | string>>): Promise<RgbaImage>;
  /** Moves the frozen clock. */
  at(time: number): Promise<RgbaImage>;
  /** Presses a button, and waits for its work. */
  press(label: string): Promise<RgbaImage>;
  readout(label: string): Promise<string>;
  /** For keys and the pointer. It costs a new tab, and frames from then on. */
  readonly page: CapturePage;
}

/** Asserts what an example teaches. `image` is its 640 × 400 picture at `time`. */
export type Idea = (image: RgbaImage, stage: Stage) => void | Promise<void>;

/** The time at which every example opens. */
export const time = 2;

/** The usual backdrop, [0.07, 0.09, 0.13]. */
export const background = [18, 23, 33, 255] as const;

/** The colour at a point in clip space. */
export const at = (image: RgbaImage, x: number, y: number): number[] =>
  pixelAt(image, Math.floor(((1 + x) / 2) * image.width), Math.floor(((1 - y) / 2) * image.height)).slice(0, 3);

/** For `toEqual`: a colour, give or take `tolerance` in each channel. */
export const about = (color: readonly number[], tolerance: number): unknown[] =>
  color
    .slice(0, 3)
    .map((value) => expect.toSatisfy((got: number) => Math.abs(got - value) <= tolerance, `about ${value}`));

/** Which of the course's four colours a pixel has, however brightly it is lit. */
export function hue(pixel: readonly number[]): string {
  const hues = { amber: [1, 0.62, 0.2], teal: [0.1, 0.78, 0.76], rose: [1, 0.36, 0.46], blue: [0.42, 0.56, 1] };
  const matches = (color: number[]) =>
    color.every((value, i) => Math.abs(value / Math.max(...color) - pixel[i] / Math.max(...pixel)) < 0.03);
  return Object.entries(hues).find(([, color]) => matches(color) && Math.max(...pixel) > 60)?.[0] ?? pixel.join();
}
