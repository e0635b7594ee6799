import { programModule } from '@biprism/shader';
import { expect, test } from 'vitest';
import { compiler, programOf } from './compile.js';

const fragmentOf = (source) => {
  const { wgsl, glsl } = programOf({ 'a.frag': `#version 330\nout vec4 color; uniform int n;\n${source}` });
  return { wgsl: wgsl.fragment, glsl: glsl.fragment };
};

test('the output keeps names, functions, loops and constants, and leaves out what cannot run', () => {
  const { wgsl, glsl } = fragmentOf(`
    const float PI = 3.14159; const float weights[3] = float[](0.25, 0.5, 0.25); const int spare = 1;
    uniform sampler2D neverRead;
    float unused() { return spare; }
    float wave(float phase) { return sin(phase * PI); }
    void main() {
      float sum = 0;
      for (int tap = 0; tap < 3; tap++) sum += weights[tap] * wave(tap);
      if (spare == 0) sum = texture(neverRead, vec2(unused())).r;
      color = vec4(sum);
    }`);
  expect(wgsl).toContain(`
fn wave(phase: f32) -> f32 {
  return sin(phase * PI);
}

fn main_() {
  var sum = 0.0;
  for (var tap = 0; tap < 3; tap++) {
    sum += weights[tap] * wave(f32(tap));
  }
  color = vec4f(sum);
}`);
  expect(wgsl).toContain('var<private> weights = array<f32, 3>(0.25, 0.5, 0.25);');
  expect(glsl).toContain('const float PI = 3.14159;');
  expect(glsl).toContain('for (int tap = 0; tap < 3; tap++) {\n    sum += weights[tap] * wave(float(tap));');
  expect(wgsl + glsl).not.toMatch(/unused|spare|neverRead/);
});

test.each([
  ['case 0: return 1.0; default: return 2.0;', false],
  ['default: case 0: color++; case 1: return 2.0; break;', false],
  ['case 0: return 1.0;', true],
  ['case 0: if (color.x > 0.0) break; default: return 2.0;', true],
  ['case 0: discard; default: return 2.0;', true],
])('a return is added after switch { %s } only if it can be reached, as browsers warn of any other', (cases, added) => {
  const { wgsl } = fragmentOf(
    `float f(int i) { switch (i) { ${cases} } } void main() { color.x = f(int(gl_FragCoord.x)); }`,
  );
  expect(wgsl.includes('return 0.0;')).toBe(added);
});

test.each([
  [
    'wgsl',
    'clamp(',
    'float a[8]; color.x = a[n];',
    'float a[8]; for (int i = 1; i <= 4; i++) color.x += a[2 * i - 1] + a[n & 7];',
  ],
  [
    'wgsl',
    'clamp(',
    'float a[8]; for (int i = 0; i < 8; i++) color.x += a[++i];',
    'float a[8]; for (int i = 7; i >= 0; i--) color.x += a[i];',
  ],
  ['glsl', 'clamp(', 'color.x = int(color.y);', 'color.x = int(gl_FragCoord.x / 4.0) + int(fract(color.y) * 8.0);'],
  ['glsl', 'remainder(', 'color.x = n % 3;', 'color.x = (n & 255) % 3 + uint(n) % 3u;'],
  ['glsl', '& 31', 'color.x = 1 << n;', 'for (int i = 0; i < 32; i++) color.x += 1 << i;'],
  [
    'glsl',
    'discarded',
    'if (n < 0) discard; while (color.x < n) color.x++;',
    'while (color.x < n) color.x++; if (n < 0) discard; for (int i = 0; i < n; i++) color++;',
  ],
])('%s has the guard %s only where it may be needed', (language, guard, needed, needless) => {
  expect(fragmentOf(`void main() { ${needed} }`)[language]).toContain(guard);
  expect(fragmentOf(`void main() { ${needless} }`)[language]).not.toContain(guard);
});

const times = (count, each) => Array.from({ length: count }, (_, index) => each(index)).join('');
const kernel = (body, before = '') =>
  `layout(local_size_x = 4) in; buffer B { uint v[]; }; ${before} void main() { uint i = gl_LocalInvocationID.x; ${body} }`;

// Each source marks with « » what its diagnostic must underline.
test.each([
  [
    'frag',
    'limit/program-size',
    "the variables of 'main' take 80000 bytes",
    'void main() { float «a»[20000]; a[n] = 1; color.x = a[1]; }',
  ],
  ['frag', 'limit/program-size', 'the global variables take', 'vec4 a[200], «b»[400]; void main() { a[n] = b[n]; }'],
  [
    'frag',
    'limit/nesting',
    'nested more than 62 deep',
    `void main() { ${'if (n > 0) { '.repeat(63)}«if» (n > 1) color.x++; ${'}'.repeat(63)} }`,
  ],
  [
    'frag',
    'limit/nesting',
    "'S4' holds structs 5 deep",
    `struct S0 { int a; }; ${times(3, (i) => `struct S${i + 1} { S${i} a; };`)} struct «S4» { S3 a; }; void main() { S4 s; color.x = s.a.a.a.a.a; }`,
  ],
  [
    'frag',
    'limit/nesting',
    'calls are nested more than 250 deep',
    `void f0() { color++; } ${times(249, (i) => `void f${i + 1}() { f${i}(); }`)} void «main»() { f249(); }`,
  ],
  [
    'frag',
    'limit/program-size',
    '1101 cases',
    `void main() { «switch» (n) { ${times(1100, (i) => `case ${i}: `)} color++; } }`,
  ],
  [
    'frag',
    'limit/program-size',
    '300 parameters',
    `void «f»(${times(299, (i) => `int a${i}, `)} int z) { color++; } void main() { f(${'n, '.repeat(299)} n); }`,
  ],
  [
    'frag',
    'limit/interface',
    'after the first 500 samplers',
    'uniform sampler2D «s»[600]; void main() { color = texture(s[599], color.xy); }',
  ],
  ['comp', 'compute/barrier', 'this test may differ', kernel('if (i < 2u) «barrier»();')],
  [
    'comp',
    'compute/barrier',
    'this test may differ',
    kernel('for (uint k = 0u; k < v[i]; k++) wait();', 'void wait() { «barrier»(); }'),
  ],
  [
    'comp',
    'compute/barrier',
    'leave the loop here',
    kernel('uint n = 1u; if (i == 0u) n = 2u; while (n-- > 0u) «barrier»();'),
  ],
  ['comp', 'compute/barrier', 'this test may differ', kernel('if (atomicAdd(v[0], 1u) == 0u) «barrier»();')],
  [
    'comp',
    'compute/barrier',
    'this test may differ',
    kernel('uint n = 0u; for (int k = 0; k < 2; k++) { if (n == 0u) «barrier»(); n = i; }'),
  ],
  [
    'comp',
    'compute/barrier',
    'leave the loop here',
    kernel('for (uint k = 0u; k < 4u; k++) { «barrier»(); if (k == i) break; }'),
  ],
  [
    'comp',
    'compute/barrier',
    "this 'continue'",
    kernel('for (uint k = 0u; k < 4u; k++) { if (k == i) continue; «barrier»(); }'),
  ],
])('%s, %s: %s', (extension, code, part, marked) => {
  const start = `#version 430\n${extension === 'frag' ? 'out vec4 color; uniform int n;' : ''}\n`;
  const { diagnostics } = compiler.check({ path: `a.${extension}`, source: start + marked.replace(/[«»]/g, '') });
  expect(diagnostics).toMatchObject([{ severity: 'error', code, line: 3, column: marked.indexOf('«') + 1 }]);
  expect([diagnostics[0].message, ...diagnostics[0].notes].join()).toContain(part);
});

test('minifying shortens only the names that are private, and keeps each slot on its text', async () => {
  const program = programOf({
    'a.frag': `#version 330
      uniform sampler2D picture; uniform vec3 position; uniform float brightness; out vec4 result;
      struct Corner { float x, offset; };
      void main() { Corner corner = Corner(1.0, brightness); result = texture(picture, position.xy - -corner.offset) * corner.x; }`,
  });
  const { default: small } = await import(
    `data:text/javascript,${encodeURIComponent(programModule(program, { minify: true }))}`
  );
  expect(small.reflection).toEqual(program.reflection);
  expect(small.glsl.fragment).toContain('sampler2D picture;');
  expect(small.glsl.fragment).toMatch(/\.xy- -\w\.\w\)\*\w\.x;/);
  expect(small.glsl.fragment + small.wgsl.fragment).not.toMatch(/brightness|corner|offset/i);
  let at = 0;
  const texts = small.slots.wgsl.fragment.map(([name, gap, length]) => [
    name,
    small.wgsl.fragment.slice((at += gap), at + length),
  ]);
  expect(Object.fromEntries(texts)).toMatchObject({
    'uniform position': expect.stringMatching(/^bp_uniforms\.\w\.xyz$/),
    color: expect.stringMatching(/^\w\(\);$/),
  });
  expect(at).toBe(small.wgsl.fragment.length);
});
