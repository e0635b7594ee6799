import type { Handle } from '@biprism/device/backend';
import type { GlBuffer } from './buffer.js';
import type { Gl } from './handles.js';

const maxArrays = 8192;
/** An array is spare once this many batches have gone without it. One frame may draw an input in several. */
const batchesPerSweep = 8;

/** A vertex array, and the records at which its attributes start. */
export interface Pointers {
  readonly array: WebGLVertexArrayObject;
  baseVertex: number;
  firstInstance: number;
  indices: GlBuffer | undefined;
  /** Since the last sweep. */
  used: boolean;
}

/** The vertex arrays of one input. Each start that recurs keeps its own, so a frame like the last moves no attribute. */
export class VertexArrays implements Handle {
  readonly #byKey = new Map<number, Pointers>();
  readonly #spare: Pointers[] = [];
  #lastBatch = 0;
  /** Counts only the batches that draw this input. */
  #batches = 0;

  constructor(private readonly gl: Gl) {}

  /** The array that starts there, or else one to move there. */
  take(baseVertex: number, firstInstance: number, batch: number): Pointers {
    const byKey = this.#byKey;
    if (batch !== this.#lastBatch && ++this.#batches % batchesPerSweep === 0) this.#sweep();
    this.#lastBatch = batch;
    // A small integer needs no allocation. Two starts with one key only share an array.
    const key = (Math.imul(baseVertex, 0x9e3779b1) + firstInstance) & 0x3fffffff;
    // All that find no room share one too, as evicting would make every draw miss.
    const pointers = byKey.get(key) ?? (byKey.size < maxArrays ? this.#add(key) : (byKey.get(-1) ?? this.#add(-1)));
    pointers.used = true;
    return pointers;
  }

  #add(key: number): Pointers {
    const pointers = this.#spare.pop() ?? {
      array: this.gl.createVertexArray(),
      baseVertex: -1,
      firstInstance: -1,
      indices: undefined,
      used: true,
    };
    this.#byKey.set(key, pointers);
    return pointers;
  }

  #sweep(): void {
    this.#byKey.forEach((pointers, key) => {
      if (!pointers.used) {
        this.#byKey.delete(key);
        this.#spare.push(pointers);
      }
      pointers.used = false;
    });
  }

  dispose(): void {
    for (const { array } of [...this.#byKey.values(), ...this.#spare]) this.gl.deleteVertexArray(array);
  }
}
