import { Uniforms } from '@biprism/device';
import { expect } from 'vitest';
import { cover, onBoth } from './harness.js';

/** A fragment stage whose pixels, left to right, are the given expressions. */
const row = (declarations, ...values) =>
  `${declarations} void main() { color = vec4[](${values.map((value) => `vec4(${value})`)})[int(gl_FragCoord.x)]; }`;

const awkward = row(
  `struct Pair { vec2 p; bool q; };
  layout(std140) uniform Data {
    float a; vec3 b; float c; mat2 d; float e[2]; bool f; bvec2 g; mat3x2 h; layout(row_major) mat2x3 i; Pair j[2];
  };`,
  'a, b',
  'c, e[0], e[1], f',
  'd[0], d[1]',
  'g, h[2]',
  'i[1], j[1].q',
  'j[0].p, j[1].p',
);
const awkwardValues = [1, 2, 3, 4, 5, 10, 11, 1, 6, 7, 8, 9, 0, 1, 12, 13, 14, 15, 16, 1, 17, 18, 19, 20];

onBoth('a block is std140, byte for byte', async (gpu) => {
  const pipeline = await gpu.pipeline(cover, awkward);
  // Offsets from the specification's rules, and 99 in all padding.
  const floats = { 0: [1], 16: [2, 3, 4, 5], 32: [6, 7], 48: [8, 9], 64: [10], 80: [11], 144: [12, 13] };
  Object.assign(floats, { 164: [14], 180: [15], 196: [16], 208: [17, 18], 224: [19, 20] });
  const data = new Float32Array(60).fill(99);
  for (const [offset, values] of Object.entries(floats)) data.set(values, offset / 4);
  const words = new Uint32Array(data.buffer);
  for (const [offset, value] of Object.entries({ 96: 7, 104: 0, 108: 1, 232: 1 })) words[offset / 4] = value;
  pipeline.uniforms.set('Data', gpu.device.createBuffer({ data }));
  expect(await gpu.values(6, 1, { pipeline, count: 3 })).toEqual(awkwardValues);
});

onBoth("a block's members can be set by name, alone or in a shared buffer", async (gpu) => {
  const pipeline = await gpu.pipeline(cover, awkward);
  const values = {
    ...{ a: 1, b: [2, 3, 4], c: 5, d: [6, 7, 8, 9], e: [10, 11], f: true, g: [false, true], h: [0, 0, 0, 0, 12, 13] },
    ...{ i: [0, 0, 0, 14, 15, 16], j: [{ p: [17, 18] }], 'j[1].p': [19, 20], 'j[1].q': true },
  };
  pipeline.uniforms.set(values);
  expect(await gpu.values(6, 1, { pipeline, count: 3 })).toEqual(awkwardValues);
  const shared = gpu.device.createUniformBuffer({ program: pipeline.program, block: 'Data' });
  shared.set(values);
  const uniforms = new Uniforms(pipeline.program, { Data: shared });
  expect(await gpu.values(6, 1, { pipeline, uniforms, count: 3 })).toEqual(awkwardValues);
});

onBoth('ranges of one buffer serve several programs, and writes take effect in order', async (gpu) => {
  const plain = await gpu.pipeline(cover, 'uniform Tint { vec2 u, v; }; void main() { color = vec4(u, v); }');
  const named = await gpu.pipeline(cover, 'uniform Tint { vec2 u, v; } t; void main() { color = -vec4(t.u, t.v); }');
  const tints = gpu.device.createUniformBuffer({ program: named.program, block: 'Tint', count: 2 });
  tints.set({ u: [1, 2], v: [3, 4] }, 0);
  tints.set({ u: [5, 6], v: [7, 8] }, 1);
  const values = await gpu.values(3, 1, (pass) => {
    const draw = (pipeline, index, x) =>
      pass.draw({
        pipeline,
        uniforms: pipeline.uniforms.set('Tint', tints.at(index)),
        count: 3,
        viewport: [x, 0, 1, 1],
      });
    draw(plain, 1, 0);
    draw(named, 0, 1);
    tints.set({ v: [9, 9] }, 1);
    draw(plain, 1, 2);
  });
  expect(values).toEqual([5, 6, 7, 8, -1, -2, -3, -4, 5, 6, 9, 9]);
});

onBoth('initialisers apply until a value is set', async (gpu) => {
  const declarations =
    'uniform float w[2] = float[](1, 2); uniform bool on = true; uniform int n = -3, unset; uniform mat2 m = mat2(5);';
  const pipeline = await gpu.pipeline(cover, row(declarations, 'w[0], w[1], on, n', 'm[1], unset, 0'));
  expect(await gpu.values(2, 1, { pipeline, count: 3 })).toEqual([1, 2, 1, -3, 0, 5, 0, 0]);
  pipeline.uniforms.set({ 'w[1]': 7, on: false });
  expect(await gpu.values(2, 1, { pipeline, count: 3 })).toEqual([1, 7, 0, -3, 0, 5, 0, 0]);
});

onBoth('thousands of draws each keep their own values while the uniform ring wraps and grows', async (gpu) => {
  const pipeline = await gpu.pipeline(cover, 'uniform uint n; void main() { color = vec4(n); }');
  const scratch = new Uniforms(pipeline.program);
  for (let frame = 0; frame < 2; frame++) {
    const values = await gpu.values(64, 48, (pass) => {
      for (let n = 0; n < 64 * 48; n++) {
        const uniforms = scratch.copyFrom(pipeline.uniforms).set('n', n + frame);
        pass.draw({ pipeline, uniforms, count: 3, viewport: [n % 64, n >> 6, 1, 1] });
      }
    });
    expect(values.findIndex((value, index) => value !== (index >> 2) + frame)).toBe(-1);
  }
});

onBoth('eleven blocks work, more than WebGPU can move by dynamic offset', async (gpu) => {
  const numbers = Array.from({ length: 11 }, (_, i) => i);
  const blocks = numbers.map((i) => `uniform B${i} { float v${i}; };`).join('');
  const pipeline = await gpu.pipeline(cover, row(blocks, numbers.map((i) => `v${i}`).join('+')));
  for (const i of numbers) pipeline.uniforms.set(`v${i}`, 2 ** i);
  expect(await gpu.values(1, 1, { pipeline, count: 3 })).toEqual([2047, 2047, 2047, 2047]);
});
