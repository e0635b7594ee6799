import { expectValues, onBoth } from './evaluate.js';

onBoth('functions that a target lacks', (gpu) =>
  expectValues(
    gpu,
    `vec4 parts(vec2 x) { vec2 whole; vec2 rest = modf(x, whole); return vec4(whole, rest); }
     float bits(uint word) { return uintBitsToFloat(word + uint(zero)); }
     const mat2 folded = inverse(transpose(outerProduct(vec2(1, 2), vec2(3, 4)) + mat2(1)));`,
    [
      ['parts(vec2(2.75, -1.5) * one)', [2, -1, 0.75, -0.5]],
      ['isnan(vec3(bits(0x7fc00000u), bits(0x7f800000u), one))', [1, 0, 0]],
      ['isinf(vec3(bits(0x7fc00000u), bits(0xff800000u), one)), isinf(one)', [0, 1, 0, 0]],
      ['outerProduct(vec3(1, 2, 3) * one, vec2(10, 100))[1]', [100, 200, 300]],
      [
        'normalize(-3.0 * one), reflect(2.0 * one, 1.0), faceforward(one, 1.0, 1.0), refract(-one, 1.0, 0.5)',
        [-1, -2, -1, -1],
      ],
      ['fma(one, 2.0, 3.0), dFdxFine(gl_FragCoord.y)', [5, 0]],
      ['folded[0] * 12.0, folded[1] * 12.0', [9, -4, -6, 4]],
    ],
  ),
);

onBoth('matrices', (gpu) =>
  expectValues(
    gpu,
    `mat2 m2 = mat2(1, 2, 3, 4) * one;
     mat3 m3 = mat3(1, 0, 5, 2, 1, 6, 3, 4, 0) * one;
     mat4 m4 = mat4(2, 0, 0, 0, 1, 1, 0, 0, 0, 0, 4, 0, 3, 5, 8, 1) * one;
     mat2 next() { mat2 m = m2; m++; m *= m2; m[zero + 1][zero] -= 1.0; return m; }`,
    [
      ['inverse(m2)[0], inverse(m2)[1]', [-2, 1, 1.5, -0.5]],
      ['inverse(m3)[0], determinant(m3)', [-24, 20, -5, 1]],
      ['inverse(m4)[3]', [1, -5, -2, 1]],
      ['inverse(m4)[1]', [-0.5, 1, 0, 0]],
      ['(m2 / mat2(2, 2, 2, 8) - 1.0)[1], (-m2 / 2.0)[zero]', [0.5, -0.5, -0.5, -1]],
      ['(12.0 / m2)[1], matrixCompMult(m2, m2)[1]', [4, 3, 9, 16]],
      ['vec2(1, 10) * m2, m2 * vec2(1, 10)', [21, 43, 31, 42]],
      ['mat3(m2)[2], m2 == mat2(1, 2, 3, 4)', [0, 0, 1, 1]],
      ['next()[0], next()[1]', [10, 13, 21, 29]],
    ],
  ),
);

onBoth('integers keep all their bits', (gpu) =>
  expectValues(gpu, 'int big = 2000000011 + zero; uint word = 0xfffffff0u + uint(zero);', [
    ['big % 10, big % 1000003, (ivec2(big, 7) % 4)', [1, 994014, 3, 3]],
    ['-word, word % 7u, word >> 28, int(word) >> 2', [16, 2, 15, -4]],
    ['(-7 + zero) / 2, int(-1.9 * one), ~zero, (word * 3u) & 255u', [-3, -1, -1, 208]],
    ['ivec2(bvec2(one, zero)), zero == 0 ? uvec2(3, 4) : uvec2(5)', [1, 0, 3, 4]],
    ['(one > 0.0 ? bvec2(true, false) : bvec2(false)), equal(bvec2(one), not(bvec2(zero, one)))', [1, 0, 1, 0]],
    ['mod(-1.0 * one, 3.0), mod(vec2(5.5, 1) * one, -2.0), (-2147483648 + zero) >> 30', [2, -0.5, -1, -2]],
    ['abs(zero - 3), sign(zero - 3), clamp(zero, 2, 4), 017 + 0x10', [3, -1, 2, 31]],
    ['unpackHalf2x16(packHalf2x16(vec2(1.5, -2) * one)), packUnorm2x16(vec2(one, 0))', [1.5, -2, 65535]],
  ]),
);

onBoth('constants that WGSL would refuse', (gpu) =>
  expectValues(
    gpu,
    `const float infinity = 1.0 / 0.0;
     const float limits[2] = float[](-infinity, 2.0);
     float far = 1e39;
     const uint halves = packHalf2x16(vec2(1e6, -1.5));
     int undefinedButLegal() {
       float ignored = smoothstep(1.0, 1.0, one) + clamp(one, 2.0, 1.0) + sqrt(-1.0) + normalize(vec2(0)).x + one / 0.0;
       int a = zero / 0, b = zero << 40;
       a %= 0;
       return 5;
     }`,
    [
      ['min(infinity, one), max(limits[zero], -3.0), far > 3e38, isinf(uintBitsToFloat(0x7f800000u))', [1, -3, 1, 1]],
      ['3.4028235e38 * one > 3e38, -3.4028235e38 * one < -3e38', [1, 1]],
      ['halves & 0xffffu, halves >> 16, min(unpackHalf2x16(0x7c00c100u), one)', [0x7c00, 0xbe00, -2.5, 1]],
      ['packSnorm2x16(vec2(-2, 0)), unpackUnorm2x16(0xffff0000u), packHalf2x16(vec2(1e-7, 0))', [0x8001, 0, 1, 2]],
      ['undefinedButLegal(), smoothstep(2.0, 0.0, 0.5 * one)', [5, 0.84375]],
    ],
  ),
);

onBoth('switch falls through', (gpu) =>
  expectValues(
    gpu,
    `int trail(int key) {
       int sum = 0, step = 1000;
       switch (key + zero) {
         case 0: sum += step;
         case 1: case 2: int step = 10; sum += step; if (key == 2) break;
         default: step = 100; sum += step;
         case 4: { sum += 1; break; }
         case 5: return -1;
       }
       return sum;
     }
     int looped() {
       int sum = 0;
       for (int i = zero; i < 4; i++) {
         switch (i) { case 0: sum += 1; case 1: sum += 10; continue; case 2: sum += 100; }
         sum += 1000;
       }
       return sum;
     }`,
    [
      ['trail(0), trail(1), trail(2), trail(3)', [1111, 111, 10, 101]],
      ['trail(4), trail(5), looped()', [1, -1, 2121]],
    ],
  ),
);

onBoth('evaluation order and control flow', (gpu) =>
  expectValues(
    gpu,
    `int calls = 0;
     bool count(bool value) { calls++; return value; }
     int shortCircuit() { bool a = count(zero != 0) && count(true), b = count(zero == 0) || count(true); return calls; }
     int choice() { int a = 1, b = 1; int c = zero == 0 ? a++ : b++; return 100 * a + 10 * b + c; }
     void swap(inout float a, inout float b) { float t = a; a = b; b = t; }
     vec3 swapped() { vec3 v = vec3(1, 2, 3) * one; swap(v.x, v[zero + 2]); v.zy = v.yz; return v; }
     int loops() {
       int sum = 0, i = zero;
       do { if (i == 1) continue; sum += 1; } while (++i < 3);
       while (bool going = i < 5) { i++; sum += 10; }
       for (int a = 0, b = 4; a < b; a++, b--) { int fresh = 100; fresh += a; sum += fresh; }
       return sum;
     }
     float keep(float x) { if (x > 0.0) return x; else discard; }
     float search(float x) { while (true) { if (++x > 3.0) return x; } }
     struct Item { float weight; vec2 corners[2]; };
     Item make(float x) { return Item(x, vec2[](vec2(1, 2), vec2(3, x))); }
     float[3] reverse(float list[3]) { return float[](list[2], list[1], list[0]); }`,
    [
      ['shortCircuit(), choice(), loops(), keep(one)', [2, 211, 223, 1]],
      ['swapped(), search(one)', [3, 1, 2, 4]],
      ['make(one) == make(1.0), make(one) != make(2.0), make(7.0).corners[zero + 1]', [1, 1, 3, 7]],
      ['reverse(float[](1.0, 2.0, 3.0))[zero], make(one).corners.length()', [3, 2]],
    ],
  ),
);

onBoth('discard ends a loop that nothing else would', (gpu) =>
  expectValues(
    gpu,
    `void stopAt(int i, int last) { if (i == last) discard; }
     int count(int last) { for (int i = zero; i != 5; i = min(i + 1, last)) stopAt(i, last); return 7; }`,
    [
      ['count(3)', 0],
      ['count(9)', 7],
    ],
  ),
);

onBoth('names that a later GLSL, WGSL or the compiler itself uses', (gpu) =>
  expectValues(
    gpu,
    `uniform float sample = 1.0, buffer = 2.0, target = 3.0, bp_uniforms = 4.0, webgl_a__b = 5.0;
     struct fn { float let, shared, self, ref; };
     float var = 1.0, f32 = 2.0, select = 3.0, position = 4.0, c0 = 5.0, main_1 = 6.0, _e1 = 7.0, bitcast = 8.0;
     float array(float texture, float sampler) { float max = texture; return max + sampler; }
     float inverse(float x) { return -x; }
     vec2 mix(vec2 a) { return mix(a, a.yx, 0.25); }`,
    [
      ['sample + buffer, target, bp_uniforms, webgl_a__b', [3, 3, 4, 5]],
      ['fn(1.0, 2.0, 3.0, one).shared, var + f32 + select + position + c0 + main_1 + _e1 + bitcast', [2, 36]],
      ['array(one, 2.0), inverse(one), inverse(mat2(2.0 * one))[0].x, 8 >> zero', [3, -1, 0.5, 8]],
      ['mix(vec2(0, 4) * one), one > 0.0 ? 1 : 2', [1, 3, 1]],
    ],
  ),
);

onBoth('GLSL ES 3.00', (gpu) =>
  expectValues(
    gpu,
    `uniform mediump mat2 turn; uniform bool flags[5]; uniform lowp sampler2D image;
     int imageAtomicAdd(int x) { return x; }
     bool[5] all5() { return flags; }
     int pick(int key) { int sum = 0; switch (key) { case 0: sum++; default: sum++; } return sum; }`,
    [
      ['turn[1], all5()[4], pick(imageAtomicAdd(zero))', [3, 4, 1, 2]],
      ['texture(image, vec2(one)).gb, isnan(one), -uint(one) >> 31', [1, 0, 0, 1]],
    ],
    {
      version: '300 es',
      uniforms: {
        turn: [1, 2, 3, 4],
        flags: [0, 0, 0, 0, 1],
        image: gpu.device.createTexture({ width: 1, height: 1, data: Uint8Array.of(0, 255, 0, 255) }),
      },
    },
  ),
);
