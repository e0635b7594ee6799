import type { BackendBuffer } from '../contract/backend-contract.js';
import type { Context } from '../resources/context.js';
import { uniformAlignment } from '../state/capabilities.js';
import { alignUp } from '../support/bytes.js';
import type { BlockData } from './block-data.js';

const firstCapacity = 1 << 18;
const maxCapacity = 1 << 24;

/** The bytes of one upload, and where they went. */
export interface Upload {
  readonly buffer: BackendBuffer;
  readonly start: number;
  bytes: Uint8Array;
}

/** Gathers the uniforms of a batch of draws for one upload, beside those that the GPU may still be reading. */
export class UniformRing {
  buffer: BackendBuffer;
  /** Uploads that may be needed again. Each gets bytes of its own before the ring overwrites them. */
  readonly kept = new Set<Upload>();
  #bytes = new Uint8Array(firstCapacity);
  #start = 0;
  #end = 0;

  constructor(private readonly context: Context) {
    this.buffer = context.backend.createBuffer(firstCapacity, 'stream', false);
  }

  /** Makes room for one draw's blocks. That may send the draws recorded so far. */
  reserve(blocks: readonly BlockData[]): void {
    let size = 0;
    for (let i = 0; i < blocks.length; i++) size += blocks[i].bytes.length + uniformAlignment;
    if (this.#end + size <= this.#bytes.length) return;

    // Room for several such batches, so that a wrap seldom splits a pass.
    const wanted = Math.min(maxCapacity, 8 * (this.#end - this.#start + size));
    this.context.flush();
    for (const upload of this.kept) upload.bytes = upload.bytes.slice();
    this.kept.clear();
    this.#start = this.#end = 0;
    if (wanted <= this.#bytes.length) return;
    this.#bytes = new Uint8Array(2 ** Math.ceil(Math.log2(wanted)));
    this.context.retire(this.buffer);
    this.buffer = this.context.backend.createBuffer(this.#bytes.length, 'stream', false);
  }

  /**
   * The offset of a copy of the block. Draws of one batch share a copy until the block changes.
   *
   * @param before What the draw before had in its place. Sharing its copy spares the backend from binding another.
   */
  stage(block: BlockData, before: BlockData | undefined): number {
    const { batch } = this.context;
    if (block.stagedIn === batch) return block.stagedAt;
    if (before?.stagedIn === batch && block.equals(before)) block.stagedAt = before.stagedAt;
    else {
      this.#bytes.set(block.bytes, (block.stagedAt = this.#end));
      this.#end = alignUp(this.#end + block.bytes.length, uniformAlignment);
    }
    block.stagedIn = batch;
    return block.stagedAt;
  }

  upload(): Upload {
    const { buffer } = this;
    const start = this.#start;
    const bytes = this.#bytes.subarray(start, (this.#start = this.#end));
    if (bytes.length > 0) buffer.write(bytes, start);
    return { buffer, start, bytes };
  }
}
