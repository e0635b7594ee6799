// What a software GPU lets pass, and others refuse or do slowly.
import { createDevice, depthOnlyProgram } from '@biprism/device';
import { afterEach, expect, test, vi } from 'vitest';
import { commands } from 'vitest/browser';
import {
  backendNames,
  backends,
  compile,
  cover,
  expectClose,
  onBoth,
  onFresh,
  paint,
  sketch,
  watch,
} from './harness.js';

const gl = WebGL2RenderingContext.prototype;
const range = (length) => Array.from({ length }, (_, i) => i);
afterEach(() => vi.restoreAllMocks());

test('WebGL2 takes the first-vertex rule where it is offered, and puts the last vertex first', async () => {
  // The software GPU does not offer it. This one takes the call and changes nothing, so the last vertex still provokes.
  const extension = { FIRST_VERTEX_CONVENTION_WEBGL: 0x8e4d, provokingVertexWEBGL: vi.fn() };
  const { getExtension } = gl;
  vi.spyOn(gl, 'getExtension').mockImplementation(function (name) {
    return name === 'WEBGL_provoking_vertex' ? extension : getExtension.call(this, name);
  });
  const device = await createDevice({ backends, backend: 'webgl2' });
  expect(extension.provokingVertexWEBGL.mock.calls).toEqual([[0x8e4d]]);
  const program = await compile(
    `in vec2 position; flat out vec3 tint;
    void main() { tint = vec3(equal(ivec3(gl_VertexID), ivec3(1, 2, 3))); gl_Position = vec4(position, 0, 1); }`,
    'flat in vec3 tint; void main() { color = vec4(tint, 1); }',
  );
  const data = Float32Array.of(0, 0, -1, -1, 3, -1, -1, 3);
  const vertices = device.createVertexArray({ streams: [{ layout: { position: 'float32x2' }, data }] });
  const indices = device.createIndexBuffer({ data: Uint8Array.of(1, 2, 3) });
  const drawn = async (program, options) => {
    const pipeline = device.createPipeline({ program, cull: 'back' });
    device.render({ clear: { color: [0, 0, 0, 1] } }, (pass) => pass.draw({ pipeline, vertices, ...options }));
    return sketch(await device.read(), 1)[0];
  };
  // An instanced variant's varyings are equal at every vertex, so it says that it has no flat ones.
  const instanced = { ...program, reflection: { ...program.reflection, flatVaryings: false } };
  for (const options of [{ first: 1 }, { indices }, { first: 1, primitive: 'triangle-fan' }]) {
    // Red, green and blue become blue, red and green: the same winding, with blue first.
    expect([await drawn(program, options), await drawn(instanced, options)]).toEqual(['G', 'B']);
  }
  await device.finish();
  device.dispose();
});

onFresh('a streamed buffer that a kernel writes is no DYNAMIC_DRAW buffer, and keeps its bytes', {}, async (gpu) => {
  const program = await commands.compileGlsl({
    'double.comp': `#version 430
      layout(local_size_x = 2) in;
      layout(std430) buffer Values { uint values[]; };
      void main() { values[gl_GlobalInvocationID.x] *= 2u; }`,
  });
  const usages = [];
  const { beginTransformFeedback } = gl;
  vi.spyOn(gl, 'beginTransformFeedback').mockImplementation(function (mode) {
    usages.push(this.getBufferParameter(gl.TRANSFORM_FEEDBACK_BUFFER, gl.BUFFER_USAGE));
    beginTransformFeedback.call(this, mode);
  });
  const buffer = gpu.device.createBuffer({ data: Uint32Array.of(1, 2, 3), usage: 'stream' });
  const kernel = gpu.device.createKernel({ program });
  kernel.uniforms.set({ Values: buffer });
  gpu.device.dispatch({ kernel, groups: 1 });
  expect([...new Uint32Array(await buffer.read())]).toEqual([2, 4, 3]);
  buffer.write(Uint32Array.of(5, 6, 7));
  gpu.device.dispatch({ kernel, groups: 1 });
  expect([...new Uint32Array(await buffer.read())]).toEqual([10, 12, 7]);
  expect(usages).toEqual(gpu.backend === 'webgl2' ? [gl.DYNAMIC_COPY, gl.DYNAMIC_COPY] : []);
});

onFresh('samplers and blocks that are not read take no texture unit or binding point', {}, async (gpu) => {
  const pipeline = await gpu.pipeline(
    cover,
    `${range(100)
      .map((i) => `uniform sampler2D map${i}; uniform Block${i} { float value${i}; };`)
      .join('\n')}
    void main() { color = vec4(texture(map40, vec2(0)).r, texture(map99, vec2(0)).r, value40, value99); }`,
  );
  const texture = (value) =>
    gpu.device.createTexture({ format: 'r16float', width: 1, height: 1, data: Float32Array.of(value) });
  pipeline.uniforms.set({ map40: texture(1), map99: texture(2), value40: 3, value99: 4 });
  const calls = watch(gl, 'bindSampler', 'bindBufferRange');
  expect(await gpu.values(1, 1, { pipeline, count: 3 })).toEqual([1, 2, 3, 4]);
  const numbers = calls.map(([name, first, second]) => (name === 'bindSampler' ? first : second));
  // The loose uniforms and two blocks, then two samplers.
  expect(numbers).toEqual(gpu.backend === 'webgl2' ? [0, 1, 2, 0, 1] : []);
});

onBoth('a depth-only variant reads its samplers where those before them have dropped out', async (gpu) => {
  const full = await compile(
    cover,
    `uniform samplerCube sky; uniform sampler2D mask;
    void main() { if (texture(mask, gl_FragCoord.xy / 2.0).r < 0.5) discard; color = texture(sky, vec3(1)); }`,
  );
  const mask = gpu.device.createTexture({ format: 'r8unorm', width: 2, height: 1, data: Uint8Array.of(255, 0) });
  const caster = gpu.device.createPipeline({ program: depthOnlyProgram(full), depthTest: 'less' });
  const behind = await gpu.pipeline(cover, paint, { depthTest: 'less' });
  caster.uniforms.set({ mask });
  behind.uniforms.set({ z: 0.5 });
  expect(
    await gpu.sketch(
      2,
      1,
      [caster, behind].map((pipeline) => ({ pipeline, count: 3 })),
    ),
  ).toEqual(['.W']);
});

test('multisampled half floats are refused where the GPU lacks them', async () => {
  const options = { width: 1, height: 1, color: 'rgba16float', samples: 4 };
  const { getInternalformatParameter } = gl;
  vi.spyOn(gl, 'getInternalformatParameter').mockImplementation(function (target, format, name) {
    return format === gl.RGBA16F ? new Int32Array() : getInternalformatParameter.call(this, target, format, name);
  });
  const device = await createDevice({ backends, backend: 'webgl2' });
  expect(device.capabilities.has('float16-multisampling')).toBe(false);
  expect(() => device.createRenderTarget(options)).toThrow(
    'multisampling rgba16float needs the capability "float16-multisampling"',
  );
  device.createRenderTarget({ ...options, samples: 1 });
  await device.finish();
  device.dispose();
});

/** A device with no more than WebGPU's default limits. */
async function leastDevice(backend) {
  const { requestDevice } = GPUAdapter.prototype;
  vi.spyOn(GPUAdapter.prototype, 'requestDevice').mockImplementation(function () {
    return requestDevice.call(this);
  });
  return createDevice({ backends, backend });
}

test.each(backendNames)('twelve blocks go with constant, decoded and fetched attributes (%s)', async (backend) => {
  const device = await leastDevice(backend);
  const program = await compile(
    `${range(11)
      .map((i) => `uniform Block${i} { float value${i}; };`)
      .join('\n')}
    ${range(8)
      .map((i) => `in float byte${i};`)
      .join('\n')}
    in vec2 fixed_; in float scaled; out vec4 sums;
    ${cover.replace(
      'gl_Position',
      `sums = vec4(${range(11)
        .map((i) => `value${i}`)
        .join('+')}, ${range(8)
        .map((i) => `byte${i}`)
        .join('+')}, fixed_.x, scaled); gl_Position`,
    )}`,
    'in vec4 sums; void main() { color = sums; }',
  );
  expect(program.reflection.blocks.filter(({ stages }) => stages.includes('vertex')).length).toBe(12);
  const pipeline = device.createPipeline({ program });
  for (const i of range(11)) pipeline.uniforms.set(`value${i}`, i);
  const scaled = { format: 'uint8', offset: 1, decode: { scale: [0.5], offset: [-8] } };
  const target = device.createRenderTarget({ width: 1, height: 1, color: 'rgba32float' });
  for (const constant of [7, -9]) {
    // WebGPU fetches none of these itself, so they also take all eight storage buffers.
    const streams = range(8).map((i) => ({
      layout: { [`byte${i}`]: 'uint8', ...(i === 0 && { scaled }) },
      data: new Uint8Array(12).fill(i + 2),
    }));
    const vertices = device.createVertexArray({ streams, constants: { fixed_: [constant, Infinity] } });
    device.render({ target }, (pass) => pass.draw({ pipeline, vertices }));
    expectClose(await target.read(), [55, 44, constant, -7], 1e-3);
  }
  await device.finish();
  device.dispose();
});

test('colour bytes are aligned before they are counted', async () => {
  const device = await leastDevice('webgpu');
  expect(device.limits.maxColorBytesPerPixel).toBe(32);
  const create = (...color) => device.createRenderTarget({ width: 1, height: 1, color });
  // 1, up to 4, + 16 + 8 + 4 + 1. Unaligned they would be 30.
  expect(() => create('r8unorm', 'rgba32float', 'rg32float', 'r32float', 'r8unorm')).toThrow(
    'are 33, and the limit is 32',
  );
  const target = create('rgba32float', 'rg32float', 'r32float', 'r8unorm', 'r8unorm');
  device.render({ target, clear: { color: [1, 1, 1, 1] } });
  expect([...(await target.read({ attachment: 4 }))]).toEqual([255]);
  await device.finish();
  device.dispose();
});

onBoth('a slice of a 3D texture cannot be multisampled', async ({ device }) => {
  const texture = device.createTexture({ type: '3d', width: 1, height: 1, layers: 2 });
  expect(() => device.createRenderTarget({ color: texture, samples: 4 })).toThrow(
    'a 3d texture cannot be multisampled',
  );
});
