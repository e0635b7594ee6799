import { expect } from 'vitest';
import { about, at, background, type Idea } from './support.js';

export default {
  triangle(image) {
    // Half way up, the triangle reaches from −0.25 to 0.25.
    for (const x of [-0.24, 0.24]) expect(at(image, x, 0)).toEqual([255, 153, 51]);
    for (const x of [-0.26, 0.26]) expect(at(image, x, 0)).toEqual(about(background, 1));
    expect(at(image, 0.45, -0.65)).toEqual([255, 153, 51]);
  },
  'vertex-colors'(image) {
    for (const [r, g, b] of [
      [1 / 3, 1 / 3, 1 / 3],
      [0.7, 0.2, 0.1],
      [0.1, 0.3, 0.6],
    ]) {
      const expected = [r, g, b].map((weight) => 255 * weight ** (1 / 2.2));
      expect(at(image, (g - r) / 2, 0.7 * (b - r - g))).toEqual(about(expected, 3));
    }
  },
} satisfies Record<string, Idea>;
