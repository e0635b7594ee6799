import type { BackendBuffer, BufferUsage } from '../contract/backend-contract.js';
import { alignUp, bytesOf, padToWords } from '../support/bytes.js';
import { checkChoice, checkInteger, checkOptions } from '../support/checks.js';
import { fail, failIfLost } from '../support/errors.js';
import { type Context, Resource } from './context.js';
import type { Texture } from './texture.js';

export interface BufferOptions {
  readonly data?: ArrayBufferView | ArrayBuffer;
  /** In bytes. Default: the size of `data`. What `data` leaves out is zero. */
  readonly size?: number;
  readonly usage?: BufferUsage;
  readonly label?: string;
}

export function checkUsage(subject: string, usage: BufferUsage = 'static'): BufferUsage {
  return checkChoice(subject, 'usage', usage, ['static', 'stream']);
}

function checkData(subject: string, data: ArrayBufferView | ArrayBuffer): Uint8Array {
  if (typeof data?.byteLength !== 'number') {
    fail('buffer/data', subject, 'data must be a typed array, such as new Float32Array([…]).');
  }
  return bytesOf(data);
}

/**
 * Bytes on the GPU, for vertices, uniform blocks or storage blocks.
 *
 * @example
 * const buffer = device.createBuffer({ size: 1024, usage: 'stream' });
 * buffer.write(new Float32Array([0, 1, 2]));
 */
export class DeviceBuffer extends Resource {
  /** In bytes. */
  readonly size: number;
  /** @internal */
  readonly handle: BackendBuffer;
  /** @internal A copy for shaders to fetch from, and whether it is out of date. */
  words: Texture | undefined;
  /** @internal */
  changed = true;

  /** @internal */
  constructor(context: Context, options: BufferOptions) {
    super(context, 'Buffer', options.label);
    const { subject } = this;
    checkOptions(subject, options, ['data', 'size', 'usage', 'label']);
    const bytes = options.data && checkData(subject, options.data);
    const size = options.size ?? bytes?.length ?? fail('buffer/data', subject, 'give it data or a size.');
    this.size = checkInteger(subject, 'size', size, bytes?.length ?? 0, context.backend.limits.maxBufferSize);
    this.handle = context.backend.createBuffer(alignUp(size || 1, 4), checkUsage(subject, options.usage), false);
    if (bytes) this.handle.write(padToWords(bytes), 0);
    this.register('bufferBytes', size);
  }

  /**
   * Draws made before this call see the old bytes, even in the same pass. The offset is a multiple of 4, and so is
   * the length unless the write ends where the buffer does.
   */
  write(data: ArrayBufferView | ArrayBuffer, offset = 0): void {
    const bytes = checkData(this.subject, data);
    const end = this.#checkRange(offset, bytes.length);
    if (offset % 4 !== 0 || (end % 4 !== 0 && end !== this.size)) {
      fail('buffer/alignment', this.subject, `cannot write bytes ${offset} to ${end}. Make both multiples of 4.`);
    }
    this.prepareAccess(this.handle);
    this.handle.write(padToWords(bytes), offset);
    this.changed = true;
  }

  /** Copies bytes back without stalling the page. */
  async read(offset = 0, size = this.size - offset): Promise<ArrayBuffer> {
    const end = this.#checkRange(offset, size);
    this.prepareAccess();
    const start = offset - (offset % 4);
    const words = await this.handle.read(start, alignUp(end, 4) - start).catch(failIfLost);
    return words.slice(offset - start, end - start);
  }

  #checkRange(offset: number, size: number): number {
    const end = checkInteger(this.subject, 'offset', offset, 0) + checkInteger(this.subject, 'size', size, 0);
    if (end > this.size) {
      fail('buffer/range', this.subject, `bytes ${offset} to ${end} pass its size of ${this.size}. Make it larger.`);
    }
    return end;
  }

  /** @internal */
  protected release(): void {
    this.words?.dispose();
    this.context.retire(this.handle);
  }
}
