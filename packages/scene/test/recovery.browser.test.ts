import { Material, Mesh, OcclusionCulling, OrthographicCamera, RenderTarget, Scene, Texture } from '@biprism/scene';
import { loadModelNode } from '@biprism/scene/model';
import { findBottleneck, Profiler, ProfilerOverlay } from '@biprism/scene/profiler';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { hurry, next, pause, record, reset, shown, takeGpu } from './losing.js';
import { backends, black, blue, compile, cost, draw, flatProgram, green } from './support.js';
import { onPixel, open, placed, red, square } from './support.js';

const sampling = () => compile(placed, 'uniform sampler2D map; void main() { result = texture(map, vec2(0.5)); }');
const element = () => Object.assign(document.createElement('canvas'), { width: 4, height: 1 });
const picture = [red, green, blue, black];

/** Two instances, and a texture. */
async function threePixels(): Promise<Scene> {
  const scene = new Scene();
  const [data, plain] = [square(), new Material({ program: await flatProgram() })];
  scene.add(new Mesh(data, plain, { ...onPixel(0), uniforms: { color: [1, 0, 0, 1] } }));
  scene.add(new Mesh(data, plain, { ...onPixel(1), uniforms: { color: [0, 1, 0, 1] } }));
  const map = new Texture({ width: 1, height: 1, data: Uint8Array.from(blue) });
  scene.add(new Mesh(square(), new Material({ program: await sampling(), uniforms: { map } }), onPixel(2)));
  return scene;
}

describe.each(backends)('%s', (backend) => {
  test('a single frame comes back by itself, loss after loss', async () => {
    const canvas = element();
    const renderer = await open(backend, { canvas });
    const events = record(renderer);
    const scene = await threePixels();
    renderer.optimizations.spatialIndex = false;
    renderer.render(scene);
    const { resources } = renderer;
    for (let round = 0; round < 7; round++) {
      const before = renderer.device;
      const lost = next(renderer, 'lost');
      expect((await reset(renderer)).discarded).toEqual([]);
      expect((await lost).reason).toContain('was lost');
      expect(renderer.device).not.toBe(before);
      await renderer.device.finish();
      expect(shown(canvas)).toEqual(picture);
    }
    expect(events).toEqual(Array(7).fill(['lost', 'restored']).flat());
    expect(renderer).toMatchObject({ backend, lost: false, resources, optimizations: { spatialIndex: false } });
  });

  test('the frame comes back at its own time', async () => {
    let time = 1;
    const renderer = await open(backend, { clock: () => time });
    const program = await compile(placed, 'uniform float time; void main() { result = vec4(time, 0, 0, 1); }');
    const scene = new Scene();
    scene.add(new Mesh(square(), new Material({ program })));
    renderer.render(scene);
    time = 0;
    await reset(renderer);
    expect([...(await renderer.device.read()).subarray(0, 4)]).toEqual(red);
  });

  test('frames in the gap throw nothing, and the last of them is shown', async () => {
    const renderer = await open(backend, { canvas: element() });
    const scene = await threePixels();
    const giveBack = takeGpu(renderer);
    // The renderer has not heard yet, so this uploads and links on the dead device.
    renderer.render(scene);
    await next(renderer, 'lost');
    expect(renderer.lost).toBe(true);
    scene.background = [0, 0, 1];
    renderer.renderPasses([{ scene }]);
    await Promise.all([next(renderer, 'restored'), giveBack()]);
    await renderer.device.finish();
    expect(shown(renderer.canvas)).toEqual([red, green, blue, blue]);
  });

  test('the loop waits out the gap, so it may use the device', async () => {
    const renderer = await open(backend);
    const scene = await threePixels();
    let frames = 0;
    renderer.start(() => {
      renderer.device.createBuffer({ size: 4 }).dispose();
      renderer.render(scene);
      frames++;
    });
    const giveBack = takeGpu(renderer);
    await next(renderer, 'lost');
    const before = frames;
    for (let i = 0; i < 2; i++) await new Promise(requestAnimationFrame);
    expect(frames).toBe(before);
    await giveBack();
    await expect.poll(() => frames, { timeout: 10_000 }).toBeGreaterThan(before + 1);
  });

  test('a target that was drawn once is named, and can be drawn again in time', async () => {
    const renderer = await open(backend);
    const target = new RenderTarget({ name: 'mirror', width: 1, height: 1 });
    const bake = () => renderer.renderPasses([{ scene: new Scene({ background: [0, 1, 0] }), target }]);
    const scene = new Scene();
    scene.add(new Mesh(square(), new Material({ program: await sampling(), uniforms: { map: target.colors[0] } })));
    bake();
    renderer.render(scene);
    const first = async () => [...(await renderer.device.read()).subarray(0, 3)];
    const { discarded } = await reset(renderer);
    expect([discarded.length, discarded[0] === target, await first()]).toEqual([1, true, [0, 0, 0]]);
    renderer.addEventListener('restored', bake);
    await reset(renderer);
    expect(await first()).toEqual([0, 255, 0]);
  });

  test('a frame that a listener draws is the one that stays', async () => {
    const renderer = await open(backend, { canvas: element() });
    renderer.render(await threePixels());
    renderer.addEventListener('restored', () => renderer.render(new Scene({ background: [1, 0, 0] })));
    await reset(renderer);
    expect([...(await renderer.device.read())]).toEqual([red, red, red, red].flat());
  });

  test('a model that is loading arrives whole', async () => {
    const renderer = await open(backend);
    const scene = await threePixels();
    renderer.start(() => renderer.render(scene));
    const lines = ['v 0.5 -1 0\nv 1 -1 0\n', 'v 1 1 0\nv 0.5 1 0\n', 'f 1 2 3 4\n'];
    const pull = async (stream: ReadableStreamDefaultController) => {
      if (lines.length === 2) await reset(renderer);
      if (lines.length > 0) stream.enqueue(new TextEncoder().encode(lines.shift()));
      else stream.close();
    };
    let giveBack!: () => Promise<void>;
    const { node } = await loadModelNode('quad.obj', {
      fetch: async () => new Response(new ReadableStream({ pull })),
      material: async () => {
        giveBack = takeGpu(renderer);
        return new Material({ program: await flatProgram(), uniforms: { color: [1, 0, 0, 1] } });
      },
    });
    scene.add(node);
    await Promise.all([next(renderer, 'restored'), giveBack()]);
    expect(await draw(renderer, scene)).toEqual([red, green, blue, red]);
  });

  test('a loss in the middle of a recovery is recovered from too', async () => {
    const renderer = await open(backend, { canvas: element() });
    const events = record(renderer);
    renderer.render(await threePixels());
    renderer.addEventListener('restored', () => takeGpu(renderer)(), { once: true });
    await reset(renderer);
    await next(renderer, 'restored');
    await renderer.device.finish();
    expect(shown(renderer.canvas)).toEqual(picture);
    expect(events).toEqual(['lost', 'restored', 'lost', 'restored']);
  });

  test('disposal ends a recovery, and leaves the canvas to the next renderer', async () => {
    const canvas = element();
    const renderer = await open(backend, { canvas });
    const events = record(renderer);
    const scene = await threePixels();
    renderer.render(scene);
    const giveBack = takeGpu(renderer);
    await next(renderer, 'lost');
    renderer.dispose();
    await giveBack();
    await pause(150);
    expect(events).toEqual(['lost']);
    expect(() => renderer.render(scene)).toThrow('it was disposed');
    await expect(renderer.setBackend('auto')).rejects.toThrow('it was disposed');
    expect(await draw(await open(backend, { canvas }), scene)).toEqual(picture);
  });

  test('a backend that stays away gives way to WebGL2 on another canvas', async () => {
    hurry();
    const canvas = element();
    const renderer = await open(backend, { canvas });
    const events = record(renderer);
    renderer.render(await threePixels());
    takeGpu(renderer);
    await next(renderer, 'restored');
    expect([renderer.backend, renderer.canvas === canvas]).toEqual(['webgl2', true]);
    expect(shown(renderer.device.canvas)).toEqual(picture);
    await reset(renderer);
    expect(shown(renderer.device.canvas)).toEqual(picture);

    // It makes no third canvas, but takes the context when the browser does give it back.
    const giveBack = takeGpu(renderer);
    expect((await next(renderer, 'failed')).error).toMatchObject({ code: 'device/lost' });
    renderer.render(new Scene({ background: [0, 1, 0] }));
    await Promise.all([next(renderer, 'restored'), giveBack()]);
    expect(shown(renderer.device.canvas)[0]).toEqual(green);
    expect(events.join()).toBe('lost,restored,lost,restored,lost,failed,restored');
  });

  test('the profiler, its overlay and occlusion culling go on with the new device', async () => {
    const renderer = await open(backend);
    const profiler = new Profiler(renderer);
    const overlay = new ProfilerOverlay(profiler);
    onTestFinished(() => overlay.dispose());
    const scene = new Scene();
    scene.use(new OcclusionCulling({ minTriangles: 0 }));
    const material = new Material({ program: await flatProgram(), uniforms: { color: [1, 0, 0, 1] } });
    const wall = scene.add(new Mesh(square(), material, { position: [0, 0, -1], scale: 4 }));
    scene.add(new Mesh(square(), material, { position: [0, 0, -5], uniforms: { color: [0, 1, 0, 1] } }));
    const camera = new OrthographicCamera({ height: 0.5 });
    const culled = () => expect.poll(() => cost(renderer, scene, camera).culled, { timeout: 10_000 }).toBe(1);
    await culled();
    await reset(renderer);
    expect(profiler.frames.at(-1)).toMatchObject({ meshes: 2, culled: 0 });
    await culled();
    overlay.update();
    expect(overlay.element.textContent).toMatch(/meshes culled +1/);

    wall.visible = false;
    await reset(renderer);
    expect((await draw(renderer, scene, camera))[1]).toEqual(green);
  });

  test('the bottleneck finder says that it lost its device', async () => {
    const renderer = await open(backend);
    const scene = await threePixels();
    const finding = findBottleneck(renderer, () => renderer.render(scene));
    const restored = reset(renderer);
    await expect(finding).rejects.toThrow(/lost/);
    await restored;
  });
});

test('WebGPU devices that die before they finish a frame give way to WebGL2', async () => {
  const renderer = await open('webgpu', { canvas: element() });
  renderer.render(await threePixels());
  renderer.addEventListener('restored', () => renderer.backend === 'webgpu' && takeGpu(renderer)());
  await reset(renderer);
  await expect.poll(() => renderer.backend, { timeout: 20_000 }).toBe('webgl2');
  expect(shown(renderer.device.canvas)).toEqual(picture);
});

test('time in a hidden tab does not count against the backend', async () => {
  hurry();
  const renderer = await open('webgpu', { canvas: element() });
  const hidden = vi.spyOn(document, 'hidden', 'get').mockReturnValue(true);
  const giveBack = takeGpu(renderer);
  await pause(600);
  expect(renderer.lost).toBe(true);
  hidden.mockRestore();
  await Promise.all([next(renderer, 'restored'), giveBack()]);
  expect(renderer.backend).toBe('webgpu');
});

test('a failure that nobody handles reaches the page, and setBackend tries again', async () => {
  hurry();
  const reported = vi.spyOn(globalThis, 'reportError').mockImplementation(() => {});
  const renderer = await open('webgpu');
  renderer.render(await threePixels());
  const giveBack = takeGpu(renderer);
  const { error } = await next(renderer, 'failed');
  expect(error.message).toMatch(/has not come back.*OffscreenCanvas.*replaceCanvas/);
  await expect.poll(() => reported.mock.calls).toEqual([[error]]);
  await giveBack();
  await renderer.setBackend('auto');
  expect([...(await renderer.device.read())]).toEqual(picture.flat());
});
