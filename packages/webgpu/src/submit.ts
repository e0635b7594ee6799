// Each submission wakes the browser's GPU process, so dispatches wait to go with the next one.
const open = new WeakMap<GPUDevice, GPUCommandEncoder>();

/** The encoder of the next submission, which comes before the present task ends. */
export function nextEncoder(device: GPUDevice): GPUCommandEncoder {
  let encoder = open.get(device);
  if (!encoder) {
    open.set(device, (encoder = device.createCommandEncoder()));
    queueMicrotask(() => flush(device));
  }
  return encoder;
}

/** Submits what was held back, and then `encoder`. */
export function flush(device: GPUDevice, encoder?: GPUCommandEncoder): void {
  const held = open.get(device);
  open.delete(device);
  const work = held ? [held.finish()] : [];
  if (encoder) work.push(encoder.finish());
  if (work.length > 0) device.queue.submit(work);
}

export function submit(device: GPUDevice, record: (encoder: GPUCommandEncoder) => void): void {
  const encoder = device.createCommandEncoder();
  record(encoder);
  flush(device, encoder);
}
