// What the ideas work their expectations out with. None of it comes from Biprism.
import { pixelAt, type RgbaImage } from '@biprism/capture';
import { at } from './support.js';

export type Vector = readonly number[];

export const palette = {
  amber: [1, 0.62, 0.2],
  teal: [0.1, 0.78, 0.76],
  rose: [1, 0.36, 0.46],
  blue: [0.42, 0.56, 1],
  ivory: [0.93, 0.9, 0.84],
  slate: [0.25, 0.3, 0.4],
};

export const radians = (degrees: number) => (degrees * Math.PI) / 180;
export const plus = (a: Vector, b: Vector) => a.map((value, i) => value + b[i]);
export const minus = (a: Vector, b: Vector) => a.map((value, i) => value - b[i]);
export const times = (a: Vector, factor: number) => a.map((value) => value * factor);
export const dot = (a: Vector, b: Vector) => a.reduce((sum, value, i) => sum + value * b[i], 0);
export const unit = (a: Vector) => times(a, 1 / Math.hypot(...a));
const cross = (a: Vector, b: Vector) => [1, 2, 3].map((i) => a[i % 3] * b[(i + 1) % 3] - a[(i + 1) % 3] * b[i % 3]);

/** From a colour on the screen to an amount of light, and from that to a pixel's bytes. */
export const decoded = (color: Vector) => color.map((value) => value ** 2.2);
export const encoded = (light: Vector) => light.map((value) => 255 * Math.min(value, 1) ** (1 / 2.2));

/** A pinhole camera. It gives the colour where a point of the world appears, in one of the picture's columns. */
export function pinhole(eye: Vector, target: Vector, fov: number, columns = 1) {
  const ahead = unit(minus(target, eye));
  const right = unit(cross(ahead, [0, 1, 0]));
  const up = cross(right, ahead);
  return (image: RgbaImage, point: Vector, column = 0): number[] => {
    const ray = minus(point, eye);
    const halfHeight = dot(ray, ahead) * Math.tan(fov / 2);
    return at(image, (2 * column + 1) / columns - 1 + dot(ray, right) / halfHeight / 1.6, dot(ray, up) / halfHeight);
  };
}

/** How many pixels pass a test, which also gets their place in pixels from the top left. */
export function count(image: RgbaImage, passes: (pixel: number[], x: number, y: number) => boolean): number {
  let total = 0;
  for (let y = 0; y < image.height; y++) {
    for (let x = 0; x < image.width; x++) if (passes(pixelAt(image, x, y).slice(0, 3), x, y)) total++;
  }
  return total;
}
