import {
  VertexLayout,
  type DeviceBuffer,
  type VertexField,
  type VertexFormat,
  type VertexStream,
} from '@biprism/device';
import { Resource, type Gpu, type GpuCopy } from '../resources/resource.js';
import type { InstanceProgram } from '../visibility/instance-program.js';
import type { InstanceSource, VertexSource } from './vertex-source.js';

/** Numbers for each instance, one after another. */
export type InstanceArray = Float32Array | Int32Array | Uint32Array;

/** How many updates are remembered. A copy that is further behind is sent whole. */
const history = 64;

/** One of an `InstancedMesh`'s arrays. It goes to the GPU as it is. */
export class BulkArray extends Resource {
  /** The ranges of words that the latest updates changed, by `contents` modulo `history`. */
  readonly #changes = new Float64Array(2 * history);

  /** @param size The numbers for each instance. */
  constructor(
    name: string,
    readonly data: InstanceArray,
    readonly size: number,
  ) {
    super(name);
  }

  changed(first: number, count: number): void {
    const at = 2 * (++this.contents % history);
    this.#changes[at] = first * this.size;
    this.#changes[at + 1] = (first + count) * this.size;
  }

  override upload({ device }: Gpu): BulkBuffer {
    const buffer = device.createBuffer({ data: this.data, usage: 'stream', label: this.name });
    return new BulkBuffer(buffer, this.size, this.contents);
  }

  override refill(copy: BulkBuffer): true {
    const { contents, data } = this;
    const changes = this.#changes;
    let words = contents - copy.contents > history ? Infinity : 0;
    for (let i = copy.contents + 1; i <= contents && words < data.length; i++) {
      words += changes[2 * (i % history) + 1] - changes[2 * (i % history)];
    }
    if (words >= data.length) copy.buffer.write(data);
    for (let i = copy.contents + 1; i <= contents && words < data.length; i++) {
      const start = changes[2 * (i % history)];
      copy.buffer.write(data.subarray(start, changes[2 * (i % history) + 1]), 4 * start);
    }
    copy.contents = contents;
    return true;
  }
}

class BulkBuffer implements GpuCopy {
  /** Those that read it. The matrices' buffer also finds them by their program. */
  readonly records = new Map<InstanceProgram, BulkRecords>();

  constructor(
    readonly buffer: DeviceBuffer,
    readonly size: number,
    public contents: number,
  ) {}

  dispose(): void {
    for (const records of this.records.values()) records.dispose();
    this.buffer.dispose();
  }
}

/** The arrays as one program reads them: a stream for each, in the slots that `instanceProgram` gave them. */
class BulkRecords implements InstanceSource {
  readonly streams: VertexStream[] = [];
  readonly readers = new Set<VertexSource>();

  constructor(
    private readonly program: InstanceProgram,
    private readonly buffers: readonly BulkBuffer[],
  ) {
    let { location } = program;
    for (const { buffer, size, records } of buffers) {
      const fields: Record<string, VertexField> = {};
      for (let word = 0; word < size; word += 4, location++) {
        const length = Math.min(size - word, 4);
        const format = `uint32${length > 1 ? `x${length}` : ''}` as VertexFormat;
        fields[`bp_slot${location}`] = { format, offset: 4 * word, location };
      }
      this.streams.push({ layout: new VertexLayout(fields, { stride: 4 * size }), buffer, divisor: 1 });
      records.set(program, this);
    }
  }

  dispose(): void {
    for (const reader of this.readers) reader.forget(this);
    for (const { records } of this.buffers) records.delete(this.program);
  }
}

/** @param copies Of the matrices, and then of each of the program's values. */
export function bulkRecords(program: InstanceProgram, copies: readonly GpuCopy[]): InstanceSource {
  const buffers = copies as readonly BulkBuffer[];
  return buffers[0].records.get(program) ?? new BulkRecords(program, buffers);
}
