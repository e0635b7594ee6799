import { expect } from 'vitest';
import { cover, onBoth, paint } from './harness.js';

onBoth('each occlusion query gets its own answer, past the size of a query set too', async (gpu) => {
  const pipeline = await gpu.pipeline(cover, paint, { depthTest: 'less', depthWrite: false });
  const answers = [];
  await gpu.sketch(
    1,
    1,
    (pass) => {
      for (let i = 0; i < 4100; i++) {
        pipeline.uniforms.set('z', i % 3 === 0 ? -0.5 : 0.5);
        answers.push(new Promise((onVisibility) => pass.draw({ pipeline, count: i === 3 ? 0 : 3, onVisibility })));
      }
    },
    { depth: 0.5 },
  );
  expect((await Promise.all(answers)).findIndex((visible, i) => visible !== (i % 3 === 0 && i !== 3))).toBe(-1);
});

onBoth('finish waits for the answers to queries', async (gpu) => {
  const pipeline = await gpu.pipeline(cover, paint);
  const target = gpu.device.createRenderTarget({ width: 1, height: 1 });
  let answers = 0;
  for (let asked = 1; asked <= 10; asked++) {
    gpu.device.render({ target }, (pass) => pass.draw({ pipeline, count: 3, onVisibility: () => answers++ }));
    await gpu.device.finish();
    expect(answers).toBe(asked);
  }
});

onBoth('a pass reports one GPU time, even where a write splits it', async (gpu) => {
  const pipeline = await gpu.pipeline(cover, 'uniform Tint { vec4 tint; }; void main() { color = tint; }');
  const buffer = gpu.device.createBuffer({ size: 16 });
  pipeline.uniforms.set('Tint', buffer);
  const target = gpu.device.createRenderTarget({ width: 512, height: 512 });
  if (!gpu.device.capabilities.has('gpu-timer')) {
    return expect(() => gpu.device.render({ target, onGpuTime: () => {} })).toThrow('needs the capability "gpu-timer"');
  }
  const times = [];
  gpu.device.render({ target, onGpuTime: (time) => times.push(time) }, (pass) => {
    pass.draw({ pipeline, count: 3 });
    buffer.write(new Float32Array(4));
    pass.draw({ pipeline, count: 3 });
  });
  await expect.poll(() => times.length, { timeout: 30_000 }).toBeGreaterThan(0);
  await gpu.device.finish();
  expect(times).toHaveLength(1);
  expect(times[0]).toBeGreaterThan(0);
});

onBoth('statistics count draws, triangles, changes and memory', async (gpu) => {
  const { device } = gpu;
  const pipeline = await gpu.pipeline(cover, paint);
  const before = { ...device.statistics };
  const since = () => Object.keys(before).map((key) => device.statistics[key] - before[key]);
  const resources = [device.createBuffer({ size: 100 }), device.createTexture({ width: 2, height: 2, mipmaps: true })];
  await gpu.sketch(1, 1, [
    { pipeline, count: 6, instances: 2 },
    { pipeline, count: 5, primitive: 'triangle-fan' },
  ]);
  expect(since()).toEqual([2, 7, 3, 100, 20]);
  resources.forEach((resource) => resource.dispose());
  expect(since()).toEqual([2, 7, 3, 0, 0]);
});
