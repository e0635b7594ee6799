import type { BufferUsage } from '@biprism/device';
import type { BackendBuffer } from '@biprism/device/backend';
import type { Gl } from './handles.js';
import { readBack } from './readback.js';

export class GlBuffer implements BackendBuffer {
  readonly buffer: WebGLBuffer;
  #usage: number;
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

  /** Makes it fit for transform feedback to write. WebGL2 refuses a buffer that is still bound anywhere else. */
  prepareCapture(): void {
    const { gl, size } = this;
    // On Direct3D 11 a DYNAMIC_DRAW buffer lives in system memory, and every capture would be copied through there.
    if (this.#usage === gl.DYNAMIC_DRAW) {
      const spare = gl.createBuffer();
      this.#usage = gl.DYNAMIC_COPY;
      for (const [from, to] of [
        [this.buffer, spare],
        [spare, this.buffer],
      ]) {
        gl.bindBuffer(gl.COPY_READ_BUFFER, from);
        gl.bindBuffer(gl.COPY_WRITE_BUFFER, to);
        gl.bufferData(gl.COPY_WRITE_BUFFER, size, this.#usage);
        gl.copyBufferSubData(gl.COPY_READ_BUFFER, gl.COPY_WRITE_BUFFER, 0, 0, size);
      }
      gl.deleteBuffer(spare);
    }
    for (const target of [gl.ARRAY_BUFFER, gl.COPY_READ_BUFFER, gl.COPY_WRITE_BUFFER]) gl.bindBuffer(target, null);
    for (let binding = 0; this.#blockBindings !== 0; binding++, this.#blockBindings >>>= 1) {
      if (this.#blockBindings & 1) gl.bindBufferBase(gl.UNIFORM_BUFFER, binding, null);
    }
  }

  dispose(): void {
    this.gl.deleteBuffer(this.buffer);
  }
}
