import { submit } from './submit.js';

const reading = new WeakMap<GPUDevice, Set<Promise<undefined>>>();

/** Destroying a device would abort the reads that are under way, and hang Firefox if a frame is on its way to the page. */
export async function destroyAfterReads(device: GPUDevice): Promise<void> {
  await Promise.allSettled([device.queue.onSubmittedWorkDone(), ...(reading.get(device) ?? [])]);
  device.destroy();
}

/** @param fill Records a copy into the staging buffer. */
export async function readBack(
  device: GPUDevice,
  size: number,
  fill: (encoder: GPUCommandEncoder, staging: GPUBuffer) => void,
): Promise<ArrayBuffer> {
  const staging = device.createBuffer({ size, usage: GPUBufferUsage.MAP_READ | GPUBufferUsage.COPY_DST });
  submit(device, (encoder) => fill(encoder, staging));
  const mapping = staging.mapAsync(GPUMapMode.READ);
  reading.set(device, (reading.get(device) ?? new Set()).add(mapping));
  try {
    await mapping;
    return staging.getMappedRange().slice(0);
  } finally {
    reading.get(device)?.delete(mapping);
    staging.destroy();
  }
}
