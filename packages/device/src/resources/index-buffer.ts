import type { BackendBuffer, BufferUsage } from '../contract/backend-contract.js';
import type { IndexArray } from '../state/primitives.js';
import { alignUp, bytesOf, padToWords } from '../support/bytes.js';
import { checkInteger, checkOptions } from '../support/checks.js';
import { fail } from '../support/errors.js';
import { checkUsage } from './buffer.js';
import { type Context, Resource } from './context.js';
import { IndexPlans, uploadIndices } from './index-plans.js';

export interface IndexBufferOptions {
  /** Its type sets the index size, and its length the capacity. It is copied. */
  readonly data: IndexArray;
  readonly usage?: BufferUsage;
  readonly label?: string;
}

/**
 * 8, 16 or 32-bit indices. A copy stays in memory, to check draws and to rewrite what a backend cannot draw.
 *
 * @example
 * const indices = device.createIndexBuffer({ data: new Uint16Array([0, 1, 2, 2, 1, 3]) });
 * pass.draw({ pipeline, vertices, indices });
 */
export class IndexBuffer extends Resource {
  readonly count: number;
  /** @internal */
  readonly data: IndexArray;
  /** @internal */
  readonly plans: IndexPlans;
  readonly #usage: BufferUsage;
  #handle: BackendBuffer | undefined;

  /** @internal */
  constructor(context: Context, options: IndexBufferOptions) {
    super(context, 'Index buffer', options.label);
    checkOptions(this.subject, options, ['data', 'usage', 'label']);
    const { data } = options;
    if (!(data instanceof Uint8Array || data instanceof Uint16Array || data instanceof Uint32Array)) {
      fail('indices/type', this.subject, 'data must be a Uint8Array, Uint16Array or Uint32Array.');
    }
    checkInteger(this.subject, 'its size in bytes', data.byteLength, 0, context.backend.limits.maxBufferSize);
    this.#usage = checkUsage(this.subject, options.usage);
    this.data = data.slice();
    this.count = data.length;
    this.plans = new IndexPlans(context);
    this.register('bufferBytes', data.byteLength);
  }

  /** @internal Uploaded at first need, as a backend may only ever draw rewritten copies. */
  get handle(): BackendBuffer {
    return (this.#handle ??= uploadIndices(this.context.backend, this.data, this.#usage));
  }

  /** Replaces indices from position `first` on. Draws made before this call see the old ones. */
  write(data: IndexArray, first = 0): void {
    const size = this.data.BYTES_PER_ELEMENT;
    if (data.BYTES_PER_ELEMENT !== size) fail('indices/type', this.subject, `data must be a Uint${size * 8}Array.`);
    const end = checkInteger(this.subject, 'first', first, 0) + data.length;
    if (end > this.count) {
      fail('buffer/range', this.subject, `indices ${first} to ${end} pass its count of ${this.count}. Make it larger.`);
    }
    this.prepareAccess(this.#handle);
    this.data.set(data, first);
    this.plans.clear();
    const start = (first * size) & ~3;
    this.#handle?.write(padToWords(bytesOf(this.data).subarray(start, alignUp(end * size, 4))), start);
  }

  /** @internal */
  protected release(): void {
    this.plans.clear();
    if (this.#handle) this.context.retire(this.#handle);
  }
}
