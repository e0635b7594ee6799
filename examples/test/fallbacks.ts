// What the examples that need more than the minimum device show there, in place of their ideas.
import { expect } from 'vitest';
import type { Fallback } from './check-example.js';
import realism, { gltfMaterials, litWorld, postProcessing } from './ideas/realism.js';
import { at, hue, type Idea } from './ideas/support.js';
import { floorRow, range } from './ideas/texturing.js';
import yourOwn from './ideas/your-own.js';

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

/** The same idea holds, but in a picture that is not the other backend's. */
const dimmer =
  (idea: Idea): Idea =>
  (image, stage) =>
    idea(image, stage);

export const fallbacks: Partial<Record<string, Fallback>> = {
  'depth-clamp': { webgl2: unclamped, webgpu: unclamped },
  // Every WebGPU device has anisotropy.
  'texture-filtering': { webgl2: withoutAnisotropy },
  // Without float targets, WebGL2 clips light to 1.
  environment: { webgl2: dimmer(realism.environment) },
  'gltf-materials': { webgl2: gltfMaterials(1) },
  'your-own': { webgl2: dimmer(yourOwn['your-own']) },
  'post-processing': { webgl2: postProcessing(1) },
  'lit-world': { webgl2: litWorld(1) },
};
