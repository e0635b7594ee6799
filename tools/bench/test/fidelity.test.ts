import { expect, test } from 'vitest';
import { errorOf } from '../fidelity/compare.js';

/** 100 pixels, of which the model covers the first `covered`. */
const picture = (model: number, backdrop = 0.5, covered = 40) =>
  Float32Array.from({ length: 400 }, (_, at) =>
    at % 4 === 3 ? Number(at < 4 * covered) : at < 4 * covered ? model : backdrop,
  );

test('the error is taken on the model alone, after the curve', () => {
  expect(errorOf(picture(1, 0.51), picture(1), 'ours')).toBe(0);
  // The curve takes 1 and 3 to 0.5 and 0.75, which sRGB encodes as 187.5 and 224.6.
  expect(errorOf(picture(3), picture(1), 'ours')).toBeCloseTo(37.1, 1);
});

test('a picture of something else has no error to report', () => {
  expect(() => errorOf(picture(1, 0.5, 30), picture(1), 'ours')).toThrow(/ours: its outline is off in 10 pixels/);
  expect(() => errorOf(picture(1, 1), picture(1), 'ours')).toThrow(/backdrop/);
  expect(() => errorOf(picture(NaN), picture(1), 'ours')).toThrow(/NaN/);
  expect(() => errorOf(picture(1, 0.5, 0), picture(1, 0.5, 0), 'ours')).toThrow(/covers no/);
});
