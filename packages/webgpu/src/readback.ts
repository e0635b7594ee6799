import { fail } from '@biprism/device/backend';

export function submit(device: GPUDevice, record: (encoder: GPUCommandEncoder) => void): void {
  const encoder = device.createCommandEncoder();
  record(encoder);
  device.queue.submit([encoder.finish()]);
}

/** @param fill Records a copy into the staging buffer. */
export async function readBack(
  device: GPUDevice,
  size: number,
  fill: (encoder: GPUCommandEncoder, staging: GPUBuffer) => void,
): Promise<ArrayBuffer> {
  const staging = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  submit(device, (encoder) => fill(encoder, staging));
  try {
    await staging.mapAsync(GPUMapMode.READ);
    return staging.getMappedRange().slice(0);
  } catch {
    return fail('device/lost', 'Device', 'the GPU was lost. Create a new device.');
  } finally {
    staging.destroy();
  }
}
