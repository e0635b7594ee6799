import { expect } from 'vitest';
import { expectValues, onBoth, pipelineOf } from './evaluate.js';
import { components, declare, randomBlocks } from './random-blocks.js';

/** A buffer in which each word, read as a float, is its own index. */
const counting = (gpu, words) => gpu.device.createBuffer({ data: Float32Array.from({ length: words }, (_, i) => i) });

onBoth('blocks keep the strides and offsets of std140', (gpu) =>
  expectValues(
    gpu,
    `struct Small { float x; };
     struct Nested { vec2 a; Small b; float c; mat2 d[2]; };
     layout(std140) uniform Data {
       float first;        // word 0
       Small small;        // 4
       float after;        // 8
       float weights[5];   // 12, 16, 20, 24, 28
       vec2 pairs[2];      // 32, 36
       Nested nested[2];   // 40 and 68: a +0, b +4, c +8, d +12
       vec3 tail; float last; // 96, 99
     };
     float sum(float list[5]) { return list[0] + list[1] + list[2] + list[3] + list[4]; }
     vec4 inside(Nested n) { return vec4(n.a.y, n.b.x, n.c, n.d[1][1].y); }`,
    [
      ['first, small.x, after, last', [0, 4, 8, 99]],
      ['weights[zero + 3], sum(weights), pairs[zero + 1]', [24, 100, 36, 37]],
      ['inside(nested[zero + 1])', [69, 72, 76, 93]],
      ['nested[0].d[zero + 1][zero], tail.zy', [60, 61, 98, 97]],
    ],
    { uniforms: { Data: counting(gpu, 100) } },
  ),
);

onBoth('row_major is inherited and overridden, and offsets are kept', (gpu) =>
  expectValues(
    gpu,
    `layout(row_major) uniform;
     struct Holder { mat2x3 m; };
     uniform Data {
       mat4 square[2];                   // rows at 0, 4, 8, 12; then 16…
       Holder holder;                    // rows at 32, 36, 40
       layout(column_major) mat2x3 plain; // columns at 44, 48
       mat3x2 wide;                      // rows at 52, 56
       layout(offset = 276) float far;
     } data;
     vec4 second(mat4 list[2]) { return list[1][1]; }
     vec3 held(Holder h) { return h.m[1]; }`,
    [
      ['data.square[0][1]', [1, 5, 9, 13]],
      ['second(data.square)', [17, 21, 25, 29]],
      ['held(data.holder), data.holder.m[0][2]', [33, 37, 41, 40]],
      ['data.plain[1], data.far', [48, 49, 50, 69]],
      ['data.wide[2]', [54, 58]],
    ],
    { uniforms: { Data: counting(gpu, 72) }, version: '440' },
  ),
);

onBoth('an array of blocks takes any index, which is evaluated once', (gpu) => {
  const light = (x) => gpu.device.createBuffer({ data: Float32Array.of(x, x + 1, 0, 0) });
  return expectValues(
    gpu,
    `uniform Light { vec2 place; } lights[3];
     vec2 stepped() { int i = zero + 1; float x = lights[i++].place.x; return vec2(x, i); }`,
    [
      ['lights[0].place, lights[zero + 2].place', [10, 11, 30, 31]],
      ['stepped()', [20, 2]],
    ],
    { uniforms: { 'Light[0]': light(10), 'Light[1]': light(20), 'Light[2]': light(30) }, version: '400' },
  );
});

onBoth('initialisers apply until a value is set', (gpu) =>
  expectValues(
    gpu,
    `const float half_ = 1.0 / 2;
     struct Light { vec3 color; bool on; int kinds[2]; };
     uniform Light lights[] = Light[](Light(vec3(half_), true, int[](1, 2)), Light(normalize(vec3(0, 3, 4)), false, int[](3, -4)));
     uniform mat2 turn = mat2(1, 2, 3, 4) * mat2(0, 1, 1, 0);
     uniform bvec2 flags = bvec2(0, 5);
     uniform float replaced = 1;`,
    [
      ['lights[0].color, lights[0].on', [0.5, 0.5, 0.5, 1]],
      ['lights[zero + 1].color.yz, lights[1].on, lights[1].kinds[zero + 1]', [0.6, 0.8, 0, -4]],
      ['turn[0], turn[1]', [3, 4, 1, 2]],
      ['flags, replaced', [0, 1, 9]],
    ],
    { uniforms: { replaced: 9 } },
  ),
);

onBoth('a scalar of any type after three components keeps its value, and so do they', (gpu) =>
  expectValues(
    gpu,
    `uniform vec3 a; uniform int b; uniform ivec3 c; uniform float d; uniform bvec3 e; uniform float f;
     uniform vec3 g; uniform uint h; uniform ivec3 i; uniform bool j; uniform vec3 k; uniform float l;`,
    [
      // Read as floats, -1 is not a number and 3 is too small to keep.
      ['a, b', [0.5, -2, 3, -1]],
      ['c, d', [-1, 3, -7, 0.25]],
      ['e, f', [1, 0, 1, -0.5]],
      ['g.zy, g[zero], h', [6, 5, 4, 3]],
      ['i / 2, j', [-4, 0, 4, 1]],
      ['k[zero + 2], k.xy, l', [3, 1, 2, 4]],
    ],
    {
      uniforms: {
        ...{ a: [0.5, -2, 3], b: -1, c: [-1, 3, -7], d: 0.25, e: [1, 0, 1], f: -0.5 },
        ...{ g: [4, 5, 6], h: 3, i: [-8, 0, 8], j: true, k: [1, 2, 3], l: 4 },
      },
    },
  ),
);

onBoth('each component of a random block is read from its word of std140', async (gpu) => {
  for (const { members, rowMajor } of randomBlocks(25, 2)) {
    const { structs, lines } = declare(members, 'b');
    const { found, words } = components(members, 'b', rowMajor);
    const data = new Int32Array(words).fill(12345);
    const expected = found.map(({ scalar, word }) => {
      const value = { f: word + 0.5, i: -1 - word, u: word, b: word % 2 }[scalar]!;
      (scalar === 'f' ? new Float32Array(data.buffer) : data)[word] = value;
      return value;
    });
    const source = `#version 440
      ${structs} layout(${rowMajor ? 'row_major' : 'std140'}) uniform B { ${lines.join(' ')} };
      out vec4 result;
      void main() {
        float values[] = float[](${found.map(({ path }) => `float(${path})`)});
        result = vec4(values[int(gl_FragCoord.x)]);
      }`;
    const pipeline = await pipelineOf(gpu, { 'test.frag': source });
    pipeline.uniforms.set({ B: gpu.device.createBuffer({ data }) });
    const pixels = await gpu.values(found.length, 1, { pipeline, count: 3 });
    expect(
      pixels.filter((_, at) => at % 4 === 0),
      source,
    ).toEqual(expected);
  }
});
