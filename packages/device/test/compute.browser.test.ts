import { expect } from 'vitest';
import { commands } from 'vitest/browser';
import { onBoth } from './harness.js';

const compileKernel = (source) => commands.compileGlsl({ 'k.comp': `#version 430\n${source}` });
const kernelOf = async ({ device }, source) => device.createKernel({ program: await compileKernel(source) });
const read = async (buffer, Type = Float32Array) => [...new Type(await buffer.read())];
const bufferOf = ({ device }, values, Type = Float32Array) => device.createBuffer({ data: new Type(values) });

onBoth('a kernel changes its own records, for a count that is no multiple of the group', async (gpu) => {
  const kernel = await kernelOf(
    gpu,
    `layout(local_size_x = 4) in; layout(std430) buffer Values { float values[]; }; uniform uint count; uniform float gain = 10;
    void main() { uint i = gl_GlobalInvocationID.x; if (i >= count) return; values[i] *= gain; }`,
  );
  const buffer = bufferOf(gpu, [1, 2, 3, 4, 5, 6]);
  kernel.uniforms.set({ Values: buffer, count: 5 });
  gpu.device.dispatch({ kernel, groups: 2 });
  gpu.device.dispatch({ kernel, groups: 1 });
  expect(await read(buffer)).toEqual([100, 200, 300, 400, 50, 6]);
});

onBoth('a dispatch sees what was written before it, whatever is written or disposed straight after', async (gpu) => {
  const kernel = await kernelOf(
    gpu,
    `layout(local_size_x = 1) in; uniform sampler2D table; uniform float gain;
    readonly buffer Source { float source[]; }; buffer Sums { float sums[]; };
    void main() { sums[gl_GlobalInvocationID.x] += gain * source[0] * texelFetch(table, ivec2(0), 0).r; }`,
  );
  const [source, sums] = [bufferOf(gpu, [1]), bufferOf(gpu, [0])];
  const table = gpu.device.createTexture({ width: 1, height: 1, format: 'r32float', data: Float32Array.of(1) });
  const run = (gain) => gpu.device.dispatch({ kernel, groups: 1, uniforms: kernel.uniforms.set({ gain }) });
  kernel.uniforms.set({ Source: source, Sums: sums, table });
  run(1);
  source.write(Float32Array.of(10));
  run(2);
  gpu.device.render({}, () => table.write(Float32Array.of(10)));
  // Enough for the uniforms' buffer to wrap.
  for (let i = 0; i < 1200; i++) run(i % 3);
  for (const each of [source, table, kernel]) each.dispose();
  expect(await read(sums)).toEqual([1 + 20 + 1200 * 100]);
});

onBoth('structs are std430, and their padding and a header are kept', async (gpu) => {
  const kernel = await kernelOf(
    gpu,
    `layout(local_size_x = 2) in;
    struct Item { vec3 p; float m; mat2 r; int n[2]; bool on; };
    layout(std430) buffer Items { float step; Item list[]; } items;
    void move(inout vec3 p) { p += items.step; }
    void main() {
      int i = int(gl_GlobalInvocationID.x);
      move(items.list[i].p);
      Item item = items.list[i];
      item.r[1].x = item.m; item.n[1] = item.n[0] - items.list.length(); item.on = !item.on;
      items.list[i] = item;
    }`,
  );
  const floats = new Float32Array(4 + 2 * 12).fill(99);
  const integers = new Int32Array(floats.buffer);
  floats[0] = 0.5;
  for (const at of [4, 16]) {
    floats.set([1, 2, 3, at, 5, 6, 7, 8], at);
    integers.set([-at, 0, at === 4 ? 0 : 1], at + 8);
  }
  const buffer = gpu.device.createBuffer({ data: floats });
  gpu.device.dispatch({ kernel, groups: 1, uniforms: kernel.uniforms.set('Items', buffer) });
  for (const at of [4, 16]) {
    floats.set([1.5, 2.5, 3.5, at, 5, 6, at, 8], at);
    integers.set([-at, -at - 2, at === 4 ? 1 : 0], at + 8);
  }
  expect(await read(buffer, Int32Array)).toEqual([...integers]);
});

onBoth('a kernel reads anywhere, writes two buffers, and knows its numbers', async (gpu) => {
  const kernel = await kernelOf(
    gpu,
    `layout(local_size_x = 2) in; uniform sampler2D table;
    readonly buffer Source { uint source[]; }; buffer Sums { uint sums[]; }; writeonly buffer Ids { uvec4 ids[]; };
    void main() {
      uint i = gl_GlobalInvocationID.x;
      ids[i] = uvec4(sums[i], gl_LocalInvocationIndex, gl_WorkGroupID.x, gl_NumWorkGroups.x * gl_WorkGroupSize.x);
      sums[i] += source[source.length() - 1 - int(i)] + uint(texture(table, vec2(0)).r * 255 + 0.5);
    }`,
  );
  const source = bufferOf(gpu, [...Array(64).fill(0), 100, 200, 300, 400, 500], Uint32Array);
  const [sums, ids] = [bufferOf(gpu, [1, 2, 3, 4], Uint32Array), gpu.device.createBuffer({ size: 64 })];
  const table = gpu.device.createTexture({ width: 1, height: 1, format: 'r8unorm', data: Uint8Array.of(10) });
  kernel.uniforms.set({ Source: { buffer: source, offset: 256, size: 16 }, Sums: sums, Ids: ids, table });
  gpu.device.dispatch({ kernel, groups: 2 });
  expect(await read(sums, Uint32Array)).toEqual([411, 312, 213, 114]);
  expect(await read(ids, Uint32Array)).toEqual([1, 0, 0, 4, 2, 1, 0, 4, 3, 0, 1, 4, 4, 1, 1, 4]);
});

onBoth('a record of several elements is found from the index, or stated by a pragma', async (gpu) => {
  const head = 'layout(local_size_x = 1) in; buffer Values { float v[]; };';
  const sources = [
    `${head} void main() { uint at = 3u * gl_GlobalInvocationID.x; v[at] += 1; v[at + 2u] = v[at] + v[at + 1u]; }`,
    `#pragma record(Values, 3)\n${head} void bump(uint at) { v[at] += 1; v[at + 2u] = v[at] + v[at + 1u]; }
    void main() { bump(3u * gl_WorkGroupID.x); }`,
  ];
  for (const source of sources) {
    const kernel = await kernelOf(gpu, source);
    const buffer = bufferOf(gpu, [1, 2, 0, 10, 20, 0, 7]);
    gpu.device.dispatch({ kernel, groups: 2, uniforms: kernel.uniforms.set('Values', buffer) });
    expect(await read(buffer)).toEqual([2, 2, 4, 11, 20, 31, 7]);
  }
});

onBoth(
  'draws read what a kernel wrote, as vertices, a uniform block and a storage block, frame after frame',
  async (gpu) => {
    const kernel = await kernelOf(
      gpu,
      'layout(local_size_x = 1) in; buffer Values { vec4 v[]; }; void main() { v[gl_GlobalInvocationID.x] += vec4(1, 2, 3, 4); }',
    );
    const program = await commands.compileGlsl({
      'd.vert': '#version 430\nin vec4 a; out float x; void main() { x = a.x; gl_Position = vec4(0, 0, 0, 1); }',
      'd.frag': `#version 430\nin float x; out vec4 color; uniform Block { vec4 u; }; readonly buffer Values { float s[]; };
      void main() { color = vec4(x, u.y, s[2], s.length()); }`,
    });
    const buffer = gpu.device.createBuffer({ size: 16 });
    const pipeline = gpu.device.createPipeline({ program });
    const vertices = gpu.device.createVertexArray({ streams: [{ layout: { a: 'float32x4' }, buffer }] });
    pipeline.uniforms.set({ Block: buffer, Values: buffer });
    kernel.uniforms.set('Values', buffer);
    for (const frame of [1, 2]) {
      gpu.device.dispatch({ kernel, groups: 1 });
      expect(await gpu.values(1, 1, { pipeline, vertices, primitive: 'points' })).toEqual([
        frame,
        2 * frame,
        3 * frame,
        4,
      ]);
    }
  },
);

onBoth('shared memory, barriers and atomics run with full-compute, and are refused by line without it', async (gpu) => {
  const program = await compileKernel(`layout(local_size_x = 2, local_size_y = 2) in; buffer Total { uint total; };
    shared uint parts[4];
    void main() {
      parts[gl_LocalInvocationIndex] = gl_GlobalInvocationID.y + 1u;
      memoryBarrierShared(); barrier();
      if (gl_LocalInvocationIndex == 0u) atomicAdd(total, parts[0] + parts[1] + parts[2] + parts[3]);
    }`);
  expect(gpu.device.capabilities.has('full-compute')).toBe(gpu.device.backend === 'webgpu');
  if (gpu.device.backend === 'webgl2') {
    expect(() => gpu.device.createKernel({ program })).toThrow(/k\.comp:\d+.* needs the capability "full-compute"/);
    return;
  }
  const kernel = gpu.device.createKernel({ program });
  const buffer = gpu.device.createBuffer({ size: 4 });
  gpu.device.dispatch({ kernel, groups: [3, 2], uniforms: kernel.uniforms.set('Total', buffer) });
  expect(await read(buffer, Uint32Array)).toEqual([3 * 2 * (1 + 2 + 3 + 4)]);
});

onBoth('a missing or doubly bound buffer is refused', async (gpu) => {
  const kernel = await kernelOf(
    gpu,
    'layout(local_size_x = 1) in; buffer A { float a[]; }; buffer B { float b[]; }; void main() { a[gl_GlobalInvocationID.x] = b[0]; }',
  );
  const buffer = bufferOf(gpu, [1]);
  const dispatch = (values) => () => gpu.device.dispatch({ kernel, groups: 1, uniforms: kernel.uniforms.set(values) });
  expect(dispatch({ A: buffer })).toThrow('storage block "B" in k.comp has no buffer');
  expect(dispatch({ B: buffer })).toThrow('Use two buffers');
  expect(() => gpu.device.createPipeline({ program: kernel.program })).toThrow('Use device.createKernel()');
});

onBoth('a record is fetched from a texture only where some of it may stay', async (gpu) => {
  const run = async (type, statement) => {
    const kernel = await kernelOf(
      gpu,
      `layout(local_size_x = 2) in; layout(std430) buffer Values { ${type} values[]; };
      void main() { uint i = gl_GlobalInvocationID.x; ${statement} }`,
    );
    const buffer = bufferOf(gpu, Array(8).fill(9));
    gpu.device.dispatch({ kernel, groups: 1, uniforms: kernel.uniforms.set('Values', buffer) });
    return [kernel.uniforms.has('bp_storage0'), (await read(buffer)).join('')];
  };
  expect(await run('vec2', 'values[i] = vec2(i, 5);')).toEqual([false, '05159999']);
  expect(await run('vec2', 'if (i == 0u) return; values[i] = vec2(5);')).toEqual([true, '99559999']);
  expect(await run('vec2', 'if (i == 0u) values[i] = vec2(5);')).toEqual([true, '55999999']);
  expect(await run('vec2', 'values[i] = values[i] - 1.0;')).toEqual([true, '88889999']);
  expect(await run('vec2', 'values[i].y = 5.0;')).toEqual([true, '95959999']);
  expect(await run('vec3', 'values[i] = vec3(5);')).toEqual([true, '55595559']);
});
