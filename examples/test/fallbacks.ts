// What the examples that need more than the minimum device show there, in place of their ideas.
import { expect } from 'vitest';
import type { Fallback } from './check-example.js';
import { at, hue, type Idea } from './ideas/support.js';
import { floorRow, range } from './ideas/texturing.js';

const unclamped: Idea = async (image, stage) => {
  // Both halves are clipped, down to the innermost ball.
  expect([at(image, -0.5, 0), at(image, 0.5, 0)].map(hue)).toEqual(['blue', 'blue']);
  expect(await stage.readout('Depth clamp')).toMatch(/^Not on this GPU/);
};

const withoutAnisotropy: Idea = async (image, stage) => {
  // In the distance the last floor is as blurred as the one with plain mipmaps.
  const [nearest, linear, mipmaps, last] = [0, 1, 2, 3].map((floor) => range(floorRow(image, floor, 44)));
  expect(Math.min(nearest, linear)).toBeGreaterThan(170);
  expect(Math.max(mipmaps, last)).toBeLessThan(80);
  expect(new Set(floorRow(image, 3, 165)).size).toBeGreaterThan(20);
  expect(await stage.readout('Anisotropy')).toMatch(/^Not on this GPU/);
};

export const fallbacks: Partial<Record<string, Fallback>> = {
  'depth-clamp': { webgl2: unclamped, webgpu: unclamped },
  // Every WebGPU device has anisotropy.
  'texture-filtering': { webgl2: withoutAnisotropy },
};
