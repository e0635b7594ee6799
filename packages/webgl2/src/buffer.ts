import type { BufferUsage } from '@biprism/device';
import type { BackendBuffer } from '@biprism/device/backend';
import type { Gl } from './handles.js';
import { readBack } from './readback.js';

export class GlBuffer implements BackendBuffer {
  readonly buffer: WebGLBuffer;
  readonly #usage: number;
  /** A bit for each uniform binding point that may still hold it. */
  #blockBindings = 0;

  constructor(
    private readonly gl: Gl,
    private readonly size: number,
    usage: BufferUsage,
    forIndices: boolean,
  ) {
    this.buffer = gl.createBuffer();
    this.#usage = usage === 'stream' ? gl.DYNAMIC_DRAW : gl.STATIC_DRAW;
    // The first binding decides for good whether a buffer may hold indices. No vertex array is bound between passes.
    const target = forIndices ? gl.ELEMENT_ARRAY_BUFFER : gl.COPY_WRITE_BUFFER;
    gl.bindBuffer(target, this.buffer);
    gl.bufferData(target, size, this.#usage);
  }

  write(bytes: Uint8Array, offset: number): void {
    const { gl } = this;
    gl.bindBuffer(gl.COPY_WRITE_BUFFER, this.buffer);
    // New storage spares the driver from waiting for draws that still read the old.
    if (bytes.length === this.size) gl.bufferData(gl.COPY_WRITE_BUFFER, bytes, this.#usage);
    else gl.bufferSubData(gl.COPY_WRITE_BUFFER, offset, bytes);
  }

  read(offset: number, size: number): Promise<ArrayBuffer> {
    const { gl } = this;
    return readBack(gl, size, () => {
      gl.bindBuffer(gl.COPY_READ_BUFFER, this.buffer);
      gl.copyBufferSubData(gl.COPY_READ_BUFFER, gl.PIXEL_PACK_BUFFER, offset, 0, size);
    });
  }

  bindAsBlock(binding: number, offset: number, size: number): void {
    this.#blockBindings |= 1 << binding;
    this.gl.bindBufferRange(this.gl.UNIFORM_BUFFER, binding, this.buffer, offset, size);
  }

  unbindAsBlock(): void {
    for (let binding = 0; this.#blockBindings !== 0; binding++, this.#blockBindings >>>= 1) {
      if (this.#blockBindings & 1) this.gl.bindBufferBase(this.gl.UNIFORM_BUFFER, binding, null);
    }
  }

  dispose(): void {
    this.gl.deleteBuffer(this.buffer);
  }
}
