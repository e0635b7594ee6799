import { box } from '@biprism/mesh';
import * as biprism from '@biprism/scene';
import { OrbitControls } from '@biprism/scene/controls';
import { TexturedUnlitMaterial } from '@biprism/scene/materials';
import { loadModelNode } from '@biprism/scene/model';
import { Profiler, ProfilerOverlay } from '@biprism/scene/profiler';
import { loadTexture } from '@biprism/scene/textures';
import { above, firstPixel, floorScene, reset } from './common.js';

const { createRenderer, Mesh, RenderTarget, Scene, Texture } = biprism;
type Backend = 'webgl2' | 'webgpu';
declare const screenshot: () => Promise<void>;

function newCanvas(): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement('canvas'), { width: 8, height: 8 });
  canvas.style.cssText = 'position: fixed; left: 0; top: 0';
  return document.body.appendChild(canvas);
}

/** By kind, the GPU objects made so far, and how many of them the browser has not been told to free. */
const objects: Record<string, { made: number; alive: number }> = {};
const living = new WeakSet<object>();

function count(kind: string, maker: object, make: string, ender: object, end: string): void {
  const tally = (objects[kind] = { made: 0, alive: 0 });
  const [create, destroy] = [Reflect.get(maker, make), Reflect.get(ender, end)];
  Reflect.set(maker, make, function (this: object, ...parameters: unknown[]) {
    const object = create.apply(this, parameters);
    living.add(object);
    tally.made++;
    tally.alive++;
    return object;
  });
  Reflect.set(ender, end, function (this: object, object?: object) {
    if (living.delete(object ?? this)) tally.alive--;
    return destroy.call(this, object);
  });
}

const gl = WebGL2RenderingContext.prototype;
for (const kind of 'Buffer Texture Sampler Program Shader Framebuffer Renderbuffer VertexArray Query'.split(' ')) {
  count(`WebGL${kind}`, gl, `create${kind}`, gl, `delete${kind}`);
}
count('WebGLSync', gl, 'fenceSync', gl, 'deleteSync');
count('GPUBuffer', GPUDevice.prototype, 'createBuffer', GPUBuffer.prototype, 'destroy');
count('GPUTexture', GPUDevice.prototype, 'createTexture', GPUTexture.prototype, 'destroy');

/** Makes and draws a scene that shares only its program with another, and gives what disposes it. */
function useScene(renderer: biprism.Renderer, cull?: 'none'): () => void {
  const scene = new Scene();
  const map = new Texture({ width: 1, height: 1, data: Uint8Array.of(255, 0, 0, 255) });
  const [data, material] = [box(), new TexturedUnlitMaterial({ map, ...(cull && { cull }) })];
  for (const y of [0, -1]) scene.add(new Mesh(data, material, { position: [0, y, 0] }));
  const target = new RenderTarget({ width: 1, height: 1 });
  const controls = new OrbitControls(new biprism.PerspectiveCamera(), renderer.canvas as HTMLCanvasElement);
  renderer.renderPasses([
    { scene: new Scene(), target },
    { scene, camera: above },
  ]);
  return () => [controls, scene, target].forEach((each) => each.dispose());
}

let kept: biprism.Renderer;
const renderers: WeakRef<object>[] = [];

export const app = {
  objects: () => objects,
  uncollected: () => renderers.filter((renderer) => renderer.deref()).length,

  /** Opens the renderer that stays, and draws a green floor. */
  async open(backend: Backend | 'auto') {
    kept = await createRenderer({ canvas: newCanvas(), backend, antialias: false });
    kept.render(floorScene([0, 1, 0]), above);
    return [kept.backend, await firstPixel(kept)];
  },
  state: async () => ({ backend: kept.backend, reason: kept.backendReason, pixel: await firstPixel(kept) }),
  reset: () => reset(kept),
  setBackend: (backend: Backend) => kept.setBackend(backend),

  async useScenes(number: number) {
    // One of another state stays until the end, or the program would be linked anew each time.
    const disposeFirst = useScene(kept, 'none');
    for (let i = 1; i < number; i++) useScene(kept)();
    disposeFirst();
    await kept.device.finish();
    return firstPixel(kept);
  },

  async useRenderers(number: number) {
    const { device } = kept;
    for (let i = 0; i < number; i++) {
      const canvas = newCanvas();
      const renderer = await createRenderer({ canvas, backend: kept.backend });
      renderers.push(new WeakRef(renderer), new WeakRef(renderer.device));
      renderer.start(() => renderer.render(new Scene()));
      renderer.dispose();
      canvas.remove();
    }
    await kept.device.finish();
    return { undisturbed: kept.device === device && !kept.lost };
  },

  async load(url: string) {
    const scene = new Scene();
    const { node, model } = await loadModelNode(url, { material: floorScene([0, 0, 1]).children[0].material });
    scene.add(node);
    kept.render(scene, above);
    return { pixel: await firstPixel(kept), warnings: model.warnings };
  },

  async texture(url: string) {
    const scene = new Scene();
    const map = await loadTexture(url, { renderer: kept });
    scene.add(new Mesh(box(), new TexturedUnlitMaterial({ map })));
    kept.render(scene, above);
    return firstPixel(kept);
  },

  overlay() {
    const overlay = new ProfilerOverlay(new Profiler(kept));
    const { position, whiteSpace } = getComputedStyle(overlay.element);
    overlay.dispose();
    return [position, whiteSpace];
  },

  inWorker: (backend: Backend) =>
    new Promise((resolve, reject) => {
      const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
      worker.postMessage(backend);
      worker.onerror = ({ message }) => reject(new Error(message));
      worker.onmessage = async ({ data }) => {
        if (data === 'canvas') {
          document.querySelector('canvas')?.remove();
          const canvas = newCanvas().transferControlToOffscreen();
          worker.postMessage(canvas, [canvas]);
        } else if (data === 'screenshot') worker.postMessage(await screenshot());
        else resolve(data);
      };
    }),
};
Object.assign(globalThis, { app });
