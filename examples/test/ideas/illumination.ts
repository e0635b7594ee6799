import type { RgbaImage } from '@biprism/capture';
import { expect } from 'vitest';
import { decoded, dot, encoded, minus, palette, pinhole, plus, radians, times, unit, type Vector } from './optics.js';
import { about, time, type Idea } from './support.js';

const up = [0, 1, 0];

export default {
  async diffuse(image, stage) {
    const see = pinhole([0, 3.5, 8.8], [0, 0.45, 0], 0.5);
    function expectBall(picture: RgbaImage, height: number, sun: number, ambient: number): void {
      const [azimuth, level] = [0.4 * time - 1.7, Math.cos(radians(height))];
      const toSun = [level * Math.sin(azimuth), Math.sin(radians(height)), level * Math.cos(azimuth)];
      // The last of these faces away from the sun.
      for (const normal of [
        [-1, 1, 1],
        [0, 0.5, 1],
        [0.3, 1, 0.7],
        [1, -0.4, 0.8],
      ].map(unit)) {
        const light = times(decoded(palette.amber), sun * Math.max(dot(normal, toSun), 0) + ambient);
        expect(see(picture, plus(up, normal)), `${normal}`).toEqual(about(encoded(light), 3));
      }
    }
    expectBall(image, 35, 0.95, 0.05);
    expectBall(await stage.set({ 'Height of the sun': 90, Sun: 0.5, Ambient: 0.3 }), 90, 0.5, 0.3);
  },
  async 'point-lights'(image, stage) {
    const see = pinhole([0, 8.2, 4.6], [0, 0, 0.3], 0.62, 2);
    const lightAt = (point: Vector) =>
      [palette.amber, palette.teal, palette.rose].reduce(
        (sum, color, i) => {
          const angle = 0.4 * time + radians(120 * i);
          const distance = Math.hypot(...minus([1.4 * Math.sin(angle), 0.5, 1.7 * Math.cos(angle)], point));
          return plus(sum, times(decoded(color), (0.25 * (0.5 / distance)) / distance ** 2));
        },
        [0.012, 0.016, 0.028],
      );

    // Half way along an edge, the left has the mean of the edge's ends, and the right the truth.
    const [from, middle, to] = [1.25, 1.875, 2.5].map((z) => [1, 0, z]);
    const [mean, truth] = [times(plus(lightAt(from), lightAt(to)), 0.5), lightAt(middle)].map(encoded);
    expect(mean[0] - truth[0]).toBeGreaterThan(40);
    expect([see(image, middle, 0), see(image, middle, 1)]).toEqual([about(mean, 4), about(truth, 4)]);
    const fine = await stage.set({ 'Cells a side': 40 });
    expect([see(fine, middle, 0), see(fine, middle, 1)]).toEqual([about(truth, 4), about(truth, 4)]);
  },
  async highlights(_, stage) {
    const eye = [0, 2.2, 6];
    const see = pinhole(eye, [0, 0.95, 0], 0.7, 3);
    const lamps = [
      [[0, 0.6, -3], palette.amber],
      [[-4, 9, 8], palette.ivory],
    ];
    for (const roughness of [0.2, 0.7]) {
      const picture = await stage.set({ Roughness: roughness, 'Diffuse light': false });
      const exponent = 2 / roughness ** 2;
      const formulas = [
        ([x, y, z]: Vector, toEye: Vector) => Math.max(dot([-x, y, -z], toEye), 0) ** (exponent / 4),
        (toLamp: Vector, toEye: Vector) => dot(unit(plus(toLamp, toEye)), up) ** exponent,
        (toLamp: Vector, toEye: Vector) => Math.exp(-((Math.acos(unit(plus(toLamp, toEye))[1]) / roughness) ** 2)),
      ];
      // The lamp's mirror image, where all three peak, and a point beside it, where they differ.
      for (const point of [
        [0, 0, -3 + (9 * 0.6) / 2.8],
        [0.6, 0, -0.5],
      ]) {
        formulas.forEach((formula, column) => {
          const [first, second] = lamps.map(([place, color]) =>
            times(decoded(color), 0.8 * formula(unit(minus(place, point)), unit(minus(eye, point)))),
          );
          expect(see(picture, point, column), `${column} at ${point}`).toEqual(about(encoded(plus(first, second)), 4));
        });
      }
    }
  },
  async hdr(image, stage) {
    const see = pinhole([0, 6.8, 9.2], [0, 0.85, 0.2], 0.55);
    const lamps = [0, 1, 2, 3, 4, 5].map((i) => ({ x: 1.3 * (i - 2.5), light: times([1, 0.85, 0.65], 0.25 * 4 ** i) }));
    const toneMapped = (light: Vector) => encoded(light.map((value) => value / (1 + value)));
    const bulbs = (picture: RgbaImage) => lamps.map(({ x }) => see(picture, [x, 3.4, 1.8]));
    expect(bulbs(image)).toEqual(lamps.map(({ light }) => about(toneMapped(light), 1)));

    // The clay is matt, and its block gives it an albedo where the bulbs' give an emission.
    for (const { x, light } of lamps) {
      const arriving = 2.4 / Math.hypot(2.4, 0.45) ** 3;
      const clay = decoded(palette.rose).map((albedo, i) => albedo * (0.01 + arriving * light[i]));
      expect(see(image, [x, 1, 1.35])).toEqual(about(toneMapped(clay), 3));
    }

    const raw = await stage.set({ 'Exposure, in stops': -3, 'Tone mapping': false, Gamma: 1 });
    expect(bulbs(raw)).toEqual(
      lamps.map(({ light }) =>
        about(
          light.map((value) => 255 * Math.min(value / 8, 1)),
          1,
        ),
      ),
    );
  },
} satisfies Record<string, Idea>;
