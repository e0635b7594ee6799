import type { Batch } from '@biprism/device/backend';
import { readBack } from './readback.js';

/** The size of the largest query set. */
export const maxQueries = 4096;

export type PassQueries = Pick<GPURenderPassDescriptor, 'occlusionQuerySet' | 'timestampWrites'>;

/** One set of each kind serves every pass, as its answers are copied out before the next pass runs. */
export class Queries {
  #visibility: GPUQuerySet | undefined;
  #time: GPUQuerySet | undefined;
  #resolved: GPUBuffer | undefined;

  constructor(private readonly device: GPUDevice) {}

  /** A batch may take several native passes. The first and the last are timed. */
  begin({ queries, onGpuTime }: Batch, isFirst: boolean, isLast: boolean): PassQueries {
    const { device } = this;
    if (queries > 0) this.#visibility ??= device.createQuerySet({ type: 'occlusion', count: maxQueries });
    const querySet =
      onGpuTime && (isFirst || isLast)
        ? (this.#time ??= device.createQuerySet({ type: 'timestamp', count: 2 }))
        : undefined;
    return {
      occlusionQuerySet: queries > 0 ? this.#visibility : undefined,
      timestampWrites: querySet && {
        querySet,
        beginningOfPassWriteIndex: isFirst ? 0 : undefined,
        endOfPassWriteIndex: isLast ? 1 : undefined,
      },
    };
  }

  end({ draws, count, queries, onGpuTime }: Batch): void {
    if (onGpuTime && this.#time) {
      this.#read(this.#time, 2, ([start, end]) => onGpuTime(end < start ? NaN : Number(end - start) / 1e6));
    }
    if (queries === 0 || !this.#visibility) return;
    const reports = draws.slice(0, count).flatMap(({ onVisibility }) => onVisibility ?? []);
    this.#read(this.#visibility, queries, (samples) => {
      // One callback that throws must not lose the other answers.
      reports.forEach((report, index) => queueMicrotask(() => report(samples[index] > 0n)));
    });
  }

  #read(set: GPUQuerySet, count: number, report: (results: BigUint64Array) => void): void {
    const usage = GPUBufferUsage.QUERY_RESOLVE | GPUBufferUsage.COPY_SRC;
    const resolved = (this.#resolved ??= this.device.createBuffer({ size: 8 * maxQueries, usage }));
    const reading = readBack(this.device, 8 * count, (encoder, staging) => {
      encoder.resolveQuerySet(set, 0, count, resolved, 0);
      encoder.copyBufferToBuffer(resolved, 0, staging, 0, 8 * count);
    });
    // A lost device has no answers, and says so through `lost`.
    reading.then(
      (bytes) => report(new BigUint64Array(bytes)),
      () => {},
    );
  }
}
