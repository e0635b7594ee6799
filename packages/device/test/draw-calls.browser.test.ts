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

onFresh('ranges draw what as many calls would, also where some must be rewritten', {}, async ({ device, pipeline }) => {
  // A vertex and an instance each move a point, and the pixel's colour tells which instance of its draw it was.
  const moved = (id) =>
    `in float x, shift; flat out int id; void main() { id = ${id}; gl_Position = vec4((x + shift + 0.5) / 2.0 - 1.0, 0, 0, 1); }`;
  const tinted = 'flat in int id; void main() { color = vec4(id == 0, id == 1, 0, 1); }';
  const data = Float32Array.of(0, 1, 2, 3);
  const vertices = device.createVertexArray({
    streams: [
      { layout: { x: 'float32' }, data },
      { layout: { shift: 'float32' }, divisor: 1, data },
    ],
  });
  const [plain, counting] = await Promise.all([pipeline(moved(0), tinted), pipeline(moved('gl_InstanceID'), tinted)]);
  const drawn = (options) => frame(device, [{ pipeline: plain, vertices, count: undefined, ...options }]);
  const ranges = [0, 1, 0, 1, 0, 0, 0, 1, 1, 1, 1, 2];
  const before = device.statistics.draws;
  expect(await drawn({ ranges })).toBe('R.RR');
  expect(device.statistics.draws - before).toBe(2);
  expect(await drawn({ ranges, rangeCount: 1 })).toBe('R...');
  expect(await drawn({ ranges: [0, 1, 0, 1, 1, 1, 1, 2], pipeline: counting })).toBe('R.RG');
  const indices = device.createIndexBuffer({ data: Uint16Array.of(2, 0, 9, 1) });
  expect(await drawn({ indices, ranges: [0, 1, 0, 1, 1, 1, 0, 1], baseVertex: 1 })).toBe('.R.R');
  expect(await drawn({ indices, ranges: [0, 1, 1, 1, 2, 2, 0, 1, 1, 1, 0, 1], restart: 9 })).toBe('RR.R');

  for (const [options, code] of [
    [{ ranges: [0, 1, 0, 1, 4, 1, 0, 1] }, 'draw/range'],
    [{ ranges: [0, 1, 0, 1, 0, 1, 3, 2] }, 'draw/range'],
    [{ ranges: [0, 1, 0, 1, 2, 1, 0, 1], indices }, 'draw/range'],
    [{ ranges: [0, 1, 0, 1, 0.5, 1, 0, 1] }, 'option/range'],
    [{ ranges: [0, 1, 0] }, 'option/range'],
    [{ ranges, first: 1 }, 'draw/ranges'],
  ]) {
    await expect(drawn(options), JSON.stringify(options)).rejects.toMatchObject({ code });
  }
});
