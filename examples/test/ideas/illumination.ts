import type { RgbaImage } from '@biprism/capture';
import { expect } from 'vitest';
import { about, at, type Idea } from './support.js';

export default {
  async 'lit-world'(_, stage) {
    // Half a turn later the camera is opposite. The lamp stays in the middle, and the sunlit side changes hands.
    const start = await stage.at(0);
    const opposite = await stage.at(Math.PI / 0.15);
    const lamp = [5, 2.6, 0.8].map((light) => 255 * (1 - Math.exp(-1.2 * light)) ** (1 / 2.2));
    const sideContrast = (picture: RgbaImage) => at(picture, -0.17, 0.28)[0] - at(picture, 0.17, 0.28)[0];
    for (const picture of [start, opposite]) expect(at(picture, 0, 0)).toEqual(about(lamp, 3));
    expect(sideContrast(start)).toBeGreaterThan(40);
    expect(sideContrast(opposite)).toBeLessThan(-40);
  },
} satisfies Record<string, Idea>;
