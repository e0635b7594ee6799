import type { BackendFactory } from '@biprism/device';
import type { OpenBackend } from '@biprism/device/backend';
import { GpuBackend } from './backend.js';
import { deviceRequest } from './capabilities.js';

const open: OpenBackend = async (canvas, options) => {
  const adapter = options.adapter as GPUAdapter;
  const device = await adapter.requestDevice(deviceRequest(adapter));
  // Last, because a canvas that has given one kind of context gives no other.
  const context = canvas.getContext('webgpu') as GPUCanvasContext | null;
  if (!context) {
    device.destroy();
    throw new Error('the canvas already has a context of another kind');
  }
  return new GpuBackend(device, context, options);
};

/**
 * The WebGPU backend.
 *
 * @example
 * const device = await createDevice({ canvas, backends: { webgpu } });
 */
export const webgpu: BackendFactory = { open };
