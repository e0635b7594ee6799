import { createDevice } from '@biprism/device';
import { expect, test } from 'vitest';
import { backendNames, backends, black, compile, cover, expectClose, onBoth, paint } from './harness.js';

const pixel = { width: 1, height: 1 };
const readAll = (target) =>
  Promise.all(target.colors.map(async (_, attachment) => [...(await target.read({ attachment }))]));

/** Covers the left half of the viewport, which is two of a pixel's four samples. */
const leftHalf =
  'void main() { gl_Position = vec4(gl_VertexID == 2 ? -9 : 0, gl_VertexID == 0 ? -9 : gl_VertexID == 1 ? 9 : 0, 0, 1); }';

onBoth('several outputs go to their attachments, and an unwritten one is kept', async (gpu) => {
  const pipeline = await gpu.pipeline(
    cover,
    `layout(location = 0) out vec3 a; layout(location = 2) out ivec2 b; layout(location = 3) out float c;
    void main() { a = vec3(-2.5, 100, 0); b = ivec2(-7, 8); c = 0.2; }`,
  );
  const target = gpu.device.createRenderTarget({ ...pixel, color: ['rgba16float', 'r32uint', 'rg16sint', 'r8unorm'] });
  const clear = { color: [undefined, [2 ** 31, 0, 0, 0], [-1, -1, 0, 0]] };
  gpu.device.render({ target, clear });
  expect(await readAll(target)).toEqual([[0, 0, 0, 0], [2 ** 31], [-1, -1], [0]]);
  gpu.device.render({ target }, (pass) => pass.draw({ pipeline, count: 3 }));
  expect(await readAll(target)).toEqual([[-2.5, 100, 0, 1], [2 ** 31], [-7, 8], [51]]);
});

onBoth('an sRGB target encodes what is drawn and cleared', async (gpu) => {
  const pipeline = await gpu.pipeline(cover, 'void main() { color = vec4(0.5); }');
  const target = gpu.device.createRenderTarget({ width: 2, height: 1, color: 'rgba8unorm-srgb' });
  gpu.device.render({ target, clear: { color: [0.2, 0, 1, 0.2] }, scissor: [0, 0, 1, 1] }, (pass) =>
    pass.draw({ pipeline, count: 3 }),
  );
  expectClose(await target.read(), [188, 188, 188, 128, 124, 0, 255, 51], 1);
});

onBoth('any level and layer can be drawn into', async (gpu) => {
  const pipeline = await gpu.pipeline(cover, paint);
  for (const [type, layers, after] of [
    ['cube', 6, 4],
    ['array', 3, 1],
    ['3d', 4, 0],
  ]) {
    const texture = gpu.device.createTexture({ type, layers, format: 'r8unorm', width: 2, height: 2, mipmaps: 2 });
    const target = gpu.device.createRenderTarget({ color: { texture, level: 1, layer: 1 } });
    gpu.device.render({ target }, (pass) => pass.draw({ pipeline, count: 3 }));
    expect([...(await texture.read({ level: 1 }))]).toEqual([0, 255, ...Array(after).fill(0)]);
  }
});

onBoth('a multisampled target resolves every attachment, and keeps samples and depth between passes', async (gpu) => {
  const both =
    'uniform float value; out vec4 colors[2]; void main() { colors[0] = vec4(value); colors[1] = vec4(-value); }';
  const half = await gpu.pipeline(leftHalf, both, { depthTest: 'less' });
  const behind = await gpu.pipeline(cover, both, { depthTest: 'less' });
  half.uniforms.set({ value: 1 });
  behind.uniforms.set({ value: 0.2, z: 0.5 });
  const target = gpu.device.createRenderTarget({
    ...pixel,
    color: ['r8unorm', 'r16float'],
    depth: 'depth24plus',
    samples: 4,
  });
  gpu.device.render({ target }, (pass) => pass.draw({ pipeline: half, count: 3 }));
  expectClose((await readAll(target)).flat(), [127.5, -0.5], 0.5);
  gpu.device.render({ target }, (pass) => pass.draw({ pipeline: behind, count: 3 }));
  const [[unorm], [float]] = await readAll(target);
  expectClose([unorm / 255, float], [0.6, -0.6], 0.005);
});

test.each(backendNames)('antialias multisamples the canvas (%s)', async (backend) => {
  const device = await createDevice({ canvas: new OffscreenCanvas(1, 1), backends, backend, antialias: true });
  const pipeline = device.createPipeline({ program: await compile(leftHalf, paint) });
  device.render({ clear: { color: black } }, (pass) => pass.draw({ pipeline, count: 3 }));
  expectClose(await device.read(), [127.5, 127.5, 127.5, 255], 0.5);
  await device.finish();
  device.dispose();
});

onBoth('a pass that has ended draws nothing into a later one', async (gpu) => {
  const pipeline = await gpu.pipeline(cover, paint);
  let ended;
  await gpu.sketch(1, 1, (pass) => (ended = pass));
  const late = () => expect(() => ended.draw({ pipeline, count: 3 })).toThrow('it has ended');
  expect(await gpu.sketch(1, 1, late)).toEqual(['.']);
});
