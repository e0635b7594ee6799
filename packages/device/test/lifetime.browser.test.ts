// Choosing a backend, and what happens when a device ends.
import { createDevice } from '@biprism/device';
import { afterEach, expect, test, vi } from 'vitest';
import { backendNames, backends, compile, cover, paint, sketch } from './harness.js';

afterEach(() => vi.restoreAllMocks());

function lazyBackends(loaded) {
  const entry = (name) => [name, async () => loaded.push(name) && backends[name]];
  return Object.fromEntries(backendNames.map(entry));
}

async function drawWhite(device) {
  const pipeline = device.createPipeline({ program: await compile(cover, paint) });
  device.render({}, (pass) => pass.draw({ pipeline, count: 3 }));
  expect(sketch(await device.read(), 1)).toEqual(['W']);
}

test('WebGPU is chosen where it works, and WebGL2 is never loaded', async () => {
  const loaded = [];
  const device = await createDevice({ backends: lazyBackends(loaded) });
  expect([device.backend, device.backendReason, loaded]).toEqual(['webgpu', 'WebGPU works here.', ['webgpu']]);
  device.dispose();
});

test('without an adapter it is WebGL2, it says why, and WebGPU is never loaded', async () => {
  vi.spyOn(navigator.gpu, 'requestAdapter').mockResolvedValue(null);
  const loaded = [];
  const device = await createDevice({ backends: lazyBackends(loaded) });
  expect([device.backend, loaded]).toEqual(['webgl2', ['webgl2']]);
  expect(device.backendReason).toBe('WebGPU is unavailable: the browser offers no adapter for this GPU.');
  await drawWhite(device);
  device.dispose();
});

test('a refused WebGPU device leaves the canvas free for WebGL2', async () => {
  vi.spyOn(GPUAdapter.prototype, 'requestDevice').mockRejectedValue(new Error('out of memory'));
  const device = await createDevice({ canvas: new OffscreenCanvas(1, 1), backends });
  expect([device.backend, device.backendReason]).toEqual(['webgl2', 'WebGPU is unavailable: out of memory.']);
  await drawWhite(device);
  device.dispose();
});

test('a backend that is asked for has no fallback', async () => {
  vi.spyOn(navigator.gpu, 'requestAdapter').mockResolvedValue(null);
  await expect(createDevice({ backends, backend: 'webgpu' })).rejects.toThrow(/no adapter.*Use backend: "auto"/);
});

test('where neither works, the error gives both causes and what to do', async () => {
  const canvas = new OffscreenCanvas(1, 1);
  canvas.getContext('2d');
  await expect(createDevice({ canvas, backends })).rejects.toMatchObject({
    code: 'backend/unavailable',
    message: expect.stringMatching(/WebGPU is unavailable: .+ WebGL2 is unavailable: .+ hardware acceleration/),
  });
});

test('an option that needs a missing capability is refused by name', async () => {
  const { getExtension } = WebGL2RenderingContext.prototype;
  vi.spyOn(WebGL2RenderingContext.prototype, 'getExtension').mockImplementation(function (name) {
    return name === 'EXT_depth_clamp' ? null : getExtension.call(this, name);
  });
  const device = await createDevice({ backends, backend: 'webgl2' });
  const program = await compile(cover, paint);
  expect(() => device.createPipeline({ program, depthClamp: true })).toThrow('needs the capability "depth-clamp"');
  await drawWhite(device);
  await device.finish();
  device.dispose();
});

test.each(backendNames)('a disposed device refuses work, and its canvas takes a new one (%s)', async (backend) => {
  const canvas = new OffscreenCanvas(1, 1);
  const first = await createDevice({ canvas, backends, backend });
  const buffer = first.createBuffer({ size: 4 });
  await drawWhite(first);
  first.dispose();
  first.dispose();
  expect(() => buffer.write(new Uint8Array(4))).toThrow('disposed');
  expect(() => first.render({})).toThrow('disposed');
  const second = await createDevice({ canvas, backends, backend });
  await drawWhite(second);
  await second.finish();
  second.dispose();
});

test.each(backendNames)('a read that has begun survives disposal of its device (%s)', async (backend) => {
  const device = await createDevice({ backends, backend });
  const reading = device.createBuffer({ data: Uint8Array.of(1, 2, 3, 4) }).read();
  device.dispose();
  expect([...new Uint8Array(await reading)]).toEqual([1, 2, 3, 4]);
});

test.each(backendNames)('the page goes on when a device is disposed just after a frame (%s)', async (backend) => {
  const canvas = document.body.appendChild(document.createElement('canvas'));
  const device = await createDevice({ canvas, backends, backend });
  device.render({ clear: { color: [1, 0, 0, 1] } });
  await new Promise((resolve) => setTimeout(resolve));
  device.dispose();
  let frames = 0;
  requestAnimationFrame(function count() {
    if (++frames < 6) requestAnimationFrame(count);
  });
  await expect.poll(() => frames, { timeout: 8000 }).toBe(6);
  canvas.remove();
});

test('disposing a WebGL2 device deletes every object that it made', async () => {
  const kinds = ['Buffer', 'Texture', 'Sampler', 'Program', 'Shader', 'Framebuffer', 'Renderbuffer', 'VertexArray'];
  const spy = (verb) => kinds.map((kind) => vi.spyOn(WebGL2RenderingContext.prototype, verb + kind));
  const [created, deleted] = [spy('create'), spy('delete')];
  const device = await createDevice({ backends, backend: 'webgl2', antialias: true });
  const pipeline = device.createPipeline({ program: await compile(cover, paint) });
  const indices = device.createIndexBuffer({ data: Uint8Array.of(0, 1, 2, 255) });
  device.render({}, (pass) => [3, 4].forEach((count) => pass.draw({ pipeline, indices, count })));
  await device.read();
  device.dispose();
  kinds.forEach((kind, i) => {
    const objects = created[i].mock.results.map(({ value }) => value);
    const alive = objects.filter((object) => !deleted[i].mock.calls.flat().includes(object));
    expect([kind, objects.length > 0, alive.length]).toEqual([kind, true, 0]);
  });
});

test.each(backendNames)('a lost GPU is reported, and reads fail rather than hang (%s)', async (backend) => {
  const requested = vi.spyOn(GPUAdapter.prototype, 'requestDevice');
  const canvas = new OffscreenCanvas(1, 1);
  const device = await createDevice({ canvas, backends, backend });
  await drawWhite(device);
  if (backend === 'webgl2') canvas.getContext('webgl2').getExtension('WEBGL_lose_context').loseContext();
  else (await requested.mock.results[0].value).destroy();
  expect(await device.lost).toContain('was lost');
  await expect(drawWhite(device)).rejects.toMatchObject({ code: 'device/lost' });
  await expect(device.finish()).rejects.toMatchObject({ code: 'device/lost' });
  device.dispose();
});
