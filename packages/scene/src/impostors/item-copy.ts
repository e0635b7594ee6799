import type { Geometry } from '../index.js';
import type { ItemGeometry } from './item-geometry.js';
import { RecordCopy } from './record-copy.js';

/** Changes are tracked for 256 items together: a few kilobytes, which cost about as much to send as one item. */
export const chunkShift = 8;

/** The items of a set on one device. */
export class ItemCopy extends RecordCopy {
  /** The geometry's `contents` that it holds. */
  #contents = -1;

  /** Sends each run of chunks that changed since the last time. */
  refill(geometry: Geometry): boolean {
    const { floats, stamps, length, contents, kind } = geometry as ItemGeometry<unknown>;
    const size = kind.layout.length;
    if (this.#contents >= 0 && floats.byteLength !== this.buffer.size) return false;
    for (let chunk = 0; chunk << chunkShift < length; chunk++) {
      const first = chunk << chunkShift;
      while (stamps[chunk] > this.#contents) chunk++;
      const end = Math.min(chunk << chunkShift, length);
      if (end > first) this.buffer.write(floats.subarray(first * size, end * size), 4 * first * size);
    }
    this.count = length;
    this.#contents = contents;
    return true;
  }
}
