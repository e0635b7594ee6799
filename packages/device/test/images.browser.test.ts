import { expect } from 'vitest';
import { commands } from 'vitest/browser';
import { cover, onBoth, paint } from './harness.js';

const compile = (source: string, size = 'local_size_x = 2, local_size_y = 2') =>
  commands.compileGlsl({ 'k.comp': `#version 430\nlayout(${size}) in;\n${source}` });
const own = 'ivec2 p = ivec2(gl_GlobalInvocationID.xy);';
const read = async (texture) => [...(await texture.read())];

onBoth('a kernel stores to its own texels, whatever was drawn before', async ({ device, pipeline, sketch }) => {
  await sketch(1, 1, { pipeline: await pipeline(cover, paint, { blend: 'additive', cull: 'front' }), count: 3 });
  const program =
    await compile(`layout(rgba32f, binding = 0) uniform image2D img; layout(r32i) writeonly uniform iimage2D some;
    readonly buffer Data { int bias; };
    void main() { ${own}
      imageStore(img, p, vec4(p.x + 10 * p.y, gl_LocalInvocationIndex, gl_WorkGroupID.y + gl_NumWorkGroups.y, imageSize(img).y));
      if (p.x != 1) imageStore(some, ivec2(p.x, p.y), ivec4(bias - p.x));
    }`);
  const img = device.createTexture({ width: 1, height: 3, format: 'rgba32float' });
  const some = device.createTexture({ width: 5, height: 1, format: 'r32sint', data: new Int32Array(5).fill(9) });
  const kernel = device.createKernel({ program });
  kernel.uniforms.set({ img, some, Data: device.createBuffer({ data: Int32Array.of(-1) }) });
  device.dispatch({ kernel, groups: [2, 2] });
  expect(await read(img)).toEqual([0, 0, 2, 3, 10, 2, 2, 3, 20, 0, 3, 3]);
  expect(await read(some)).toEqual([-1, 9, -3, -4, 9]);
});

onBoth('a blur takes images as parameters and in arrays, and loads zero outside', async ({ device }) => {
  const program = await compile(`layout(r32f) readonly uniform image2D sources[2]; layout(r32f) uniform image2D result;
    uniform int which;
    float at(readonly image2D image, ivec2 p) { return imageLoad(image, p).r + imageLoad(image, p).a; }
    void main() { ${own}
      imageStore(result, p, vec4(at(sources[which], p - ivec2(1, 0)) + at(sources[1], p + ivec2(1, 0))));
    }`);
  const row = (...texels: number[]) =>
    device.createTexture({ width: 3, height: 1, format: 'r32float', data: new Float32Array(texels) });
  const [kernel, source, result] = [device.createKernel({ program }), row(1, 10, 100), row(0, 0, 0)];
  const dispatch = (values: object) => device.dispatch({ kernel, groups: 2, uniforms: kernel.uniforms.set(values) });
  expect(() => dispatch({ sources: [row(7, 7, 7), source], which: 1 })).toThrow('image "result" has no texture');
  expect(() => dispatch({ result: device.createTexture({ width: 1, height: 1 }) })).toThrow('takes a 2d r32float');
  expect(() => dispatch({ result: source })).toThrow('Use two textures');
  dispatch({ result });
  expect(await read(result)).toEqual([11, 103, 11]);
});

for (const [layout, format, unit] of [
  ['rgba8', 'rgba8unorm', 255],
  ['rgba16f', 'rgba16float', 1],
  ['rgba32f', 'rgba32float', 1],
] as const) {
  onBoth(`a kernel changes ${layout} in place, and loads what it stored`, async ({ device }) => {
    const program = await compile(`layout(${layout}) uniform image2D img;
      void twice() { ${own} imageStore(img, p, imageLoad(img, p) * 2.0); }
      void main() { twice(); twice(); }`);
    const data = (unit > 1 ? Uint8Array : Float32Array).of(1, 2, 3, 4, 5, 6, 7, 8);
    const img = device.createTexture({ width: 1, height: 2, format, data });
    const kernel = device.createKernel({ program });
    kernel.uniforms.set({ img });
    for (let i = 0; i < 2; i++) device.dispatch({ kernel, groups: 1 });
    expect(await read(img)).toEqual([16, 32, 48, 64, 80, 96, 112, 128]);
  });
}

onBoth('a kernel that only loads from an image writes its records', async ({ device }) => {
  const source = `layout(r8ui) readonly uniform uimage1D row; buffer Out { uint sums[]; };
    void main() { int i = int(gl_GlobalInvocationID.x); sums[i] = imageLoad(row, i).r + uint(imageSize(row)); }`;
  const kernel = device.createKernel({ program: await compile(source, 'local_size_x = 3') });
  const Out = device.createBuffer({ size: 12 });
  const row = device.createTexture({ width: 2, height: 1, format: 'r8uint', data: Uint8Array.of(10, 20) });
  device.dispatch({ kernel, groups: 1, uniforms: kernel.uniforms.set({ row, Out }) });
  expect([...new Uint32Array(await Out.read())]).toEqual([12, 22, 2]);
});

onBoth('other stores need full-compute, and r32 is shared across a barrier', async ({ device }) => {
  const source = `layout(r32ui) coherent uniform uimage3D volume; layout(rg32f) uniform image2DArray layers;
    void main() {
      int i = int(gl_LocalInvocationIndex);
      imageStore(volume, ivec3(0, 0, i), uvec4(i + 5));
      memoryBarrierImage(); barrier();
      imageStore(layers, ivec3(0, 0, i - 1), vec4(imageLoad(volume, ivec3(0, 0, 2 - i)).r, imageSize(layers).z, 0, 0));
    }`;
  const program = await compile(source, 'local_size_x = 4');
  if (device.backend === 'webgl2') return expect(() => device.createKernel({ program })).toThrow('full-compute');
  const volume = device.createTexture({ type: '3d', width: 1, height: 1, layers: 3, format: 'r32uint' });
  const layers = device.createTexture({ type: 'array', width: 1, height: 1, layers: 2, format: 'rg32float' });
  const kernel = device.createKernel({ program });
  device.dispatch({ kernel, groups: 1, uniforms: kernel.uniforms.set({ volume, layers }) });
  expect([await read(volume), await read(layers)]).toEqual([
    [5, 6, 7],
    [6, 2, 5, 2],
  ]);
});

onBoth('a texture that a kernel comes to store to keeps its levels, its targets and its readers', async (gpu) => {
  const { device, pipeline, values } = gpu;
  const texture = device.createTexture({ width: 2, height: 2, data: new Uint8Array(16).fill(40), mipmaps: true });
  const target = device.createRenderTarget({ color: [texture] });
  const reader = await pipeline(
    cover,
    `uniform sampler2D map; out vec4 result;
    void main() { result = vec4(texelFetch(map, ivec2(0), 0).r, texelFetch(map, ivec2(1), 0).r, texelFetch(map, ivec2(0), 1).r, 1); }`,
  );
  reader.uniforms.set({ map: texture });
  const look = () => values(1, 1, { pipeline: reader, count: 3 }, undefined, 'rgba8unorm');
  expect(await look()).toEqual([40, 40, 40, 255]);
  const program = await compile(
    `layout(rgba8) uniform image2D img; void main() { ${own} if (p.x == 0) imageStore(img, p, vec4(1)); }`,
  );
  const kernel = device.createKernel({ program });
  device.dispatch({ kernel, groups: 1, uniforms: kernel.uniforms.set({ img: texture }) });
  expect(await look()).toEqual([255, 40, 40, 255]);
  device.render({ target, clear: { color: [0.2, 0, 0, 1] } }, () => {});
  expect(await look()).toEqual([51, 51, 40, 255]);
  device.dispatch({ kernel, groups: 1 });
  texture.write(new Uint8Array(16).fill(7));
  expect((await look()).slice(0, 2)).toEqual([7, 7]);
});
