// What GLSL leaves undefined, and what goes past a browser's limits unless the compiler reshapes it.
import { expectValues, onBoth } from './evaluate.js';

const times = (count, each) => Array.from({ length: count }, (_, index) => each(index));

onBoth('variables and out parameters start at zero each time', (gpu) =>
  expectValues(
    gpu,
    `struct Pair { float a[2]; int b; };
     float turns() { float n = 0.0; for (int k = zero; k < 3; k++) for (float j; j++ < 4.0;) n++; return n; }
     float fresh() { float n; for (int k = zero; k < 3; k++) { Pair p; p.a[k & 1] += one; n += p.a[0] + p.a[1]; } return n; }
     void maybe(out vec2 v, out Pair p, bool writes) { if (writes) v.x = 5.0; p.b += 1; }
     vec3 passed(bool writes) { vec2 v = vec2(7); Pair p; p.b = 9; maybe(v, p, writes); return vec3(v, p.b); }
     float fallsOff(float x) { if (x < 0.0) return 3.0; }`,
    [
      ['turns(), fresh(), fallsOff(one)', [12, 3, 0]],
      ['passed(zero == 0)', [5, 0, 1]],
      ['passed(zero == 1)', [0, 0, 1]],
    ],
  ),
);

onBoth('indices clamp at both ends', (gpu) =>
  expectValues(
    gpu,
    `const int table[3] = int[](1, 2, 3); uniform float list[3];
     vec3 written(int i) { float a[3]; a[i] = 1.0; return vec3(a[0], a[1], a[2]); }
     float counted() { float sum; for (int i = -2; i < 5; i++) sum = 10.0 * sum + table[i]; return sum; }`,
    [
      ['table[zero - 1], table[zero + 9], list[zero - 5], list[uint(zero) - 1u]', [1, 3, 4, 6]],
      ['vec3(1, 2, 3)[zero - 1], mat2(1, 2, 3, 4)[zero - 1].y, counted()', [1, 2, 1112333]],
      ['written(zero - 1)', [1, 0, 0]],
      ['written(zero + 3)', [0, 0, 1]],
    ],
    { uniforms: { list: [4, 5, 6] } },
  ),
);

onBoth('a fetch outside a texture gives zero', (gpu) => {
  const { device } = gpu;
  const full = (size) => new Uint8Array(size).fill(255);
  return expectValues(
    gpu,
    'uniform sampler2D plain, red; uniform sampler2DArray layers; uniform usampler3D volume;',
    [
      ['texelFetch(plain, ivec2(zero + 1, 1), 0)', [1, 1, 1, 1]],
      ['texelFetch(plain, ivec2(zero - 1, 0), 0)', [0, 0, 0, 0]],
      ['texelFetchOffset(plain, ivec2(zero, 1), 0, ivec2(0, 1))', [0, 0, 0, 0]],
      // GLSL ES 3.00 cannot ask how many levels there are, and Chromium's WebGL2 takes the nearest.
      ...(device.backend === 'webgpu' ? [['texelFetch(plain, ivec2(0), zero + 1)', [0, 0, 0, 0]]] : []),
      ['texelFetch(red, ivec2(zero + 2, 0), 0).rgb', [0, 0, 0]],
      ['texelFetch(layers, ivec3(0, 0, zero + 1), 0).r, texelFetch(layers, ivec3(0, 0, zero + 2), 0).ra', [1, 0, 0]],
      ['texelFetch(volume, ivec3(0, 0, zero + 1), 0).r, texelFetch(volume, ivec3(0, 0, zero - 1), 0).r', [255, 0]],
    ],
    {
      uniforms: {
        plain: device.createTexture({ width: 2, height: 2, data: full(16) }),
        red: device.createTexture({ width: 2, height: 2, format: 'r8unorm', data: full(4) }),
        layers: device.createTexture({ type: 'array', width: 1, height: 1, layers: 2, data: full(8) }),
        volume: device.createTexture({
          type: '3d',
          width: 1,
          height: 1,
          layers: 2,
          format: 'rgba8uint',
          data: full(8),
        }),
      },
    },
  );
});

onBoth('a NaN differs from everything, itself too', (gpu) =>
  expectValues(gpu, 'float nan = float(zero) / float(zero); vec2 some = vec2(one, nan); float other = nan + one;', [
    ['nan != nan, nan == nan, one != one, one == one', [1, 0, 0, 1]],
    ['nan != other, nan != 0.0, some != some, some == some', [1, 1, 1, 0]],
    ['notEqual(some, some), notEqual(some, vec2(1))', [0, 1, 0, 1]],
  ]),
);

onBoth('integer division, shifts and conversions are defined', (gpu) =>
  expectValues(gpu, 'int seven = zero + 7, least = (zero + 1) << 31; int rest(int a, int b) { a %= b; return a; }', [
    ['-seven % 3, seven % -3, -seven % -3, rest(-seven, zero + 4)', [-1, 1, -1, -3]],
    ['ivec2(-seven, seven) % 4, -seven / 2, (zero - 2000000001) % 10', [-3, 3, -3, -1]],
    ['seven / zero, seven % zero, uint(seven) / uint(zero), uint(seven) % uint(zero)', [7, 0, 7, 0]],
    ['least / (zero - 1) == least, least % (zero - 1), ivec2(6, 8) / ivec2(zero, 2)', [1, 0, 6, 4]],
    ['1 << (zero + 33), 64u >> uint(zero + 34), seven << 32', [2, 16, 7]],
    [
      'int(one * 1e10) > 2147483000, int(one * -1e10) == least, uint(-5.0 * one), uint(one * 1e10) > 4294967000u',
      [1, 1, 0, 1],
    ],
    ['ivec2(vec2(-2.7, 2.7) * one), round(2.5 * one), round(-0.5 * one)', [-2, 2, 2, 0]],
  ]),
);

onBoth('long chains and deep expressions fit every browser', (gpu) =>
  expectValues(
    gpu,
    `int next(inout int n) { return n++; }
     int chain(int key) { int r = -1; ${times(300, (i) => `if (key == ${i}) r = ${2 * i};`).join(' else ')} else r = 5; return r; }
     int counting(int key) { int n = 0; ${times(70, (i) => `if (next(n) == key) return ${i};`).join(' else ')} return -n; }
     int choices(int key) { return ${times(150, (i) => `key == ${i} ? abs(key * key) : `).join('')} -1; }
     float nested() { return ${'max(one, '.repeat(150)}2.0 * one${')'.repeat(150)}; }
     float sum() { return ${times(600, () => 'one').join(' + ')}; }
     int deep(int n) { ${'if (n++ < 99) { '.repeat(58)} n = ${'abs('.repeat(40)}n${')'.repeat(40)}; ${'}'.repeat(58)} return n; }`,
    [
      ['chain(zero), chain(zero + 16), chain(zero + 299), chain(zero + 300)', [0, 32, 598, 5]],
      ['counting(zero + 69), counting(zero - 1), choices(zero + 149), choices(zero - 1)', [69, -70, 22201, -1]],
      ['nested(), sum(), deep(zero)', [2, 600, 58]],
    ],
  ),
);

onBoth('large tables and arrays are placed within the limits', (gpu) =>
  expectValues(
    gpu,
    `const int table[3000] = int[](${times(3000, (i) => (7 * i) % 1000)});
     const ivec2 steps[2] = ivec2[](ivec2(1, 2), ivec2(3, 4));
     const int second = steps[1].x;
     float twoArrays(int i) { float a[1500], b[1500]; a[i] += 1.0; b[i + 1] = 2.0; return a[i] + b[i + 1] + b[i]; }`,
    [
      ['table[zero + 2999], table[1025], table[zero + 9000], steps[zero].y + second', [993, 175, 993, 5]],
      ['twoArrays(zero + 7), twoArrays(zero + 7)', [3, 3]],
    ],
  ),
);

onBoth('a uniform may nest as many structs as WebGL2 allows a variable', (gpu) =>
  expectValues(
    gpu,
    `struct A { float v; bvec2 on; mat2 m; int list[2]; }; struct B { A a; }; struct C { vec2 gap; B b[2]; }; struct D { C c; };
     uniform D d;
     float of(B b) { return b.a.v + b.a.list[1]; }`,
    [
      ['d.c.b[1].a.v, d.c.b[zero + 1].a.on, d.c.gap.y', [3, 0, 1, 8]],
      ['d.c.b[zero + 1].a.m[1], of(d.c.b[1]), d.c.b[0].a.v', [6, 7, 1, 0]],
    ],
    {
      uniforms: {
        d: { c: { gap: [0, 8], b: [{}, { a: { v: 3, on: [false, true], m: [4, 5, 6, 7], list: [0, -2] } }] } },
      },
    },
  ),
);

onBoth('constructs that Chromium gets wrong as they are written', (gpu) =>
  expectValues(
    gpu,
    `struct Holder { int a; int list[2]; }; const Holder holder = Holder(1, int[](2, 3));
     int copied() { int own[2] = holder.list; return own[zero + 1]; }
     float afterComma() { int i = zero; vec3 v = vec3(1, 2, 3) * one; return (i++, v.yz).x + i; }
     int turns() { int n; for (int a = zero, c = 1; a < 3; a++) for (int b = 0; b < 4; b++) { n += c; if (b > 0) continue; } return n; }
     int endless() { if (zero > 0) while (true) result.x++; result[zero + 1] = 6.0; return int(result.y); }
     int lastCase() { switch (zero) { case 1: return 1; case 0: if (false) return 2; } return 4; }`,
    [
      ['copied(), afterComma(), turns(), lastCase()', [3, 3, 12, 4]],
      ['endless()', 6],
    ],
  ),
);

onBoth('a long fall-through runs each group once', (gpu) =>
  expectValues(
    gpu,
    `int from(int key) { int sum; switch (key) { ${times(30, (i) => `case ${i}: sum += ${i} * (zero + 1); ${i === 9 ? 'default:' : ''}`).join(' ')} } return sum; }`,
    [['from(zero), from(zero + 28), from(zero + 77)', [435, 57, 390]]],
  ),
);

onBoth('an argument is read before a later one changes it', (gpu) =>
  expectValues(
    gpu,
    `vec2 kept[2] = vec2[](vec2(2, 3), vec2(4, 5));
     float change() { kept[0] = vec2(one); return one; }
     float first(vec3 a, float b) { return a.x + b; }`,
    [
      ['first(kept[zero].yxy, change())', 4],
      ['kept[0].x, change(), kept[0].x', [2, 1, 1]],
      ['max(kept[0].y, change())', 3],
    ],
  ),
);
