import { createDevice, type Capability } from '@biprism/device';
import type { Renderer } from '../index.js';

let found: Promise<ReadonlySet<Capability>> | undefined;

async function tryDevice(): Promise<ReadonlySet<Capability>> {
  const device = await createDevice({
    backends: {
      webgpu: async () => (await import('@biprism/webgpu')).webgpu,
      webgl2: async () => (await import('@biprism/webgl2')).webgl2,
    },
  });
  device.dispose();
  return device.capabilities;
}

/** The renderer's. Without one, those that a renderer would have by default, which a device on no canvas tells once. */
export async function gpuCapabilities(renderer: Renderer | undefined): Promise<ReadonlySet<Capability>> {
  if (renderer) return renderer.device.capabilities;
  return (found ??= tryDevice().catch(() => {
    found = undefined;
    return new Set();
  }));
}
