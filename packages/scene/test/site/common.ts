// Shared by the page and the worker.
import { plane } from '@biprism/mesh';
import { Mesh, OrthographicCamera, Scene, type Renderer } from '@biprism/scene';
import { UnlitMaterial } from '@biprism/scene/materials';

let newest: WeakRef<GPUDevice>;
const { requestDevice } = GPUAdapter.prototype;
GPUAdapter.prototype.requestDevice = async function (request) {
  const device = await requestDevice.call(this, request);
  newest = new WeakRef(device);
  return device;
};

export const above = new OrthographicCamera({ height: 0.5, position: [0, 2, 0], rotation: [-0.5, 0.5, 0.5, 0.5] });

export function floorScene(color: number[]): Scene {
  const scene = new Scene();
  scene.add(new Mesh(plane(), new UnlitMaterial({ color })));
  return scene;
}

export const firstPixel = async (renderer: Renderer) => [...(await renderer.device.read()).subarray(0, 4)];

/** Loses the GPU, and waits for the renderer to restore itself. */
export async function reset(renderer: Renderer): Promise<void> {
  const restored = new Promise((resolve) => renderer.addEventListener('restored', resolve, { once: true }));
  if (renderer.backend === 'webgpu') newest.deref()!.destroy();
  else {
    const gl = renderer.device.canvas.getContext('webgl2') as WebGL2RenderingContext;
    const extension = gl.getExtension('WEBGL_lose_context')!;
    renderer.addEventListener('lost', () => setTimeout(() => extension.restoreContext()), { once: true });
    extension.loseContext();
  }
  await restored;
}
