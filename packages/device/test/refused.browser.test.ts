import { createDevice } from '@biprism/device';
import { expect, test, vi } from 'vitest';
import { commands } from 'vitest/browser';
import {
  backendNames,
  backends,
  blue,
  compile,
  cover,
  green,
  onFresh,
  paint,
  red,
  shown,
  sketch,
  spoil,
  watch,
} from './harness.js';

const clear = { color: blue, depth: 1 };
const refusal = (name) => expect.stringMatching(RegExp(`^Program "${name}": the browser refused it\\. .*nowhere`, 's'));

for (const antialias of [false, true]) {
  onFresh(`a refused program costs only its own draws, with antialias: ${antialias}`, { antialias }, async (gpu) => {
    const { device } = gpu;
    const program = await compile(cover, paint);
    const spoilt = spoil(program, 'bad.vert + bad.frag');
    const good = device.createPipeline({ program, depthTest: 'less' });
    const bad = ['none', 'back'].map((cull) => device.createPipeline({ program: spoilt, cull }));
    const seen = [];
    const frame = () =>
      device.render({ clear, discard: true }, (pass) => {
        const draw = (pipeline, viewport, values = {}) =>
          pass.draw({
            pipeline,
            uniforms: pipeline.uniforms.set(values),
            viewport,
            count: 3,
            onVisibility: (is) => seen.push(is),
          });
        draw(bad[0], [0, 0, 4, 1]);
        draw(good, [0, 0, 1, 1], { paint: red, z: 0 });
        draw(bad[1], [0, 0, 4, 1]);
        // The depth of the first good draw still hides a part of this one.
        draw(good, [0, 0, 3, 1], { paint: green, z: 0.5 });
        draw(bad[0], [0, 0, 4, 1]);
      });
    frame();
    expect(sketch(shown(gpu.canvas), 4)).toEqual(['RGGB']);
    frame();
    expect(sketch(await device.read(), 4)).toEqual(['RGGB']);
    await expect(device.finish()).rejects.toMatchObject({
      code: 'device/driver',
      message: refusal('bad.vert \\+ bad.frag'),
    });

    const submits = watch(GPUQueue.prototype, 'submit');
    submits.length = seen.length = 0;
    frame();
    // A frame's, and the one that copies its queries' answers.
    expect(submits.length).toBe(gpu.backend === 'webgpu' ? 2 : 0);
    expect(sketch(await device.read(), 4)).toEqual(['RGGB']);
    await device.finish();
    expect(seen).toEqual([false, true, false, true, false]);
    expect(gpu.errors.map(({ message }) => message)).toEqual([refusal('bad.vert \\+ bad.frag')]);
  });
}

onFresh('stages that compile but do not fit each other are reported too, each program once', {}, async (gpu) => {
  const plain = await compile(cover, 'void main() { color = vec4(1); }');
  const reader = await compile(
    `out float v; ${cover.replace('gl_Position', 'v = 1.0; gl_Position')}`,
    'in float v; void main() { color = vec4(v); }',
  );
  const mixed = (name) => ({
    ...reader,
    name,
    wgsl: { ...reader.wgsl, vertex: plain.wgsl.vertex },
    glsl: { ...reader.glsl, vertex: plain.glsl.vertex },
  });
  const programs = [mixed('first'), mixed('second')];
  for (const program of [...programs, ...programs]) {
    const pipeline = gpu.device.createPipeline({ program });
    expect(await gpu.sketch(1, 1, { pipeline, count: 3 }, { color: green })).toEqual(['G']);
    pipeline.dispose();
  }
  await expect(gpu.device.finish()).rejects.toThrow('Program "first"');
  expect(gpu.errors.map(({ message }) => message)).toEqual(
    programs.map(({ name }) => expect.stringMatching(RegExp(`^Program "${name}": .*(varying|input)`, 'is'))),
  );
});

onFresh('a refused kernel costs neither other dispatches nor the frame', {}, async (gpu) => {
  const { device } = gpu;
  const program = await commands.compileGlsl({
    'count.comp': `#version 430
      layout(local_size_x = 1) in;
      layout(std430) buffer Counts { uint counts[]; };
      void main() { counts[gl_GlobalInvocationID.x] += 1u; }`,
  });
  const buffer = device.createBuffer({ size: 4 });
  const [good, bad] = [program, spoil(program, 'bad.comp')].map((one) => device.createKernel({ program: one }));
  const frame = (...kernels) => {
    for (const kernel of kernels)
      device.dispatch({ kernel, groups: 1, uniforms: kernel.uniforms.set({ Counts: buffer }) });
    device.render({ clear });
  };
  frame(good);
  await device.finish();
  frame(good, bad, good);
  expect(sketch(await device.read(), 4)).toEqual(['BBBB']);
  await expect(device.finish()).rejects.toMatchObject({ message: refusal('bad.comp') });
  frame(bad, good);
  expect([...new Uint32Array(await buffer.read())]).toEqual([4]);
  expect(gpu.errors.length).toBe(1);
});

test.each(backendNames)('without onError, a refusal is reported as uncaught (%s)', async (backend) => {
  const reported = vi.spyOn(globalThis, 'reportError').mockImplementation(() => {});
  const device = await createDevice({ backends, backend });
  const pipeline = device.createPipeline({ program: spoil(await compile(cover, paint), 'bad.frag') });
  device.render({}, (pass) => pass.draw({ pipeline, count: 3 }));
  await expect(device.finish()).rejects.toThrow('bad.frag');
  expect(reported.mock.calls).toMatchObject([[{ message: refusal('bad.frag') }]]);
  reported.mockRestore();
  device.dispose();
});

test('another error of the browser is not lost while a pipeline is in doubt', async () => {
  const device = await createDevice({ backends, backend: 'webgpu', onError: () => {} });
  const pipeline = device.createPipeline({ program: await compile(cover, paint) });
  const { setScissorRect } = GPURenderPassEncoder.prototype;
  const spy = vi.spyOn(GPURenderPassEncoder.prototype, 'setScissorRect').mockImplementation(function () {
    setScissorRect.call(this, 0, 0, 99, 99);
  });
  device.render({}, (pass) => pass.draw({ pipeline, count: 3 }));
  spy.mockRestore();
  await expect(device.finish()).rejects.toThrow(/^Device: the browser reported: .*scissor/is);
  device.dispose();
});
