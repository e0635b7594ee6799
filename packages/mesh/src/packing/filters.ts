// meshopt's filters store few bits in a form that compresses well, and decode to types that any shader reads.
import { MeshoptDecoder } from 'meshoptimizer/decoder';
import { MeshoptEncoder } from 'meshoptimizer/encoder';
import { arrayLike, toFloats } from '../vertex/attribute.js';
import { fromExponential, type Stored } from '../write/buffers.js';

/** Floats that are whole multiples of a power of two: `step`, or the next below it. */
export function exponential(values: Float32Array, size: number, step: number): Stored {
  const data = new Int32Array(values.length);
  for (let first = 0; first < size; first++) {
    let largest = 0;
    for (let at = first; at < values.length; at += size) largest = Math.max(largest, Math.abs(values[at]));
    const fitting = Math.ceil(Math.log2(largest / (2 ** 23 - 1)));
    const power = Math.min(Math.max(Math.floor(Math.log2(step)), fitting, -100), 100);
    const factor = 2 ** -power;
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

/** The values that a reader will get. */
export function decoded(stored: Stored): Float32Array {
  const { data, size, filter, shown } = stored;
  if (filter === 'EXPONENTIAL') return toFloats({ ...stored, data: fromExponential(data) });
  if (!filter) return toFloats(stored);
  const [count, stride] = [data.length / size, size * data.BYTES_PER_ELEMENT];
  const packed = MeshoptEncoder.encodeVertexBufferLevel(new Uint8Array(data.buffer), count, stride, 0);
  const result = arrayLike(data, data.length);
  MeshoptDecoder.decodeVertexBuffer(new Uint8Array(result.buffer), count, stride, packed, filter);
  return toFloats({ ...stored, data: result }, shown);
}
