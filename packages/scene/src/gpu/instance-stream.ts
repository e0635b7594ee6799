import { VertexLayout, type Device, type DeviceBuffer, type VertexStream } from '@biprism/device';
import type { Batch } from '../batching/batch.js';
import type { DrawList } from '../batching/draw-list.js';
import { grown } from '../batching/grown.js';
import type { InstanceProgram } from '../batching/instance-program.js';
import { recordLength, worldAt } from '../graph/transform-store.js';
import type { VertexSource } from './vertex-source.js';

/** The records that one pass draws with one shading, in order. One that is as it was a frame ago is not written again. */
export class InstanceStream {
  /** How many records this pass has so far, and how many of them had to be written. */
  count = 0;
  written = 0;
  /** Those with a vertex array that reads the buffer. */
  readonly readers = new Set<VertexSource>();
  readonly #device: Device;
  readonly #layout: VertexLayout;
  readonly #size: number;
  #words = new Int32Array(0);
  #floats = new Float32Array(0);
  /** The stamp of what each record holds. */
  #held = new Float64Array(0);
  #buffer: DeviceBuffer | undefined;
  #low = 2 ** 30;
  #high = 0;

  constructor(device: Device, { location, slots }: InstanceProgram) {
    this.#device = device;
    this.#layout = new VertexLayout({ bp_record: { format: 'uint32x4', columns: slots, location } });
    this.#size = 4 * slots;
  }

  get stream(): VertexStream {
    return { layout: this.#layout, buffer: this.#buffer, divisor: 1 };
  }

  begin(keep: boolean): void {
    this.count = this.written = 0;
    if (!keep) this.#held.fill(0);
  }

  /** Appends the visible ones of a range of a batch's members. */
  append(list: DrawList, batch: Batch, start: number, end: number, visible: Uint8Array): void {
    this.#reserve(this.count + end - start);
    const { stamps, fades } = list;
    const { data } = list.store;
    const { ids, values, valueWords } = batch;
    const { level } = batch.traits;
    const held = this.#held;
    const floats = this.#floats;
    const words = this.#words;
    const size = this.#size;
    const bit = 1 << level;
    let slot = this.count;
    let written = 0;
    let last = 0;
    // All in one loop over locals, as this is where a frame of many moving meshes spends its time.
    for (let i = start; i < end; i++) {
      const id = ids[i];
      if (!(visible[id] & bit)) continue;
      const stamp = stamps[id] * 8 + level;
      if (held[slot++] === stamp) continue;
      held[(last = slot - 1)] = stamp;
      if (written++ === 0) this.#low = Math.min(this.#low, last);
      const from = id * recordLength + worldAt;
      const to = last * size;
      writeAxis(floats, to, data, from, 0);
      writeAxis(floats, to, data, from, 1);
      writeAxis(floats, to, data, from, 2);
      floats[to + 15] = fades[id] - level;
      for (let word = 0; word < valueWords; word++) words[to + 16 + word] = values[i * valueWords + word];
    }
    if (written > 0) this.#high = Math.max(this.#high, last + 1);
    this.written += written;
    this.count = slot;
  }

  upload(): void {
    const size = this.#size;
    let capacity = (this.#buffer?.size ?? 0) / (4 * size);
    if (this.count > capacity) {
      capacity = Math.max(this.count, Math.ceil(capacity * 1.5));
      this.dispose();
      this.#reserve(capacity);
      this.#buffer = this.#device.createBuffer({ size: 4 * size * capacity, usage: 'stream', label: 'instances' });
      this.#low = 0;
      this.#high = capacity;
    }
    if (this.#high <= this.#low) return;
    // Replacing all of a buffer lets the driver give it new memory, rather than copy around draws that read the old.
    const whole = this.#high - this.#low > 0.75 * capacity;
    const low = whole ? 0 : this.#low;
    const high = whole ? capacity : Math.min(this.#high, capacity);
    if (high > low) this.#buffer!.write(this.#words.subarray(low * size, high * size), 4 * low * size);
    this.#low = 2 ** 30;
    this.#high = 0;
  }

  dispose(): void {
    for (const reader of this.readers) reader.forget(this);
    this.#buffer?.dispose();
  }

  #reserve(count: number): void {
    if (count <= this.#held.length) return;
    this.#held = grown(this.#held, count);
    this.#words = grown(this.#words, this.#held.length * this.#size);
    this.#floats = new Float32Array(this.#words.buffer);
  }
}

/** One axis of a world matrix and one coordinate of its position, as `transformSlots` lays them out. */
function writeAxis(record: Float32Array, to: number, world: Float64Array, from: number, axis: number): void {
  const column = 4 * axis;
  const position = world[from + 12 + axis];
  record[to + column] = world[from + column];
  record[to + column + 1] = world[from + column + 1];
  record[to + column + 2] = world[from + column + 2];
  record[to + column + 3] = position - Math.fround(position);
  record[to + 12 + axis] = position;
}
