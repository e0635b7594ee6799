// What many similar draws cost in calls to the API.
import { Uniforms } from '@biprism/device';
import { expect } from 'vitest';
import { onFresh, sketch, watch } from './harness.js';

const gl = WebGL2RenderingContext.prototype;
const range = (length) => Array.from({ length }, (_, i) => i);
const colors = { R: [255, 0, 0, 255], G: [0, 255, 0, 255], B: [0, 0, 255, 255] };
const point = 'in float x; void main() { gl_Position = vec4((x + 0.5) / 2.0 - 1.0, 0, 0, 1); }';

/** Record `i` puts a point on pixel `i % 5`. Pixel 4 is off the canvas. */
function pixelRecords(device, count) {
  const data = Float32Array.from(range(count), (i) => i % 5);
  return device.createVertexArray({ streams: [{ layout: { x: 'float32' }, divisor: 1, data }] });
}

async function frame(device, draws) {
  device.render({ clear: { color: [0, 0, 0, 1] } }, (pass) => {
    for (const draw of draws) pass.draw({ primitive: 'points', count: 1, ...draw });
  });
  return sketch(await device.read(), 4)[0];
}

onFresh('draws that differ in a texture share one binding of their equal uniforms', {}, async (gpu) => {
  const { device, backend } = gpu;
  const sampled = 'uniform sampler2D map; uniform float gain; void main() { color = gain * texture(map, vec2(0)); }';
  const pipeline = await gpu.pipeline(point, sampled);
  const vertices = pixelRecords(device, 4);
  const draws = [...'RGBR'].map((name, firstInstance) => {
    const map = device.createTexture({ width: 1, height: 1, data: Uint8Array.from(colors[name]) });
    return { pipeline, vertices, firstInstance, uniforms: new Uniforms(pipeline.program, { map, gain: 1 }) };
  });
  expect(await frame(device, draws)).toBe('RGBR');
  const calls =
    backend === 'webgl2' ? watch(gl, 'bindBufferRange') : watch(GPURenderPassEncoder.prototype, 'setBindGroup');
  // Of WebGPU's, those of blocks have offsets.
  const bindings = () => calls.splice(0).filter((call) => call.length > 3).length;
  expect([await frame(device, draws), bindings()]).toEqual(['RGBR', 1]);
  draws[1].uniforms.set('gain', 0);
  expect([await frame(device, draws), bindings()]).toEqual(['R.BR', 3]);
});

onFresh('first instances that recur move no attribute, in any order, and others reuse arrays', {}, async (gpu) => {
  const { device } = gpu;
  const pipeline = await gpu.pipeline(point, 'void main() { color = vec4(1); }');
  const vertices = pixelRecords(device, 50_000);
  const onPixel = (pixel, count, from = 0) =>
    range(count).map((i) => ({ pipeline, vertices, firstInstance: 5 * (from + i) + pixel }));
  expect(await frame(device, onPixel(1, 300))).toBe('.W..');
  const calls = watch(gl, 'vertexAttribPointer', 'createVertexArray');
  expect(await frame(device, onPixel(1, 300).reverse())).toBe('.W..');
  expect(calls).toEqual([]);

  for (const i of range(60)) {
    if (i === 20) calls.length = 0;
    expect(await frame(device, onPixel(i % 4, 10, 300 + 10 * i))).toBe('...W...'.substr(3 - (i % 4), 4));
  }
  expect(calls.filter(([name]) => name === 'createVertexArray')).toEqual([]);
  // More than there may be arrays.
  expect(await frame(device, [...onPixel(4, 9000), ...onPixel(0, 1, 9000), ...onPixel(3, 1, 9000)])).toBe('W..W');
});

onFresh(
  'a rectangle of one draw does not reach the next, nor an unknown option the draw after a good one',
  {},
  async (gpu) => {
    const { device } = gpu;
    const pipeline = await gpu.pipeline(point, 'void main() { color = vec4(1); }');
    const vertices = pixelRecords(device, 4);
    const draws = range(4).map((firstInstance) => ({ pipeline, vertices, firstInstance }));
    expect(await frame(device, draws.with(1, { ...draws[1], scissor: [0, 0, 1, 1] }))).toBe('W.WW');
    expect(await frame(device, draws.with(1, { ...draws[1], scissor: [0, 0, 0, 0] }))).toBe('W.WW');
    for (const attempt of range(2)) {
      await expect(frame(device, [draws[0], { pipeline, vertices, instance: attempt }])).rejects.toThrow('no option');
    }
  },
);

onFresh('a draw like the one before still sees every change between them', {}, async (gpu) => {
  const { device } = gpu;
  const pipeline = await gpu.pipeline(
    point,
    'uniform sampler2D map; uniform float gain; void main() { color = gain * texture(map, vec2(0)); }',
  );
  const [R, G] = [...'RG'].map((name) =>
    device.createTexture({ width: 1, height: 1, data: Uint8Array.from(colors[name]) }),
  );
  const vertices = pixelRecords(device, 4);
  const uniforms = new Uniforms(pipeline.program);
  const other = new Uniforms(pipeline.program, { map: G, gain: 1 });
  const picture = async (between) => {
    uniforms.set({ map: R, gain: 1 });
    device.render({ clear: { color: [0, 0, 0, 1] } }, (pass) => {
      const draw = (firstInstance, more) =>
        pass.draw({ pipeline, vertices, uniforms, primitive: 'points', count: 1, firstInstance, ...more });
      draw(0);
      draw(1);
      between(draw);
      draw(3);
    });
    return sketch(await device.read(), 4)[0];
  };
  expect(await picture(() => uniforms.set('map', G))).toBe('RR.G');
  expect(await picture(() => uniforms.set('gain', 0))).toBe('RR..');
  expect(await picture(() => uniforms.copyFrom(other))).toBe('RR.G');
  expect(await picture((draw) => draw(2, { uniforms: other }))).toBe('RRGR');
  expect(await picture((draw) => draw(2, { uniforms: other, count: 0 }))).toBe('RR.R');
  expect(await picture((draw) => draw(2, { scissor: [0, 0, 2, 1] }))).toBe('RR.R');
  await expect(picture(() => R.dispose())).rejects.toMatchObject({ code: 'resource/disposed' });
});
