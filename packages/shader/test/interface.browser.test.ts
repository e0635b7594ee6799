import { expect } from 'vitest';
import { corners, expectClose, onBoth, pipelineOf } from './evaluate.js';

const program = (vertex, fragment, version = '330') => ({
  'test.vert': `#version ${version}\n${vertex}`,
  'test.frag': `#version ${version}\n${fragment}`,
});
const row = (...values) =>
  `out vec4 color; void main() { color = vec4[](${values.map((v) => `vec4(${v})`)})[int(gl_FragCoord.x)]; }`;

onBoth('varyings that are matrices, arrays, structs and blocks', async (gpu) => {
  const shared = 'struct Pair { vec2 a; float b[2]; };';
  const pipeline = await pipelineOf(
    gpu,
    program(
      `${shared} out float unread; out mat2x3 m; out Pair pair; out Named { flat ivec2 id; float w; } outgoing; out Bare { vec2 uv; };
       void main() {
         gl_Position = ${corners};
         m = mat2x3(1, 2, 3, 4, 5, 6); pair = Pair(vec2(7, 8), float[](9, 10));
         outgoing.id = ivec2(-11, 12); outgoing.w = 13; uv = vec2(14, 15); unread = 1;
       }`,
      `${shared} in Bare { vec2 uv; }; in Named { flat ivec2 id; float w; } incoming; in Pair pair; in mat2x3 m; in float missing;
       vec2 early = uv * 2.0;
       ${row('m[1], m[0].y', 'pair.a, pair.b[0], pair.b[1]', 'incoming.id, incoming.w, missing', 'uv, early')}`,
    ),
  );
  expectClose(
    await gpu.values(4, 1, { pipeline, count: 3 }),
    [4, 5, 6, 2, 7, 8, 9, 10, -11, 12, 13, 0, 14, 15, 28, 30],
    1e-4,
  );
});

onBoth('narrow varyings are packed, and locations outrank names', async (gpu) => {
  const pipeline = await pipelineOf(
    gpu,
    program(
      `out float many[40]; flat out int few[3]; layout(location = 1) out vec3 a; layout(location = 2) out vec3 b;
       void main() {
         gl_Position = ${corners};
         for (int i = 0; i < 40; i++) many[i] = i;
         few = int[](-1, -2, -3); a = vec3(1); b = vec3(2);
       }`,
      `in float many[40]; flat in int few[3]; layout(location = 2) in vec3 a;
       ${row('many[0], many[13], many[26], many[39]', 'few[2], a')}`,
      '410',
    ),
  );
  expectClose(await gpu.values(2, 1, { pipeline, count: 3 }), [0, 13, 26, 39, -3, 2, 2, 2], 1e-4);
});

onBoth('noperspective is linear on the screen', async (gpu) => {
  const pipeline = await pipelineOf(
    gpu,
    program(
      `noperspective out float straight; out float corrected;
       void main() { straight = corrected = float(gl_VertexID == 1); gl_Position = ${corners} * (gl_VertexID == 1 ? 3 : 1); }`,
      'noperspective in float straight; in float corrected; out vec2 color; void main() { color = vec2(straight, corrected); }',
    ),
  );
  // The pixel's centre is a quarter of the way to the vertex whose w is 3: (1/12) / (1/12 + 3/4) = 0.1.
  expectClose(await gpu.values(1, 1, { pipeline, count: 3 }), [0.25, 0.1, 0, 1], 1e-4);
});

onBoth('matrix and array attributes take a location for each vector', async (gpu) => {
  const pipeline = await pipelineOf(
    gpu,
    program(
      `layout(location = 3) in mat2 m; in float list[2]; out vec4 value;
       void main() { value = vec4(m[1], list[0], list[1]); gl_Position = vec4(0, 0, 0, 1); }`,
      'in vec4 value; out vec4 color; void main() { color = value; }',
    ),
  );
  const layout = Object.fromEntries(
    [0, 1, 3, 4].map((location) => [`at${location}`, { location, format: 'float32x2' }]),
  );
  const vertices = gpu.floats(layout, [1, 2, 3, 4, 5, 6, 7, 8]);
  expect(await gpu.values(1, 1, { pipeline, vertices, primitive: 'points' })).toEqual([7, 8, 1, 3]);
});

onBoth('an early return, a uniform of both stages, a vertex texture and gl_DepthRange', async (gpu) => {
  const pipeline = await pipelineOf(
    gpu,
    program(
      `uniform float own = 2; uniform float both; uniform sampler2D image; out vec2 passed; invariant gl_Position;
       float max = 1.0, corner = 1.0, i32 = 1.0;
       void main() { passed = vec2(own * both * max * corner * i32, texture(image, vec2(0)).g); gl_Position = ${corners}; if (both > 0) return; passed *= 0; }`,
      `uniform float both = 3; uniform sampler2D image; in vec2 passed;
       ${row('passed, both, texture(image, vec2(0)).g', 'gl_DepthRange.near, gl_DepthRange.far, gl_DepthRange.diff, 0')}`,
    ),
    { depthRange: [0.75, 0.25] },
  );
  pipeline.uniforms.set('image', gpu.device.createTexture({ width: 1, height: 1, data: Uint8Array.of(0, 255, 0, 0) }));
  expectClose(await gpu.values(2, 1, { pipeline, count: 3 }), [6, 1, 3, 1, 0.75, 0.25, -0.5, 0], 1e-4);
});

onBoth('a fragment shader alone covers the target and gets its coordinate', async (gpu) => {
  const source =
    '#version 100\nprecision mediump float; varying vec2 vUv; void main() { gl_FragColor = vec4(vUv, 0, 1); }';
  const pipeline = await pipelineOf(gpu, { 'test.frag': source }, { cull: 'back' });
  const expected = [0.25, 0.75].flatMap((v) => [0.25, 0.75].flatMap((u) => [u, v, 0, 1]));
  expectClose(await gpu.values(2, 2, { pipeline, count: 3 }), expected, 1e-4);
});

onBoth('gl_PrimitiveID counts separate triangles', async (gpu) => {
  const pipeline = await pipelineOf(
    gpu,
    program(
      'void main() { int v = gl_VertexID % 3; gl_Position = vec4(gl_VertexID / 3 - 1 + int(v == 1), v == 2 ? 5 : -1, 0, 1); }',
      'out float color; void main() { color = gl_PrimitiveID + 5; }',
    ),
  );
  expect(await gpu.values(2, 1, { pipeline, count: 6 })).toEqual([5, 0, 0, 1, 6, 0, 0, 1]);
});
