import type { BackendBuffer } from '@biprism/device/backend';
import { readBack } from './readback.js';

export class GpuBuffer implements BackendBuffer {
  readonly buffer: GPUBuffer;

  constructor(
    private readonly device: GPUDevice,
    size: number,
    forIndices: boolean,
  ) {
    const { INDEX, VERTEX, UNIFORM, STORAGE, COPY_SRC, COPY_DST } = GPUBufferUsage;
    const usage = COPY_DST | (forIndices ? INDEX : VERTEX | UNIFORM | STORAGE | COPY_SRC);
    this.buffer = device.createBuffer({ size, usage });
  }

  // The queue stages the copy, so streaming never waits for draws that read the old bytes.
  write(bytes: Uint8Array, offset: number): void {
    this.device.queue.writeBuffer(this.buffer, offset, bytes as Uint8Array<ArrayBuffer>);
  }

  read(offset: number, size: number): Promise<ArrayBuffer> {
    return readBack(this.device, size, (encoder, staging) => {
      encoder.copyBufferToBuffer(this.buffer, offset, staging, 0, size);
    });
  }

  dispose(): void {
    this.buffer.destroy();
  }
}
