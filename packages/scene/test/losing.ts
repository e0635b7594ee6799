// Takes a renderer's GPU away, as a driver reset would.
import type { Renderer, RendererEventMap } from '@biprism/scene';
import { afterEach, beforeEach, vi } from 'vitest';

let devices: GPUDevice[] = [];

beforeEach(() => {
  devices = [];
  const { requestDevice } = GPUAdapter.prototype;
  vi.spyOn(GPUAdapter.prototype, 'requestDevice').mockImplementation(async function (this: GPUAdapter, request) {
    const device = await requestDevice.call(this, request);
    devices.push(device);
    return device;
  });
});
afterEach(() => vi.restoreAllMocks());

export const pause = (ms = 0) => new Promise((resolve) => setTimeout(resolve, ms));

export const next = <Type extends keyof RendererEventMap>(renderer: Renderer, type: Type) =>
  new Promise<RendererEventMap[Type]>((resolve) => renderer.addEventListener(type, resolve, { once: true }));

/** The types of the events from now on. A failure is kept off the console. */
export function record(renderer: Renderer): string[] {
  const types: string[] = [];
  for (const type of ['lost', 'restored', 'failed'] as const) {
    renderer.addEventListener(type, (event) => (types.push(type), event.preventDefault()));
  }
  return types;
}

/** Loses the GPU, and keeps the backend away until the function that it gives is called. */
export function takeGpu(renderer: Renderer): () => Promise<void> {
  if (renderer.backend === 'webgpu') {
    const refusal = vi.spyOn(navigator.gpu, 'requestAdapter').mockResolvedValue(null);
    for (const device of devices.splice(0)) device.destroy();
    return async () => refusal.mockRestore();
  }
  const { canvas } = renderer.device;
  const extension = (canvas.getContext('webgl2') as WebGL2RenderingContext).getExtension('WEBGL_lose_context')!;
  const lost = new Promise((resolve) => canvas.addEventListener('webglcontextlost', resolve, { once: true }));
  extension.loseContext();
  return () => lost.then(() => pause()).then(() => extension.restoreContext());
}

/** Loses the GPU for a moment, and waits for the renderer. */
export async function reset(renderer: Renderer): Promise<RendererEventMap['restored']> {
  const restored = next(renderer, 'restored');
  await takeGpu(renderer)();
  return restored;
}

/** What the canvas itself shows, top row first. */
export function shown(canvas: HTMLCanvasElement | OffscreenCanvas): number[][] {
  const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d')!;
  pen.drawImage(canvas, 0, 0);
  const { data } = pen.getImageData(0, 0, canvas.width, canvas.height);
  return Array.from({ length: data.length / 4 }, (_, i) => [...data.subarray(4 * i, 4 * i + 4)]);
}

/** Makes the renderer's waits between attempts a twentieth as long. */
export function hurry(): void {
  const { setTimeout } = globalThis;
  const sooner = (run: () => void, ms = 0) => setTimeout(run, Number.isInteger(Math.log2(ms)) ? ms / 20 : ms);
  vi.spyOn(globalThis, 'setTimeout').mockImplementation(sooner as typeof setTimeout);
}
