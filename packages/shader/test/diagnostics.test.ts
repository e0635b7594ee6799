import { readFileSync } from 'node:fs';
import { formatDiagnostic } from '@biprism/shader';
import { expect, test } from 'vitest';
import { compile, compiler, frames } from './compile.js';

// Each source marks with « » what its diagnostic must underline.
const main = (body) => `void main() { ${body} }`;
const es = '#version 300 es\nprecision highp float;\n';

test.each([
  ['file/not-found', '#include «"missing.glsl"»', "cannot find 'missing.glsl'"],
  ['stage/pragma', '#pragma stage «pixel»', "'pixel' is not a stage"],
  ['preprocess/directive', '#«import» x', "'#import' is not a directive"],
  ['preprocess/conditional', '#«ifdef» A\n', "has no '#endif'"],
  ['preprocess/conditional', `${es}#if «UNSET»\n#endif`, 'GLSL ES does not read as 0'],
  ['preprocess/macro', '#define F(a, b) a\nint x = «F»(1);', 'takes 2 arguments, not 1'],
  ['preprocess/version', '#version «300»', "'version 300' is not a GLSL version"],
  ['preprocess/extension', '#extension «GL_NV_mesh_shader» : require', 'is not supported'],
  ['preprocess/error', '#«error» set QUALITY first', 'set QUALITY first'],
  ['syntax/character', 'float x =«\u00a0»1.0;', '(U+00A0)'],
  ['syntax/comment', 'int a; «/*» open', "no closing '*/'"],
  ['syntax/number', 'float x = «1.2.3»;', 'is not a number'],
  ['syntax/unexpected', main('float x = «1.0»\n x++;'), "expected ';' after '1.0'"],
  ['syntax/unexpected', main('float x = 1.0 + «;»'), "expected an expression, but found ';'"],
  ['glsl/undeclared', `#line 90\n${main('float x = \\\n\t«nothing»;')}`, "'nothing' is not declared"],
  ['glsl/undeclared', `struct S { int a; }; ${main('S s; s.«b» = 1;')}`, "'S' has no member 'b'"],
  ['glsl/undeclared', main('«gl_Position» = vec4(0);'), 'only in the vertex stage'],
  ['glsl/redeclared', 'uniform float a; in float «a»;', 'already declared'],
  ['glsl/reserved', 'uniform float «input»;', 'reserved word'],
  ['glsl/qualifier', 'in int «id»;', "must be 'flat'"],
  ['glsl/precision', '#version 300 es\nout vec4 «color»;', 'no default precision'],
  ['glsl/not-constant', 'uniform int n; float list[«n»];', 'must be a constant integer'],
  ['glsl/not-constant', `${es}uniform float u; float «copy» = u; ${main('')}`, "'copy' must be a constant"],
  ['glsl/type', `uniform vec2 u = «vec2»(1, 2, 3); ${main('')}`, 'cannot make vec2 from (int, int, int)'],
  ['glsl/array', '#version 330\nfloat grid«[»2][2];', 'needs GLSL 4.30'],
  ['unsupported/feature', 'float grid«[»2][];', 'only the first size'],
  ['glsl/array', `float a[]; ${main('a «==» a;')}`, 'needs a size'],
  ['glsl/undeclared', `${es}${main('«gl_Fog».color;')}`, 'which GLSL ES does not have'],
  ['glsl/undeclared', main('«gl_Vertex»;'), 'does not exist in the fragment stage'],
  ['glsl/reserved', 'uniform vec4 «gl_TexCoord»[2];', "starts with 'gl_'"],
  ['glsl/array', `varying vec4 «gl_TexCoord»[9]; ${main('')}`, 'at most 8'],
  ['glsl/redeclared', 'vec4 p = gl_FragCoord; in vec4 «gl_FragCoord»;', 'before its first use'],
  ['unsupported/feature', `layout(«origin_upper_left») in vec4 gl_FragCoord; ${main('gl_FragCoord;')}`, 'origin'],
  ['unsupported/feature', `layout(«early_fragment_tests») in; ${main('discard;')}`, "along with 'discard'"],
  ['glsl/no-overload', main('«bitCount»(1.0);'), "no function 'bitCount' takes (float)"],
  ['glsl/no-overload', main('float e; «frexp»(1.0, e);'), 'takes (float, float)'],
  ['glsl/not-constant', `uniform sampler2D s; ${main('textureGather(s, vec2(0), «4»);')}`, 'from 0 to 3'],
  ['glsl/no-overload', `uniform texture2D t; ${main('«texture»(t, vec2(0));')}`, 'takes (texture2D, vec2)'],
  ['glsl/sampler', `uniform texture3D t; uniform sampler s; ${main('«sampler2D»(t, s);')}`, 'a texture of its kind'],
  ['glsl/qualifier', 'layout(«constant_id» = 0) const vec2 v = vec2(1);', 'a constant scalar'],
  ['glsl/array', `uniform sampler2D maps[2]; ${main('texture(maps[«2»], vec2(0));')}`, 'outside sampler2D[2]'],
  ['glsl/read-only', `uniform Data { vec2 v; }; ${main('«v».x += 1.0;')}`, "'v' is a uniform"],
  ['glsl/read-only', `in float v; void f(out float x) {} ${main('f(«v»);')}`, "'v' is an input"],
  ['glsl/no-overload', `void f(int a) {} ${main('«f»(1.5);')}`, "no function 'f' takes (float)"],
  ['glsl/no-overload', main('float x = 1.0 +\n «dot»(vec2(1),\n vec3(1));'), "no function 'dot' takes (vec2, vec3)"],
  ['glsl/no-overload', main('int i; «modf»(vec2(1), i);'), "no function 'modf' takes (vec2, int)"],
  ['glsl/no-overload', `uniform sampler1D s; ${main('«texture»(s, vec2(0));')}`, 'takes (sampler1D, vec2)'],
  ['glsl/no-overload', `void unused(sampler2D s) { «texture»(s, 1.0); } ${main('')}`, 'takes (sampler2D, float)'],
  ['glsl/recursion', `void f() { «f»(); } ${main('f();')}`, 'calls itself'],
  ['glsl/sampler', `uniform sampler2D s; ${main('sampler2D «t» = s;')}`, 'must be a uniform or a parameter'],
  ['glsl/type', `uniform bool b; uniform mat2 m; ${main('m * m «*» b;')}`, "'*' cannot combine mat2 and bool"],
  ['glsl/type', `struct sample { int a; }; ${main('sample s; float f; f «=» s;')}`, 'cannot assign sample to float'],
  ['glsl/type', `#define BAD(v) (v + vec2(1))\n${main('«BAD»(vec3(1));')}`, "'+' cannot combine vec3 and vec2"],
  ['glsl/type', main('«if» (1) {}'), 'a condition must be a bool, not int'],
  ['glsl/type', main('«vec4»(1.0, 2.0);'), 'cannot make vec4 from (float, float)'],
  ['glsl/type', `float f() { «return» vec2(1); } ${main('')}`, 'this returns vec2'],
  ['glsl/type', `${es}${main('float «x» = 1;')}`, "'x' is float, but its value is int"],
  ['glsl/type', `${es}${main('float x = 1.0; x «*=» 2;')}`, "'*=' cannot combine float and int"],
  ['glsl/invalid', main('«break»;'), 'only allowed in switch and loops'],
  ['glsl/invalid', `float «buffer»() {} ${main('')}`, 'does not return a value: buffer'],
  [
    'link/location',
    `layout(location = 0) out vec4 a[2]; layout(location = 1) out vec4 «b»; ${main('')}`,
    'share location 1',
  ],
  ['unsupported/feature', 'uniform «dvec3» place;', "the type 'dvec3' is not supported"],
  ['unsupported/feature', main('int x = «gl_Layer»;'), "'gl_Layer' is not supported"],
  ['limit/interface', `in vec4 «many»[16]; ${main('many[0];')}`, 'the limit is 15 vectors'],
])('%s: %j', (code, marked, message) => {
  const before = marked.slice(0, marked.indexOf('«')).split('\n');
  const length = marked.indexOf('»') - marked.indexOf('«') - 1;
  const { diagnostics } = compiler.check({ path: 'a.frag', source: marked.replace(/[«»]/g, '') });
  expect(diagnostics[0]).toMatchObject({
    ...{ severity: 'error', code, message: expect.stringContaining(message) },
    ...{ file: 'a.frag', line: before.length, column: before.at(-1).length + 1, length },
  });
  expect(frames(diagnostics)).not.toContain('bp_');
});

test('a link error shows both places', () => {
  const { diagnostics, program } = compile({
    'lit.vert': '#version 330\n\n#include "common/varyings.glsl"\nvoid main() { normal = vec3(1); }',
    'common/varyings.glsl': '\nout vec3 normal;',
    'lit.frag': '#version 330\n\n\nin vec4 normal;\nvoid main() {}',
  });
  expect(program).toBeUndefined();
  expect(frames(diagnostics)).toBe(
    `error[link/type-mismatch]: fragment input 'normal' is vec4, but the vertex stage writes vec3
  ┌─ lit.frag:4:9
4 │ in vec4 normal;
  │         ^^^^^^
  = written at common/varyings.glsl:2:10, included from lit.vert:3`,
  );
});

test.each([
  ['error', 'link/uniform-mismatch', 'uniform vec3 u;', 'uniform vec4 u;'],
  ['error', 'link/uniform-mismatch', 'uniform int u = 1;', 'uniform int u = 2;'],
  ['error', 'link/uniform-mismatch', 'uniform B { int a; };', 'uniform B { int b; };'],
  ['error', 'link/uniform-mismatch', 'uniform B { mat2 m; };', 'layout(row_major) uniform B { mat2 m; };'],
  ['error', 'link/type-mismatch', 'out B { float a; };', 'in B { vec2 a; };'],
  ['error', 'link/interpolation', `${es}flat out float v;`, `${es}in float v;`],
  ['warning', 'link/interpolation', 'flat out float v;', 'in float v;'],
  ['warning', 'link/unwritten-input', '', 'in float v; float copy = v;'],
  ['warning', 'link/unwritten-input', 'out float v;', 'in float v; float copy = v;'],
])('%s %s: %j with %j', (severity, code, vertex, fragment) => {
  const { diagnostics, program } = compile({
    'a.vert': vertex + main('gl_Position = vec4(1);'),
    'a.frag': fragment + main(''),
  });
  expect(diagnostics).toMatchObject([{ severity, code, file: 'a.frag' }]);
  expect(program === undefined).toBe(severity === 'error');
});

test("one stage's fault hides none of the other's, and a slip gets a suggestion", () => {
  const { diagnostics } = compile({
    'a.vert': `uniform vec4 position; ${main('gl_Position = positon + other;')}`,
    'a.frag': main('gl_FragColor = 1.0;'),
  });
  expect(diagnostics.map(({ file, notes }) => [file, notes])).toEqual([
    ['a.vert', ["did you mean 'position'?"]],
    ['a.vert', []],
    ['a.frag', []],
  ]);
});

test('a frame lines up under tabs and wide characters, and passes no control character', () => {
  const [diagnostic] = compiler.check({ path: 'a.frag', source: '\t/* 光\x1b[2J */ nope x;' }).diagnostics;
  expect(formatDiagnostic(diagnostic).split('\n').slice(2)).toEqual([
    '1 │     /* 光\ufffd[2J */ nope x;',
    '  │                  ^^^^',
  ]);
  expect(formatDiagnostic(diagnostic, { color: true })).toContain('\x1b[1;31m^^^^\x1b[0m');
});

test('the manual lists exactly the codes that there are', () => {
  const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');
  const sources = [
    '../src/source/codes.ts',
    '../../../tools/cli/src/shaders/diagnostics.ts',
    '../../../tools/cli/src/check/browser/findings.ts',
  ]
    .map(read)
    .join();
  const codes = [...new Set(sources.match(/(?<=')\w+\/[\w-]+(?=')/g))];
  expect(read('../../../docs/diagnostics.md').match(/(?<=^\| `)\w+\/[\w-]+(?=`)/gm)).toEqual(codes);
});
