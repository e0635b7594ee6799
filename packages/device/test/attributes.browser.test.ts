import { VertexLayout } from '@biprism/device';
import { expect } from 'vitest';
import { expectClose, onBoth } from './harness.js';

/** Draws one point, whose colour is an expression of the vertex inputs. */
function probe(gpu, inputs, value = 'value') {
  return gpu.pipeline(
    `${inputs} out vec4 seen; void main() { seen = vec4(${value}); gl_Position = vec4(0, 0, 0, 1); }`,
    'in vec4 seen; void main() { color = seen; }',
  );
}

const second = (gpu, pipeline, options, draw) =>
  gpu.values(1, 1, {
    pipeline,
    vertices: gpu.device.createVertexArray(options),
    primitive: 'points',
    first: 1,
    count: 1,
    ...draw,
  });

// What is stored, and what OpenGL's rules make of it.
const samples = {
  float32: [Float32Array.of(1.5, -2, 3, 4), [1.5, -2, 3, 4]],
  float16: [Uint16Array.of(0x3e00, 0xc000, 0x4200, 0x3400), [1.5, -2, 3, 0.25]],
  uint8: [Uint8Array.of(255, 2, 3, 128), [255, 2, 3, 128]],
  sint8: [Int8Array.of(-128, 127, -3, 4), [-128, 127, -3, 4]],
  unorm8: [Uint8Array.of(255, 51, 102, 0), [1, 0.2, 0.4, 0]],
  snorm8: [Int8Array.of(-128, 127, -127, 0), [-1, 1, -1, 0]],
  uint16: [Uint16Array.of(65535, 2, 300, 4), [65535, 2, 300, 4]],
  sint16: [Int16Array.of(-32768, 32767, -300, 4), [-32768, 32767, -300, 4]],
  unorm16: [Uint16Array.of(65535, 13107, 26214, 0), [1, 0.2, 0.4, 0]],
  snorm16: [Int16Array.of(-32768, 32767, -16384, 0), [-1, 1, -0.500015, 0]],
  uint32: [Uint32Array.of(2 ** 31, 2, 70000, 4), [2 ** 31, 2, 70000, 4]],
  sint32: [Int32Array.of(-(2 ** 31), 2, -70000, 4), [-(2 ** 31), 2, -70000, 4]],
  unorm32: [Uint32Array.of(2 ** 32 - 1, 2 ** 31, 2 ** 30, 0), [1, 0.5, 0.25, 0]],
  snorm32: [Int32Array.of(-(2 ** 31), 2 ** 31 - 1, -(2 ** 30), 0), [-1, 1, -0.5, 0]],
};

/** Two records, of which the first is filler. */
function records(stored, size, stride) {
  const bytes = new Uint8Array(2 * stride).fill(0x55);
  bytes.set(new Uint8Array(stored.buffer, 0, size), stride);
  return bytes;
}

async function expectEverySize(gpu, pipeline, types) {
  for (const type of types) {
    const [stored, expected] = samples[type];
    for (const components of [1, 2, 3, 4]) {
      const format = components === 1 ? type : `${type}x${components}`;
      const size = components * stored.BYTES_PER_ELEMENT;
      for (const stride of new Set([size, Math.ceil(size / 4) * 4])) {
        const streams = [
          { layout: new VertexLayout({ value: format }, { stride }), data: records(stored, size, stride) },
        ];
        const wanted = [0, 0, 0, 1].map((missing, i) => (i < components ? expected[i] : missing));
        expectClose([format, stride, ...(await second(gpu, pipeline, { streams }))], [format, stride, ...wanted], 1e-5);
      }
    }
  }
}

onBoth('every type and size reaches a float input, tight or padded, with (0, 0, 0, 1) for the rest', async (gpu) => {
  await expectEverySize(gpu, await probe(gpu, 'in vec4 value;'), Object.keys(samples));
});

onBoth('every integer type and size reaches an integer input', async (gpu) => {
  await expectEverySize(gpu, await probe(gpu, 'in ivec4 value;'), ['sint8', 'sint16', 'sint32']);
  await expectEverySize(gpu, await probe(gpu, 'in uvec4 value;'), ['uint8', 'uint16', 'uint32']);
});

onBoth('10-10-10-2 decodes in all four ways', async (gpu) => {
  const pipeline = await probe(gpu, 'in vec4 value;');
  const data = Uint32Array.of(0, 511 | (512 << 10) | (1023 << 20) | (2 << 30));
  const expected = {
    uint: [511, 512, 1023, 2],
    sint: [511, -512, -1, -2],
    unorm: [511 / 1023, 512 / 1023, 1, 2 / 3],
    snorm: [1, -1, -1 / 511, -1],
  };
  for (const [kind, values] of Object.entries(expected)) {
    expectClose(
      await second(gpu, pipeline, { streams: [{ layout: { value: `${kind}10-10-10-2` }, data }] }),
      values,
      1e-5,
    );
  }
});

onBoth('interleaved and separate fields bind by name or location, and spare ones are fine', async (gpu) => {
  const pipeline = await probe(gpu, 'in vec2 a; in float b; layout(location = 5) in float c;', 'a, b, c');
  const layout = new VertexLayout({ spare: 'float32x3', b: 'unorm8', a: 'float16x2' });
  const interleaved = layout.pack([
    { spare: [0, 0, 0], a: [0, 0], b: 0 },
    { spare: [9, 9, 9], a: [1, 2], b: 0.2 },
  ]);
  const buffer = gpu.device.createBuffer({ data: Int16Array.of(9, 9, -7) });
  const byLocation = new VertexLayout({ anyName: { format: 'sint16', location: 5 } }, { stride: 2 });
  const streams = [
    { layout, data: interleaved },
    { layout: byLocation, buffer, offset: 2 },
  ];
  expectClose(await second(gpu, pipeline, { streams }), [1, 2, 0.2, -7], 1e-6);
});

onBoth('constants feed inputs that have no field', async (gpu) => {
  const pipeline = await probe(gpu, 'in vec4 a; in int b; in mat2 c;', 'a.x + a.z + a.w, b, c[1]');
  const constants = { a: [5, 6], b: -3, c: [1, 2, 3, 4] };
  expect(await second(gpu, pipeline, { streams: [], constants })).toEqual([6, -3, 3, 4]);
  expect(await second(gpu, pipeline, { streams: [], constants: { ...constants, b: 8 } })).toEqual([6, 8, 3, 4]);
});

onBoth('instances step by their divisor, and a matrix takes its columns', async (gpu) => {
  const pipeline = await probe(gpu, 'in mat2 each; in float third;', 'each[1], third, gl_InstanceID');
  const streams = [
    { layout: { each: { format: 'float32x2', columns: 2 } }, data: new Float32Array(20).map((_, i) => i), divisor: 1 },
    { layout: { third: 'float32' }, data: Float32Array.of(100, 200), divisor: 3 },
  ];
  expect(await second(gpu, pipeline, { streams }, { instances: 3 })).toEqual([10, 11, 100, 2]);
  expect(await second(gpu, pipeline, { streams }, { instances: 5 })).toEqual([18, 19, 200, 4]);
});

onBoth('firstInstance moves per-instance fields, but not gl_InstanceID', async (gpu) => {
  const pipeline = await probe(gpu, 'in float a; in float b;', 'a, b, gl_InstanceID, 0');
  const layout = new VertexLayout({ a: 'float32', b: 'uint8' });
  const streams = [{ layout, data: layout.pack([0, 1, 2, 3].map((i) => ({ a: 10 + i, b: 20 + i }))), divisor: 1 }];
  expect(await second(gpu, pipeline, { streams }, { instances: 2, firstInstance: 2 })).toEqual([13, 23, 1, 0]);
});

onBoth('many draws of one vertex array each start where they say, pass after pass', async (gpu) => {
  const pipeline = await gpu.pipeline(
    'in float a; flat out float value; void main() { value = a; gl_Position = vec4(0, 0, 0, 1); }',
    'flat in float value; void main() { color = vec4(value); }',
  );
  const data = new Float32Array(100).map((_, i) => i);
  const vertices = gpu.device.createVertexArray({ streams: [{ layout: { a: 'float32' }, data, divisor: 1 }] });
  for (const step of [1, 1, 7, 0.5]) {
    const starts = Array.from({ length: 50 }, (_, x) => Math.floor(x * step) % 100);
    const draws = starts.map((firstInstance, x) => ({
      ...{ pipeline, vertices, primitive: 'points', count: 1 },
      ...{ firstInstance, viewport: [x, 0, 1, 1] },
    }));
    expect((await gpu.values(50, 1, draws)).filter((_, i) => i % 4 === 0)).toEqual(starts);
  }
});

onBoth("a field's scale and offset apply before the shader reads it, mesh by mesh", async (gpu) => {
  const pipeline = await probe(gpu, 'in vec4 value; in float other;', 'value + other');
  const draws = [undefined, 10, 20].map((scale, x) => {
    const decode = scale && { scale: [scale, 2, 2], offset: [-1, 0, 100] };
    const layout = { value: { format: 'unorm16x3', decode }, other: 'float32' };
    const streams = [{ layout, data: Uint16Array.of(65535, 13107, 0, 0, 0, 0) }];
    return {
      pipeline,
      vertices: gpu.device.createVertexArray({ streams }),
      primitive: 'points',
      viewport: [x, 0, 1, 1],
    };
  });
  expectClose(await gpu.values(3, 1, draws), [1, 0.2, 0, 1, 9, 0.4, 100, 1, 19, 0.4, 100, 1], 1e-5);
});

onBoth('each draw sees a streaming buffer as it was at that call', async (gpu) => {
  const pipeline = await probe(gpu, 'in float value;');
  const buffer = gpu.device.createBuffer({ size: 4, usage: 'stream' });
  const vertices = gpu.device.createVertexArray({ streams: [{ layout: { value: 'float32' }, buffer }] });
  const values = await gpu.values(3, 1, (pass) => {
    for (let x = 0; x < 3; x++) {
      buffer.write(Float32Array.of(x + 1));
      pass.draw({ pipeline, vertices, primitive: 'points', viewport: [x, 0, 1, 1] });
    }
    buffer.dispose();
  });
  expect(values).toEqual([1, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 3]);
});

onBoth('a buffer of any size reads back in any range, as it was at the call', async ({ device }) => {
  const buffer = device.createBuffer({ data: Uint8Array.of(1, 2, 3), size: 7 });
  const before = buffer.read();
  buffer.write(Uint8Array.of(5, 6, 7), 4);
  expect([...new Uint8Array(await buffer.read(1, 5))]).toEqual([2, 3, 0, 5, 6]);
  expect([...new Uint8Array(await before)]).toEqual([1, 2, 3, 0, 0, 0, 0]);
  expect((await buffer.read(4, 0)).byteLength).toBe(0);
});
