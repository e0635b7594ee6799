import { expect } from 'vitest';
import { corners, expectClose, expectValues, onBoth, pipelineOf } from './evaluate.js';

onBoth('the fixed-function built-ins', async (gpu) => {
  const pipeline = await pipelineOf(gpu, {
    'test.vert': `void main() {
      gl_Position = ftransform();
      gl_FrontColor = gl_Color * gl_LightSource[1].diffuse; gl_BackColor = vec4(9);
      gl_TexCoord[1] = gl_TextureMatrix[1] * gl_MultiTexCoord0; gl_TexCoord[2] = vec4(7);
    }`,
    'test.frag': `void main() {
      gl_FragColor = vec4(gl_Color.rg, gl_TexCoord[1].s, gl_FrontMaterial.diffuse.r + gl_LightSource[0].diffuse.r);
    }`,
  });
  // The matrix moves a triangle over the left pixel to the right one.
  pipeline.uniforms.set({
    gl_ModelViewProjectionMatrix: [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 1, 0, 0, 1],
    'gl_LightSource[1].diffuse': [0.5, 4, 1, 1],
  });
  const rest = [0.5, 0.5, 0, 3];
  const layout = { gl_Vertex: 'float32x2', gl_Color: 'float32x3', gl_MultiTexCoord0: 'float32' };
  const vertices = gpu.floats(layout, [-1, -1, ...rest, 1, -1, ...rest, -1, 3, ...rest]);
  expectClose(await gpu.values(2, 1, { pipeline, vertices }), [0, 0, 0, 1, 0.25, 1, 3, 1.8], 1e-4);
});

onBoth('a stage of several files', async (gpu) => {
  const pair = 'struct Pair { float a, b; }; uniform Shared { float fromBlock; };';
  const pipeline = await pipelineOf(gpu, {
    'a.frag': `${pair} float late; float list[]; uniform float gain; Pair make(); struct Own { int a; };
      void main() { list[0] = 2.0; Pair p = make(); gl_FragColor = vec4(p.a, p.b, late, gain + Own(1).a); }`,
    'b.frag': `${pair} float late = 3.0; float list[4]; uniform float gain = 4.0; struct Own { vec2 v; };
      Pair make() { return Pair(list[0] * Own(vec2(5)).v.x, fromBlock + list.length()); }`,
  });
  pipeline.uniforms.set({ fromBlock: 20 });
  expect(await gpu.values(1, 1, { pipeline, count: 3 })).toEqual([10, 24, 3, 5]);
});

onBoth('clip distances cut a shape, also through a geometry stage', async (gpu) => {
  const files = {
    'test.vert': `void main() {
      gl_Position = ${corners}; gl_ClipDistance[0] = gl_Position.x + 0.5; gl_ClipDistance[1] = -gl_Position.y;
    }`,
    'test.frag': 'void main() { gl_FragColor = vec4(0, 1, 0, 1); }',
  };
  const geometry = `layout(triangles) in; layout(triangle_strip, max_vertices = 3) out;
    void main() {
      for (int i = 0; i < 3; i++) {
        gl_Position = gl_in[i].gl_Position; gl_ClipDistance[0] = -gl_in[i].gl_ClipDistance[0]; EmitVertex();
      }
    }`;
  const draw = async (sources) => gpu.sketch(4, 2, { pipeline: await pipelineOf(gpu, sources), count: 3 });
  expect(await draw(files)).toEqual(['....', '.GGG']);
  expect(await draw({ ...files, 'test.geom': geometry })).toEqual(['G...', 'G...']);
});

// Four texels: 10 and 20 at the bottom, 30 and 40 at the top, with green one more.
const quarters = (device, sampler) =>
  device.createTexture({
    ...{ width: 2, height: 2, format: 'rgba8unorm', sampler },
    data: new Uint8Array([10, 20, 30, 40].flatMap((red) => [red, red + 1, 0, 255])),
  });

onBoth('Vulkan GLSL', async (gpu) => {
  const pipeline = await pipelineOf(gpu, {
    'test.vert': `#version 450
      layout(push_constant) uniform Push { float scale; } push;
      out gl_PerVertex { vec4 gl_Position; };
      layout(location = 0) out float sent;
      void main() { sent = push.scale; gl_Position = ${corners.replaceAll('ID', 'Index')}; }`,
    'test.frag': `#version 450
      layout(push_constant) uniform Push { layout(offset = 16) float bias; } push;
      layout(constant_id = 0) const float extra = 0.5;
      layout(set = 0, binding = 0) uniform texture2D once;
      layout(set = 0, binding = 1) uniform texture2D twice;
      layout(set = 1, binding = 0) uniform sampler wrapping;
      layout(set = 1, binding = 1) uniform sampler clamping;
      layout(location = 0) in float received;
      layout(location = 0) out vec4 color;
      float red(sampler2D s) { return texture(s, vec2(1.25, 0.25)).r * 255.0; }
      void main() {
        color = vec4(received + push.bias + extra, red(sampler2D(once, wrapping)),
          red(sampler2D(twice, wrapping)), red(sampler2D(twice, clamping)));
      }`,
  });
  const [repeat, clamp] = ['repeat', 'clamp-to-edge'].map((wrap) => quarters(gpu.device, { wrap }));
  pipeline.uniforms.set({ push: { scale: 2, bias: 4 }, once: repeat, twice_wrapping: repeat, twice_clamping: clamp });
  expectClose(await gpu.values(1, 1, { pipeline, count: 3 }), [6.5, 10, 10, 20], 0.01);
});

onBoth('the functions of GLSL 4.00', async (gpu) => {
  const uniforms = { map: quarters(gpu.device, { filter: 'linear', wrap: 'repeat' }) };
  await expectValues(
    gpu,
    'uniform sampler2D map; int e; ivec2 es, hi, lo; uint u, v;',
    [
      ['bitCount(ivec3(zero, zero - 1, zero + 0x1234))', [0, 32, 5]],
      ['findLSB(ivec3(zero, zero + 40, zero + 0x80000000))', [-1, 3, 31]],
      ['findMSB(ivec3(zero, zero - 1, zero - 9)), findMSB(0x80000000u + zero)', [-1, -1, 3, 31]],
      ['bitfieldReverse(0xc8000000u + zero)', 19],
      ['bitfieldExtract(ivec2(0xe50 + zero, 0x350), 4, 8), bitfieldExtract(0xe50u + zero, 4, 8)', [-27, 53, 229]],
      [
        'bitfieldInsert(0xfff + zero, 0x12, 4, 4), bitfieldInsert(1, zero + 7, 0, 32), bitfieldExtract(5, 0, zero)',
        [3887, 7, 0],
      ],
      ['uaddCarry(0xffffffffu + zero, 3u, u), u, usubBorrow(1u + zero, 0xffffffffu, v), v', [2, 1, 2, 1]],
      ['(umulExtended(0xffffffffu + zero, 0xfffffffdu, u, v), ~u), v', [3, 3]],
      ['(imulExtended(ivec2(zero - 3, 65537), ivec2(5, 65536), hi, lo), hi), lo', [-1, 1, -15, 65536]],
      ['frexp(vec2(-12, 0) * one, es), es', [-0.75, 0, 4, 0]],
      ['ldexp(vec2(3, 1e-30) * one, ivec2(-2, 130)) * vec2(1, 1e-9)', [0.75, 1.361]],
      ['packUnorm4x8(vec4(1, 0.2, 0, -1) * one), packSnorm4x8(vec4(-1, 1, 0, 0) * one)', [0x33ff, 0x7f81]],
      ['unpackUnorm4x8(0xff003300u + zero)', [0, 0.2, 0, 1]],
      ['unpackSnorm4x8(0x80817f00u + zero)', [0, 1, -1, -1]],
      [
        'packHalf2x16(vec2(-1e9, 0) * one), packHalf2x16(vec2(2049, 0) * one), packHalf2x16(vec2(0, 2e-7) * one) >> 16',
        [0xfc00, 0x6800, 3],
      ],
      ['packUnorm2x16(vec2(0.9, 0))', 58982],
      ['asinh(-1e6 * one)', -14.509],
      ['3.40282347e38 * one == uintBitsToFloat(0x7f7fffffu + zero)', 1],
      ['textureGather(map, vec2(0.4)) * 255', [30, 40, 20, 10]],
      ['textureGather(map, vec2(0.9, 0.6), 1) * 255', [41, 31, 11, 21]],
      ['textureGatherOffset(map, vec2(0.4), ivec2(zero, 1)) * 255', [10, 20, 40, 30]],
      [
        'textureGatherOffsets(map, vec2(0.4), ivec2[](ivec2(0), ivec2(1), ivec2(1, 0), ivec2(0))) * 255',
        [10, 40, 20, 10],
      ],
    ],
    { uniforms, version: '400' },
  );
});

onBoth('arrays of arrays', async (gpu) => {
  await expectValues(
    gpu,
    `const int grid[][3] = {{1, 2, 3}, {4, 5, 6}};
     uniform vec2 given[2][2];
     struct Cell { float a; }; Cell cube[2][2][2];
     int sum(int row[3]) { return row[0] + row[1] + row[2]; }`,
    [
      ['grid[zero + 1][zero + 2], sum(grid[zero]), grid.length(), grid[0].length()', [6, 6, 2, 3]],
      ['given[zero + 1][0], given[1][1]', [1, 2, 3, 4]],
      ['(cube[1][zero][1].a = 7, cube[0] = cube[1], cube[0][0][1].a)', 7],
      ['float[2][1](float[](8), float[](9))[zero + 1][0]', 9],
    ],
    { uniforms: { 'given[1]': [1, 2, 3, 4] }, version: '430' },
  );
});

onBoth('long sums and long chains of branches', async (gpu) => {
  const chain = Array.from({ length: 80 }, (_, i) => `if (n <= ${i}) r = ${2 * i};`).join(' else ');
  await expectValues(
    gpu,
    `#define SUM ${Array(300).fill('one').join(' + ')}
     int deepest(int n) { ${Array.from({ length: 61 }, (_, i) => `if (n > ${i})`).join(' ')} return 1; return 0; }
     int pick(int n) { int r; ${chain} else r = -1; return r; }`,
    [
      ['SUM', 300],
      ['deepest(zero + 60), deepest(zero + 61)', [0, 1]],
      ['pick(zero + 23), pick(zero + 24), pick(zero + 79), pick(zero + 80)', [46, 48, 158, -1]],
    ],
  );
});
