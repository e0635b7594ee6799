import { programFiles } from '@biprism/shader';
import { expect, test } from 'vitest';
import { compile, compiler, hostOf, programOf, valueOf } from './compile.js';

const main = (body = '') => `void main() { ${body} }`;
const place = 'gl_Position = vec4(1);';
const summary = ({ diagnostics }) => diagnostics.map(({ severity, code }) => `${severity} ${code}`);
const check = (path, source) => summary(compiler.check({ path, source }));
const list = (count, write) => Array.from({ length: count }, (_, index) => write(index)).join(' ');

test('built-in attributes take their usual locations where those are free', () => {
  const { attributes } = programOf({
    'a.vert': `attribute vec4 own; layout(location = 3) in vec4 fixedPlace;
      ${main('gl_Position = own + fixedPlace + gl_Vertex + gl_Color + gl_MultiTexCoord1 + gl_Normal.x;')}`,
    'a.frag': main(),
  }).reflection;
  expect(Object.fromEntries(attributes.map(({ name, location }) => [name, location]))).toEqual({
    ...{ gl_Vertex: 0, gl_Color: 1, gl_Normal: 2, fixedPlace: 3, own: 4, gl_MultiTexCoord1: 9 },
  });
});

test('what another file could supply is a warning alone, and an error in a program', () => {
  for (const [code, source] of [
    ['stage/no-main', 'float one() { return 1.0; }'],
    ['stage/incomplete', `vec2 other(); ${main('other();')}`],
  ]) {
    expect(check('a.frag', source)).toEqual([`warning ${code}`]);
    expect(summary(compile({ 'a.frag': source }))).toEqual([`error ${code}`]);
  }
  expect(check('a.frag', 'float one() { return vec2(1); }')).toContain('error glsl/type');
  expect(check('a.frag', '// Nothing.')).toEqual(['error stage/no-main']);
});

test.each([
  ['uniform vec2 u;', 'uniform vec3 u;'],
  ['layout(pixel_center_integer) in vec4 gl_FragCoord;', 'vec4 p = gl_FragCoord;'],
  ['float g;', 'uniform float g;'],
  ['float g = 1.0;', 'float g = 2.0;'],
  ['float a[]; float third() { return a[2]; }', 'float a[2];'],
  ['struct S { int a; }; S s;', 'struct S { int b; }; S s;'],
  ['uniform B { int a; };', 'uniform B { int a; } named;'],
])('two files of a stage cannot say %j and %j', (first, second) => {
  const { diagnostics } = compile({ 'a.frag': first + main(), 'b.frag': second });
  expect(diagnostics).toMatchObject([{ code: 'link/type-mismatch', file: 'b.frag' }]);
});

test("a link pragma can add a file to its own stage, but a file sees none of another's names", () => {
  const files = { 'lib/one.frag': 'float hidden; float one() { return 1.0; }' };
  const start = '#pragma link "lib/one.frag"\nfloat one();';
  expect(summary(compile({ 'a.frag': start + main('gl_FragColor = vec4(one());'), ...files }))).toEqual([]);
  expect(summary(compile({ 'a.frag': start + main('hidden;'), ...files }))).toEqual(['error glsl/undeclared']);
});

test.each([
  ['bitCount(-2)', 31],
  ['findLSB(0) + findLSB(40)', 2],
  ['findMSB(-9) + findMSB(0x80000000u) == 34u ? 1 : 0', 1],
  ['bitfieldReverse(1)', -(2 ** 31)],
  ['bitfieldExtract(0xe50, 4, 8) + int(bitfieldExtract(0xe50u, 4, 8))', 202],
  ['bitfieldInsert(0xfff, 0x12, 4, 4)', 0xf2f],
  ['int(ldexp(3.0, 4))', 48],
  ['int(packSnorm4x8(vec4(-1, 1, 0, 0)))', 0x7f81],
  ['int(dot(unpackSnorm4x8(0x80817f00u), vec4(1, 2, 4, 8)))', -10],
])('%s is the constant %i', (expression, value) => {
  expect(valueOf(`const int kept = ${expression};`, 'kept')).toBe(value);
});

test.each([
  `layout(early_fragment_tests) in; ${main()}`,
  main('float x; precise x; [[unroll]] for (;;) break;'),
  `uniform sampler2D s; varying out vec4 o; ${main('o = texelFetch2D(s, textureSize2D(s, 0), 0);')}`,
  `#version 100\nconst int size = (1, 2); ${main()}`,
  `float a[]; float a[] = float[](1.0, 2.0); ${main('int two[a.length() - 1];')}`,
])('this is valid: %j', (source) => {
  expect(check('a.frag', source)).toEqual([]);
});

test('varyings that share a location meet by component', () => {
  const at = (component) => `layout(location = 0, component = ${component})`;
  const files = {
    'a.vert': `${at(0)} out float a; ${at(1)} out vec2 b; ${main(`${place} a = 1.0; b = vec2(2);`)}`,
    'a.frag': `${at(1)} in vec2 c; ${main('gl_FragColor = c.xyxy;')}`,
  };
  expect(summary(compile(files))).toEqual([]);
});

test('an array in a block takes its size from its indices, which must agree between the stages', () => {
  const stages = (index) => ({
    'a.vert': `out B { float v[]; }; ${main(`${place} v[1] = 1.0;`)}`,
    'a.frag': `in B { float v[]; }; ${main(`gl_FragColor = vec4(v[${index}]);`)}`,
  });
  expect([1, 2].map((index) => summary(compile(stages(index))))).toEqual([[], ['error link/type-mismatch']]);
});

test('rarer file names give a stage', () => {
  const host = hostOf({ 'a.vertexshader': main(place), 'a.fragmentshader': main() });
  expect(programFiles('a.fragmentshader', { host })).toEqual(['a.vertexshader', 'a.fragmentshader']);
  const stages = (path, source) => compiler.check({ path, source }).stages;
  expect(stages('skyVertex.glsl', main(place))).toEqual(['vertex']);
  expect(stages('sky_fs.glsl', main())).toEqual(['fragment']);
  expect(stages('vertex_tools.glsl', 'float one;')).toEqual([]);
});

test('a position that is never written is a warning, unless a geometry stage writes it', () => {
  expect(check('a.vert', main())).toEqual(['warning glsl/unwritten-position']);
  expect(check('a.vert', `void put(out vec4 p) { p = vec4(1); } ${main('put(gl_Position);')}`)).toEqual([]);
  const geometry = `layout(points) in; layout(points, max_vertices = 1) out; ${main(`${place} EmitVertex();`)}`;
  expect(summary(compile({ 'a.vert': main(), 'a.geom': geometry, 'a.frag': main() }))).toEqual([]);
});

test.each([
  [true, 'if (n > 0) WRITE;'],
  [true, 'if (n > 0) return; WRITE;'],
  [true, 'for (int i = 0; i < n; i++) WRITE;'],
  [true, 'switch (n) { case 0: WRITE; break; case 1: WRITE; }'],
  [true, 'switch (n) { case 0: break; default: WRITE; }'],
  [true, 'do { if (n > 0) break; WRITE; } while (false);'],
  [false, 'if (n > 0) WRITE; else write();'],
  [false, 'if (n > 0) discard; else WRITE;'],
  [false, 'switch (n) { case 0: case 1: WRITE; break; default: write(); }'],
  [false, 'for (;;) if (n > 0) { WRITE; break; }'],
])('depth is partly written (%s) in: %s', (partly, body) => {
  const source = `#define WRITE gl_FragDepth = 0.5\nuniform int n; void write() { WRITE; } ${main(body)}`;
  expect(check('a.frag', source)).toEqual(partly ? ['warning glsl/partial-depth'] : []);
});

test('a program is held to what both APIs guarantee', () => {
  const samplers = (count) =>
    `uniform sampler2D s[20]; ${main(list(count, (i) => `gl_FragColor += texture2D(s[${i}], vec2(0));`))}`;
  const blocks = (count) =>
    list(count, (i) => `uniform B${i} { vec4 v${i}; };`) + main(list(count, (i) => `gl_FragColor += v${i};`));
  const block = (vectors) => `uniform B { vec4 v[${vectors}]; }; ${main()}`;
  const output = (index) => main(`gl_FragData[${index}] = vec4(1);`);
  for (const source of [samplers(16), blocks(12), block(1024), output(3)]) expect(check('a.frag', source)).toEqual([]);
  for (const source of [block(1025), output(4)]) expect(check('a.frag', source)).toEqual(['warning limit/portability']);
  for (const source of [samplers(17), blocks(13), block(4097), output(8)])
    expect(check('a.frag', source)).toEqual(['error limit/interface']);
});

test('branches nested too deep for WGSL are refused', () => {
  const nested = (depth) => `uniform int n; ${main(`${list(depth, (i) => `if (n > ${i})`)} gl_FragColor = vec4(1);`)}`;
  expect([60, 70].map((depth) => check('a.frag', nested(depth)))).toEqual([[], ['error limit/nesting']]);
});

test('Vulkan blocks that share a name but not a binding stay apart', () => {
  const { program, diagnostics } = compile({
    'a.vert': `layout(binding = 0) uniform UBO { vec4 p; } u; ${main('gl_Position = u.p;')}`,
    'a.frag': `layout(binding = 3) uniform UBO { float c; } u; ${main('gl_FragColor = vec4(u.c);')}`,
  });
  expect(program.reflection.blocks.map(({ name }) => name)).toEqual(['', 'UBO', 'UBO_3']);
  expect(diagnostics).toMatchObject([{ severity: 'warning', message: expect.stringContaining("'UBO_3'") }]);
});

test('a define gives a specialisation constant its value', () => {
  const files = { 'a.frag': `layout(constant_id = 2) const int count = 3; uniform vec4 v[count]; ${main()}` };
  const length = (defines) => programOf(files, { defines }).reflection.blocks[0].members[0].arrayLength;
  expect([length({}), length({ CONSTANT_ID_2: '5' })]).toEqual([3, 5]);
  expect(summary(compile(files, { defines: { CONSTANT_ID_2: 'many' } }))).toEqual(['error glsl/not-constant']);
});

test.each([
  ['wgsl/syntax', 'fn f() -> f32 {\r\n  /* é😀 */ return «missing»;\r\n}'],
  ['wgsl/invalid', '\uFEFF// First.\nfn f() -> f32 {\n  return «1i»; }'],
  ['wgsl/invalid', '\n@vertex fn «place»() -> f32 { return 1.0; }'],
])('a WGSL file gets %s at its place', (code, marked) => {
  const before = marked.slice(0, marked.indexOf('«')).split('\n');
  const { diagnostics } = compiler.check({ path: 'a.WGSL', source: marked.replace(/[«»]/g, '') });
  const length = marked.indexOf('»') - marked.indexOf('«') - 1;
  expect(diagnostics).toMatchObject([{ code, line: before.length, column: before.at(-1).length + 1, length }]);
});

test.each(['a.wgsl', 'sky_fragment.WGSL'])('%s is refused as a stage of a program', (path) => {
  const { diagnostics } = compiler.compile([{ path, source: '@fragment fn main() {}' }]);
  expect(diagnostics).toMatchObject([{ code: 'stage/unknown', message: expect.stringContaining('WGSL') }]);
});

test('the WGSL that the compiler writes passes its own check', () => {
  const { wgsl } = programOf({ 'a.frag': main('gl_FragColor = gl_FragCoord;') });
  const result = compiler.check({ path: 'a.wgsl', source: `// Not @compute.\n${wgsl.fragment}` });
  expect(result).toMatchObject({ diagnostics: [], stages: ['fragment'] });
});
