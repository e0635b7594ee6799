// meshopt's filters store few bits in a form that compresses well, and decode to types that any shader reads.
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { lengthAt } from '../process/vectors.js';
import { largestOf } from '../vertex/attribute.js';
import { fromExponential, powersOfTwo, type Stored } from '../write/buffers.js';

/** Floats that are whole multiples of a power of two: `step`, or the next below it. */
export function exponential(values: Float32Array, size: number, step: number): Stored {
  const data = new Int32Array(values.length);
  for (let first = 0; first < size; first++) {
    let largest = 0;
    for (let at = first; at < values.length; at += size) largest = Math.max(largest, Math.abs(values[at]));
    const fitting = Math.ceil(Math.log2(largest / (2 ** 23 - 1)));
    const power = Math.min(Math.max(Math.floor(Math.log2(step)), fitting, -100), 100);
    const factor = 1 / powersOfTwo[power + 128];
    for (let at = first; at < values.length; at += size) {
      data[at] = (power << 24) | (Math.round(values[at] * factor) & 0xffffff);
    }
  }
  return { data, size, filter: 'EXPONENTIAL' };
}

/** Like `exponential`, with a step that doubles outside 0…1, again outside −1…2 and so on, at most `doublings` times. */
export function floating(values: Float32Array, size: number, step: number, doublings: number): Stored {
  const stored = exponential(values, size, step);
  const { data } = stored;
  for (let at = 0; doublings > 0 && at < values.length; at++) {
    const reach = Math.max(values[at], 1 - values[at]);
    if (reach <= 1) continue;
    const wanted = Math.log2(step) + Math.min(Math.ceil(Math.log2(reach)), doublings);
    const power = Math.max(data[at] >> 24, wanted);
    data[at] = (power << 24) | (Math.round(values[at] * 2 ** -power) & 0xffffff);
  }
  return stored;
}

/** Takes four floats for each direction. */
export function octahedral(values: Float32Array, shown: number, bits: number): Stored {
  const { buffer } = MeshoptEncoder.encodeFilterOct(values, values.length / 4, bits > 8 ? 8 : 4, bits);
  const data = bits > 8 ? new Int16Array(buffer) : new Int8Array(buffer);
  return { data, size: 4, shown, normalized: true, filter: 'OCTAHEDRAL' };
}

export function quaternions(values: Float32Array, bits: number): Stored {
  const { buffer } = MeshoptEncoder.encodeFilterQuat(values, values.length / 4, 8, bits);
  return { data: new Int16Array(buffer), size: 4, normalized: true, filter: 'QUATERNION' };
}

/** The farthest that a reader's value will be from one of the floats that were stored. */
export function largestError(exact: Float32Array, size: number, stored: Stored): number {
  const { data, filter, scale, offset } = stored;
  const unit = stored.normalized ? largestOf(data) : 1;
  let largest = 0;
  for (let at = 0, from = 0; at < exact.length; at += size, from += stored.size) {
    for (let axis = 0; axis < stored.size; axis++) decoded[axis] = data[from + axis];
    if (filter === 'OCTAHEDRAL') unfold(decoded, unit);
    let squared = 0;
    for (let axis = 0; axis < size; axis++) {
      const value = filter === 'EXPONENTIAL' ? fromExponential(decoded[axis]) : decoded[axis] / unit;
      const error = Math.fround(scale && offset ? value * scale[axis] + offset[axis] : value) - exact[at + axis];
      squared += error * error;
    }
    if (squared > largest) largest = squared;
  }
  return Math.sqrt(largest);
}

const decoded = /* @__PURE__ */ new Float64Array(4);

/** From a point on the octahedron, whose third number stands for 1, to a direction of whole numbers. */
function unfold(vector: Float64Array, length: number): void {
  vector[2] -= Math.abs(vector[0]) + Math.abs(vector[1]);
  const fold = Math.min(vector[2], 0);
  for (let axis = 0; axis < 2; axis++) vector[axis] += vector[axis] >= 0 ? fold : -fold;
  const factor = length / lengthAt(vector, 0);
  for (let axis = 0; axis < 3; axis++) vector[axis] = Math.round(vector[axis] * factor);
}
