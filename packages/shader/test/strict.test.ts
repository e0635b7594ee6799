import { expect, test } from 'vitest';
import { compile, compiler, frames } from './compile.js';

const main = (body) => `uniform sampler2D s; void main() { float x = 0.0; int n = 0; ${body} }`;
const header = (version) => `#version ${version}\n${/es|100/.test(version) ? 'precision highp float;' : ''}\n`;
const extension = (version, name) => `${version}\n#extension GL_${name} : enable`;
const errorsOf = (version, code, { strict = true, path = 'a.frag' } = {}) =>
  compiler
    .check({ path, source: header(version) + code.replace(/[«»]/g, '') }, { strict })
    .diagnostics.filter(({ severity }) => severity === 'error');

// Each row has a version that refuses the code, one that allows it if any does, and « » around what is at fault.
const fragments = [
  ['120', '130', main('n = n «%» 2;')],
  ['100', '300 es', main('n «<<=» 1;')],
  ['120', extension(120, 'EXT_gpu_shader4'), main('n = «~»n;')],
  ['110', '120', main('x = «1.0f» + float(0xff);')],
  ['120', '130', main('«uint» u;')],
  ['120', '130', main('«switch» (n) { default: break; }')],
  ['330', extension(330, 'ARB_shading_language_420pack'), main('vec2 v = «{» 1, 2 };')],
  ['330', '420', main('vec2 v = x.«xx»;')],
  ['330', '420', main('float a[2]; vec2 v; n = a.length() + v.«length»();')],
  ['330', '420', main('const float «k» = x;')],
  ['110', '120', main('const float «k» = sin(1.0);')],
  ['110', '120', main('mat3 m = «mat3»(mat4(1.0));')],
  ['110', '120', main('float a[2], b[2]; a «=» b;')],
  ['100', '300 es', main('struct S { float a[2]; } a, b; if (a «==» b) discard;')],
  ['330', '460', 'struct S { int a; }; void f() {}«;»'],
  ['330', '420', '#define A «\\»\n 1\nint a; // \\\n'],
  ['300 es', '130', '#define JOIN(a, b) a «##» b\nint a;'],

  ['110', '120', main('x = x * «2»;')],
  ['110', '120', main('x = pow(x, «2»);')],
  ['110', '120', 'void f(float a) {} void main() { f(«1»); }'],
  ['330', '400', main('uint u = «n»;')],
  ['330', extension(330, 'ARB_gpu_shader5'), main('uint u = min(1u, «n») << 1;')],
  ['330', '420', 'float f() { return «1»; }'],
  ['120', '130', main('x = abs(n); n = «abs»(n);')],
  ['330', '400', 'void f(float a, int b) {} void f(float a, float b) {} void main() { «f»(1, 1); }'],

  ['120', '130', main('gl_FragColor = «texture»(s, vec2(x));')],
  ['120', extension(120, 'ARB_shader_texture_lod'), main('gl_FragColor = «texture2DLod»(s, vec2(x), x);')],
  ['100', extension(100, 'OES_standard_derivatives'), main('x = «dFdx»(x);')],
  ['130', '140', main('mat2 m = «inverse»(mat2(x));')],
  ['300 es', '100', main('vec4 c = «texture2D»(s, vec2(x));')],
  ['300 es', '100', main('«gl_FragColor» = vec4(x);')],
  ['420', '420 compatibility', main('«gl_FragColor» = vec4(x);')],
  ['140', extension(140, 'ARB_compatibility'), main('x = «gl_Fog».end;')],
  ['330', '330 compatibility', main('x = «gl_ModelViewMatrix»[0][0];')],
  ['100', extension(100, 'EXT_draw_buffers'), main('gl_FragData[0] = gl_FragData[«1»] = vec4(x);')],

  ['120', '130', 'void f(in float a) {} «in» float v;'],
  ['300 es', '100', '«varying» float v;'],
  ['120', '130', '«highp» float v;'],
  ['330', '420', 'in «flat» int v;'],
  ['150', '330', 'layout(«location» = 0) out vec4 color;'],
  ['330', '410', 'layout(«location» = 0) in vec4 v;'],
  ['330', '420', 'layout(«binding» = 0) uniform sampler2D t;'],
  ['430', '440', 'const int k = 0; layout(location = «k») out vec4 color;'],
  ['130', '140', 'uniform «Lights» { vec4 color; };'],
  ['300 es', '320 es', 'in «Data» { vec4 color; };'],
  ['140', '150', 'struct S { vec4 a; }; in S «v»;'],
  ['110', '120', 'uniform float «u» = 1.0;'],
  ['100', '330', 'uniform float u; float «g» = u;'],
  ['100', '300 es', 'void f(); void «f»();'],
  ['330', '400', 'uniform sampler2D t[2]; uniform int i; vec4 f() { return texture(t[«i»], vec2(0)); }'],
  ['300 es', '330', 'uniform highp sampler3D a; uniform «sampler2DArray» b;'],
  ['300 es', '100', 'int «sqrt»(int a) { return a; }'],
  ['130', '140', 'int «packed»;'],
  ['330', undefined, main('switch (n) { «case» 0: }')],
  ['330', undefined, 'in Data { vec4 a; } data; float «Data»;'],
  ['330', undefined, 'int a;\n#«extension» GL_ARB_gpu_shader5 : enable\n'],

  ['100', '300 es', main('«while» (n < 2) n++;')],
  ['100', '300 es', main('«for» (int i = 0; i < n; i++) x++;')],
  ['100', '300 es', main('for (int i = 0; i < 4; i++) i «+=» 1;')],
  ['100', '300 es', main('vec4 v; for (int i = 0; i < 3; i++) v[i + 1] = v[«n»];')],
].map((row) => [...row, 'a.frag']);

const others = [
  ['120', '130', 'void main() { gl_Position = vec4(«gl_VertexID»); }', 'a.vert'],
  ['140', '130', 'void main() { gl_Position = «ftransform»(); }', 'a.vert'],
  ['140', '150', 'in vec4 «a»[2];', 'a.vert'],
  ['100', '300 es', 'uniform vec4 u[2]; uniform int i; void main() { gl_Position[«i»] = u[i].x; }', 'a.vert'],
];

test.each([...fragments, ...others])('%j refuses, and %j allows: %s', (refusing, allowing, code, path) => {
  const errors = errorsOf(refusing, code, { path });
  const marked = errors.map(({ lineText, column, length }) => [
    lineText.slice(0, column - 1),
    lineText.slice(column - 1, column - 1 + length),
  ]);
  expect(marked, frames(errors)).toEqual([/^(.*)«(.*)»/m.exec(code)!.slice(1)]);
  expect(errors[0].code).toMatch(/^strict\//);
  expect(frames(errorsOf(refusing, code, { path, strict: false }))).toBe('');
  if (allowing) expect(frames(errorsOf(allowing, code, { path }))).toBe('');
});

test('an error names the construct, the version that has it, and the fix', () => {
  const errors = [
    ...errorsOf('120', main('n %= 2;')),
    ...errorsOf('330', main('x = gl_Color.r;')),
    ...errorsOf('300 es', 'noperspective in float v;'),
  ];
  expect(errors.map(({ code, message, notes }) => [code, message, ...notes])).toEqual([
    [
      'strict/unavailable',
      "the operator '%=' needs GLSL 1.30, but this file is GLSL 1.20",
      "state '#version 130', or add '#extension GL_EXT_gpu_shader4 : enable'",
    ],
    [
      'strict/removed',
      "'gl_Color' was removed in GLSL 1.40, and this file is GLSL 3.30",
      "declare a variable of your own, or state '#version 330 compatibility'",
    ],
    ['strict/unavailable', "'noperspective' needs GLSL 1.30, but this file is GLSL ES 3.00", "state '#version 130'"],
  ]);
});

test("a later version's words are free as the user's names", () => {
  const code = `float round(float a) { return floor(a + 0.5); } ${main('float smooth = round(x), uint = smooth;')}`;
  expect(frames(errorsOf('110', code))).toBe('');
});

test('a file with no version, and code that is switched off, are held to nothing', () => {
  const source = main('n %= 2;');
  expect(compiler.check({ path: 'a.frag', source }, { strict: true }).diagnostics).toEqual([]);
  expect(errorsOf('110', `#if __VERSION__ >= 130\n#define A(b) b ## b\n${source}\n#endif\nvoid main() {}`)).toEqual([]);
});

test('each file of a stage keeps its own version, through its includes', () => {
  const files = {
    'a.frag': '#version 330\nfloat f(); out vec4 color; void main() { color = vec4(f() * 2); }',
    'b.frag': '#version 110\n#include "f.glsl"',
    'f.glsl': 'float f() { float x = 1; return x; }',
  };
  expect(compile(files, { strict: true }).diagnostics).toMatchObject([
    { file: 'f.glsl', column: 23, includedFrom: [{ file: 'b.frag', line: 2 }] },
  ]);
});

test('a stage needs its version, and the code that the compiler adds needs none', () => {
  const geometry = 'layout(points) in; layout(points, max_vertices = 1) out; void main() { EmitVertex(); }';
  expect(errorsOf('140', geometry, { path: 'a.geom' })[0].message).toContain('a geometry stage needs GLSL 1.50');
  expect(errorsOf('150', geometry, { path: 'a.geom' })).toEqual([]);
  const alone = { 'a.frag': '#version 110\nvarying vec2 uv; void main() { gl_FragColor = uv.xyxy; }' };
  expect(compile(alone, { strict: true }).program).toBeDefined();
});
