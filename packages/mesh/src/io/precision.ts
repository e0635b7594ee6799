import { rangeOf } from '../process/bounds.js';
import type { Reading } from './reading.js';

/** Surveys are often in map coordinates, millions of metres from the origin, where floats are half a metre apart. */
export function warnOfLostPrecision(positions: Float32Array, reading: Reading): void {
  const distance = Math.max(...positions.subarray(0, 3).map(Math.abs));
  if (!(distance > 1e4)) return;
  const { min, max } = rangeOf([positions], 3);
  const size = Math.max(...max.map((high, axis) => high - min[axis]));
  const spacing = 2 ** (Math.floor(Math.log2(distance)) - 23);
  if (spacing < size / 10_000) return;
  reading.warn(
    `it lies so far from the origin that 32-bit floats round it to steps of ${spacing}. Export it nearer the origin.`,
  );
}
