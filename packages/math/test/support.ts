import fc from 'fast-check';
import { expect } from 'vitest';

export const seeded = { seed: 7, numRuns: 300 };
export const coordinate = fc.integer({ min: -1000, max: 1000 }).map((value) => value / 100);
export const point = fc.tuple(coordinate, coordinate, coordinate);
/** Any affine matrix: sheared, mirrored and flattened ones too. */
export const affine = fc
  .tuple(point, point, point, point)
  .map(([x, y, z, offset]) => Float64Array.of(...x, 0, ...y, 0, ...z, 0, ...offset, 1));

export const doubles = (length: number) => new Float64Array(length);

export function expectNear(actual: ArrayLike<number>, expected: ArrayLike<number>): void {
  expect(Array.from(actual)).toEqual(Array.from(expected, (value) => expect.closeTo(value, 8)));
}
