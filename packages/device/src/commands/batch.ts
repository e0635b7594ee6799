import type { Batch, DrawCommand, Handle } from '../contract/backend-contract.js';
import type { Reflection } from '../program/program.js';
import type { DeviceBuffer } from '../resources/buffer.js';
import { keepAll } from './clear-values.js';

/** A command, with what tells which resources it reads. */
export interface RecordedDraw extends DrawCommand {
  reflection: Reflection;
  vertexBuffers: readonly DeviceBuffer[];
  /** It gave no viewport or scissor. */
  hasPassRectangles: boolean;
  /** What `viewport` and `scissor` are, unless they are those of an earlier draw. */
  readonly ownViewport: Int32Array;
  readonly ownScissor: Int32Array;
}

export type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

export interface RecordedBatch extends Mutable<Batch> {
  draws: RecordedDraw[];
}

export function emptyBatch(target: Handle): RecordedBatch {
  return {
    target,
    clear: keepAll,
    draws: [],
    count: 0,
    queries: 0,
    resolve: true,
    discard: false,
    present: false,
    onGpuTime: undefined,
  };
}
