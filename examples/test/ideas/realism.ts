import type { RgbaImage } from '@biprism/capture';
import { expect } from 'vitest';
import { swarm } from '../../src/course/many-lights/swarm.js';
import { dusk, toSun } from '../../src/shared/dusk.js';
import { count, decoded, dot, minus, palette, pinhole, plus, times, unit, type Vector } from './optics.js';
import { about, at, time, type Idea, type Stage } from './support.js';

/** From light to a pixel's bytes, by sRGB's own curve. */
const srgb = (light: Vector) =>
  light.map((value) => 255 * (value < 0.0031308 ? 12.92 * value : 1.055 * Math.min(value, 1) ** (1 / 2.4) - 0.055));
const product = (a: Vector, b: Vector) => a.map((value, i) => value * b[i]);
const sum = (color: Vector) => color[0] + color[1] + color[2];
/** Where a ray from a point meets the ground. */
const onGround = (point: Vector, ray: Vector) => minus(point, times(ray, point[1] / ray[1]));

/** Khronos's PBR Neutral, as its specification gives it, for light whose peak is past the knee. */
function neutral(light: Vector): Vector {
  const color = light.map((value) => value - 0.04);
  const peak = Math.max(...color);
  const newPeak = 1 - 0.24 ** 2 / (peak + 0.24 - 0.76);
  const whiteness = 1 - 1 / (0.15 * (peak - newPeak) + 1);
  return color.map((value) => newPeak * ((value / peak) * (1 - whiteness) + whiteness));
}

/** `ceiling` is the most light that the GPU's targets hold. */
export const postProcessing = (ceiling: number) => async (image: RgbaImage, stage: Stage) => {
  const see = pinhole([2.5, 3.2, 6.5], [0, 0.7, 0], 0.6);
  const plain = await stage.set({ 'Ambient occlusion': false, Bloom: false, Outline: false, FXAA: false, Vignette: 0 });
  const neon = [6, 2.4, 0.6].map((light) => Math.min(light, ceiling));
  expect(see(plain, [0.7, 1.7, 0])).toEqual(about(srgb(neutral(neon)), 2));

  // Beside the ring is nothing but its glow. Clipped light never passes the threshold.
  const glow = see(image, [0.85, 2, 0])[0] - see(plain, [0.85, 2, 0])[0];
  expect(glow > 20).toBe(ceiling > 1);

  // The vignette alone dims the open floor, and the foot of a step loses more.
  const kept = (point: Vector) => see(image, point)[2] / see(plain, point)[2];
  expect(kept([0, 0, 1.24])).toBeLessThan(kept([0, 0, 2.2]) - 0.03);
  expect(at(image, 0.3, -0.8)).toEqual(about(times(at(plain, 0.3, -0.8), 1 - 0.15 ** 2 - 0.4 ** 2), 3));

  // The selected ball is 33 pixels in radius. Its line is 2 wide, of which FXAA blurs a part.
  const white = (picture: RgbaImage) => count(picture, ([r, g, b]) => Math.min(r, g, b) > 200 && b >= r - 10);
  expect(white(image) - white(plain)).toEqual(expect.toSatisfy((pixels: number) => pixels > 200 && pixels < 500));
};

export const gltfMaterials = (ceiling: number) => async (image: RgbaImage, stage: Stage) => {
  const see = pinhole([0, 0, 10], [0, 0, 0], 0.3);
  const core = await stage.set({ Extensions: 0 });
  // By Snell's law a ray that meets the glass 0.27 from its middle turns by 11.6°, and so ends 0.07 from it. There
  // it finds the stripe next to the middle: amber on the right and blue on the left, where teal and rose lie behind.
  for (const [x, stripe] of [
    [0.27, palette.amber],
    [-0.27, palette.blue],
  ] as const) {
    const through = times(product(decoded(stripe), [0.8, 0.95, 0.9]), 0.96);
    expect(see(image, [x, -0.6, 0.42])).toEqual(about(srgb(through), 16));
  }
  const spread = (color: Vector) => Math.max(...color) - Math.min(...color);
  expect(spread(see(core, [0.27, -0.6, 0.42]))).toBeLessThan(15);

  // Fibres light the rim more than the middle.
  const gain = (point: Vector) => sum(see(image, point)) - sum(see(core, point));
  expect(gain([0.75, 1.18, 0.2])).toBeGreaterThan(gain([0.75, 0.72, 0.5]) + 60);
  // The coat mirrors white lamps on red paint, and the film colours a grey metal.
  const glints = (picture: RgbaImage) => count(picture, ([, g], x, y) => Math.hypot(x - 221, y - 105) < 55 && g > 130);
  // Of a clipped studio, 4% is too faint. The sun's small glint remains.
  expect(glints(image)).toBeGreaterThan(glints(core) + (ceiling > 1 ? 50 : 2));
  expect(spread(see(image, [1.5, -0.55, 0.5]))).toBeGreaterThan(spread(see(core, [1.5, -0.55, 0.5])) + 15);
  // Grooves draw the light out from pole to pole.
  expect(
    count(
      image,
      (pixel, x, y) =>
        Math.hypot(x - 122, y - 273) < 60 &&
        Math.abs(sum(pixel) - sum(at(core, x / 320 - 0.999, 0.999 - y / 200))) > 30,
    ),
  ).toBeGreaterThan(2000);
};

export const litWorld = (ceiling: number) => (image: RgbaImage) => {
  const see = pinhole([0, 2.3 + 15.5 * Math.sin(0.17), 15.5 * Math.cos(0.17)], [0, 2.3, 0], Math.PI / 4);
  // Bloom adds up to three tenths to the lamp's own light.
  const lamp = [9, 4, 1.2].map((light) => Math.min(1.1 * light, ceiling));
  expect(at(image, 0, 0)).toEqual(about(srgb(neutral(lamp)), 8));
  // The steps shade the grass on their right. The lamps light both sides alike.
  const [x, , z] = onGround([2.2, 0.75, 1.5], [...toSun]);
  expect(sum(see(image, [x, 0, z]))).toBeLessThan(0.85 * sum(see(image, [-x, 0, z])));
  // The sky is warm towards the sun, on the left.
  const warmth = (side: number) => at(image, side, 0.7)[0] - at(image, side, 0.7)[2];
  expect(warmth(-0.95)).toBeGreaterThan(warmth(0.95) + 30);
};

export default {
  async shadows(image, stage) {
    const see = pinhole([1.5, 6.5, 10], [0, 0.1, 0.6], 0.6);
    const floor = (direct: Vector) => about(srgb(product([0.6, 0.56, 0.5], plus([0.13, 0.16, 0.26], direct))), 3);
    const sun = unit([-2.4, 4, 3.2]);
    const [lit, shaded] = [floor(times([1.25, 1.1, 0.85], sun[1])), floor([0, 0, 0])];
    // The cloth's shadow is that of the waving shape with its hole, which only the shader knows.
    const cloth = (x: number, y: number) => [x - 3, y + 1.35, 1 + 0.12 * x * Math.sin(3.5 * x - 3 * time)];
    const under = [cloth(0.7, 0.6), cloth(1.25, 0.6), cloth(1.75, 0.6), [0.75, 0.8, 2.6]];
    expect(under.map((point) => see(image, onGround(point, sun)))).toEqual([lit, shaded, lit, shaded]);

    // A lamp's shadows point away from it, on every side.
    const [lamp, byLamp] = [[0, 2.6, 1], await stage.set({ Light: 'Point' })];
    for (const point of [
      [0.4, 0.7, 2.8],
      [2.3, 0.8, 0.9],
    ])
      expect(see(byLamp, onGround(point, minus(lamp, point)))).toEqual(shaded);
    expect(see(byLamp, [-1, 0, 1])).toEqual(floor(times([1, 1, 1], (7 * 2.6) / Math.hypot(1, 2.6) ** 3)));
  },

  async environment(image, stage) {
    const see = pinhole([0, 0, 6.6], [0, 0, 0], 0.6);
    // The smooth metal shows the sky in the mirror direction, which is turned by 1.2 radians.
    for (const normal of [
      [0.55, 0.75, 0.6],
      [0.5, -0.6, 0.7],
    ].map(unit)) {
      const point = plus([-2.3, 0.6, 0], times(normal, 0.5));
      const ray = unit(minus(point, [0, 0, 6.6]));
      const [x, y, z] = minus(ray, times(normal, 2 * dot(ray, normal)));
      const sky = dusk([x * Math.cos(1.2) - z * Math.sin(1.2), y, x * Math.sin(1.2) + z * Math.cos(1.2)]);
      expect(see(image, point)).toEqual(about(srgb(sky), 6));
    }
    // White balls in an even light neither gain nor lose any, so all ten vanish.
    const furnace = await stage.set({ Surroundings: 'Furnace', 'White paint': true });
    const [even] = srgb([0.5]);
    expect(count(furnace, (pixel) => pixel.some((value) => Math.abs(value - even) > 3))).toBe(0);
  },

  async 'many-lights'(image, stage) {
    const see = pinhole([0, 6.5, 11], [0, 0, 0], 0.7);
    /** The clearing, lit by every lamp in turn, with no clusters. */
    function expectGround(picture: RgbaImage, lamps: number, range: number): void {
      const points = [-2, -1, 0, 1, 2].flatMap((x) => [-1, 0, 1, 2].map((z) => [x, 0, z]));
      const wrong = points.filter((point) => {
        const light = swarm(lamps).reduce<Vector>(
          (total, { color, placeAt }) => {
            const toLamp = minus(placeAt(time), point);
            const distance = Math.hypot(...toLamp);
            return plus(
              total,
              times(color, (0.22 * toLamp[1] * Math.max(1 - (distance / range) ** 4, 0)) / distance ** 3),
            );
          },
          [0.015, 0.02, 0.04],
        );
        return minus(see(picture, point), srgb(times(light, 0.6))).some((error) => Math.abs(error) > 7);
      });
      // A bulb may hide one.
      expect(wrong.slice(1)).toEqual([]);
    }
    expectGround(image, 500, 1.5);
    expectGround(await stage.set({ Lights: 12, Range: 3 }), 12, 3);
  },

  'gltf-materials': gltfMaterials(Infinity),
  'post-processing': postProcessing(Infinity),
  'lit-world': litWorld(Infinity),
} satisfies Record<string, Idea>;
