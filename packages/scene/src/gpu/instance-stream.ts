import { VertexLayout, type Device, type DeviceBuffer, type VertexStream } from '@biprism/device';
import { grown } from '../resources/grown.js';
import type { Batch } from '../visibility/batch.js';
import type { DrawList } from '../visibility/draw-list.js';
import type { InstanceProgram } from '../visibility/instance-program.js';
import type { InstanceSource, VertexSource } from './vertex-source.js';

/** The records that one pass draws with one variant, in order. One that is as it was a frame ago is not written again. */
export class InstanceStream implements InstanceSource {
  /** How many records this pass has had to write. */
  written = 0;
  readonly readers = new Set<VertexSource>();
  readonly #device: Device;
  readonly #layout: VertexLayout;
  readonly #size: number;
  #words = new Int32Array(0);
  #floats = new Float32Array(0);
  /** The id and the level of what each record holds. */
  #held = new Int32Array(0);
  /** How many slots and runs this pass has so far, how long the last run is, and where each starts. */
  #count = 0;
  #runs = 0;
  #lastRun = 0;
  readonly #starts: number[] = [];
  /** The list that the records are from, and its epochs in the last pass and in this one. */
  #list = 0;
  #since = 0;
  #epoch = 0;
  /** How many slots the last pass left. */
  #kept = 0;
  #buffer: DeviceBuffer | undefined;
  #low = 2 ** 30;
  #high = 0;

  constructor(device: Device, { location, slots }: InstanceProgram) {
    this.#device = device;
    this.#layout = new VertexLayout({ bp_record: { format: 'uint32x4', columns: slots, location } });
    this.#size = 4 * slots;
  }

  get streams(): VertexStream[] {
    return [{ layout: this.#layout, buffer: this.#buffer, divisor: 1 }];
  }

  begin({ serial, store }: DrawList, keep: boolean): void {
    this.#kept = keep && serial === this.#list ? this.#count : 0;
    this.#list = serial;
    this.#since = this.#epoch;
    this.#epoch = store.epoch;
    this.#count = this.#runs = this.#lastRun = this.written = 0;
  }

  /** Appends the members of a batch whose indices are the first `count` of `picks`, and returns the first one's slot. */
  append({ store, fades }: DrawList, batch: Batch, picks: Int32Array, count: number): number {
    const first = this.#place(count);
    const { stamps, axes, origins } = store;
    const { ids, values, valueWords, level } = batch;
    const held = this.#held;
    const floats = this.#floats;
    const words = this.#words;
    const size = this.#size;
    const kept = this.#kept;
    const since = this.#since;
    const extra = size - 16;
    let written = 0;
    let last = 0;
    // All in one loop over locals, as this is where a frame of many moving meshes spends its time.
    for (let i = 0, slot = first; i < count; i++, slot++) {
      const member = picks[i];
      const id = ids[member];
      if (stamps[id] <= since && held[slot] === 8 * id + level && slot < kept) continue;
      held[(last = slot)] = 8 * id + level;
      if (written++ === 0) this.#low = Math.min(this.#low, slot);
      const to = slot * size;
      writeAxis(floats, to, axes, origins, id, 0);
      writeAxis(floats, to, axes, origins, id, 1);
      writeAxis(floats, to, axes, origins, id, 2);
      floats[to + 15] = fades[id] - level;
      for (let word = 0; word < extra; word++) words[to + 16 + word] = values[member * valueWords + word];
    }
    if (written > 0) this.#high = Math.max(this.#high, last + 1);
    this.written += written;
    return first;
  }

  upload(): void {
    const size = this.#size;
    let capacity = (this.#buffer?.size ?? 0) / (4 * size);
    if (this.#count > capacity) {
      capacity = Math.max(this.#count, Math.ceil(capacity * 1.5));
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

  /** A run starts where it did a frame ago if it can. One that must move leaves a gap, for the one before to grow into. */
  #place(count: number): number {
    const end = this.#count;
    const gap = this.#kept && this.#lastRun >> 3;
    const before = this.#starts[this.#runs];
    const first = (this.#starts[this.#runs++] = before >= end && before <= end + 2 * gap ? before : end + gap);
    this.#reserve((this.#count = first + count));
    for (let slot = end; slot < first; slot++) this.#held[slot] = 0;
    this.#lastRun = count;
    return first;
  }

  #reserve(count: number): void {
    if (count <= this.#held.length) return;
    this.#held = grown(this.#held, count);
    this.#words = grown(this.#words, this.#held.length * this.#size);
    this.#floats = new Float32Array(this.#words.buffer);
  }
}

/** One axis of a world matrix and one coordinate of its position, as `transformSlots` lays them out. */
function writeAxis(
  record: Float32Array,
  to: number,
  axes: Float64Array,
  origins: Float64Array,
  id: number,
  axis: number,
): void {
  const position = origins[4 * id + axis];
  const from = 9 * id + 3 * axis;
  const column = to + 4 * axis;
  record[column] = axes[from];
  record[column + 1] = axes[from + 1];
  record[column + 2] = axes[from + 2];
  record[column + 3] = position - Math.fround(position);
  record[to + 12 + axis] = position;
}
