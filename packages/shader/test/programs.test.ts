import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { programFiles, programModule, stageOfPath } from '@biprism/shader';
import { expect, onTestFinished, test } from 'vitest';
import { compile, compiler, hostOf, programOf } from './compile.js';

const vertex = '#version 330\nin vec4 position; out vec2 v; void main() { v = position.xy; gl_Position = position; }\n';
const fragment = '#version 330\nin vec2 v; out vec2 color; void main() { color = v; }\n';
const separate = programOf({ 'a.vert': vertex, 'a.frag': fragment });
const codes = ({ diagnostics }) => diagnostics.map(({ code }) => code);

test('sections, included stages and link pragmas all give the same program', () => {
  const body = (source) => source.replace('#version 330', '');
  const forms = [
    { 'a.glsl': `#version 330\n#pragma stage vertex${body(vertex)}#pragma stage fragment${body(fragment)}` },
    { 'a.glsl': `#pragma shader_stage(fragment)\n${fragment}#pragma shader_stage( vertex )\n${vertex}` },
    {
      'a.glsl': `#pragma stage vertex\n#include "lib/v.vert"\n#pragma stage fragment\n${fragment}`,
      'lib/v.vert': vertex,
    },
    { 'a.frag': `${fragment}#pragma link "lib/v.vert"`, 'lib/v.vert': `#pragma link "../a.frag"\n${vertex}` },
    { 'a.frag': `${fragment}#pragma link "absent.vert"`, 'b.vert': vertex },
  ];
  for (const files of forms) expect({ ...programOf(files), name: '' }).toEqual({ ...separate, name: '' });
  expect(separate.name).toBe('a.vert + a.frag');
});

test('what is not a program says why', () => {
  expect(codes(compile({ 'a.vert': vertex }))).toEqual(['stage/no-fragment']);
  expect(codes(compile({ 'a.frag': fragment, 'b.frag': fragment }))).toEqual(['stage/duplicate']);
  expect(codes(compile({ 'a.frag': '' }))).toEqual(['stage/no-main']);
  expect(codes(compile({ 'a.vert': vertex, 'a.geom': '', 'a.frag': fragment }))).toEqual(['stage/no-main']);
  expect(codes(compiler.compile(['absent.frag']))).toEqual(['file/not-found']);
  expect(compiler.check({ path: 'noise.glsl', source: '' })).toMatchObject({
    stages: [],
    diagnostics: [{ code: 'stage/unknown' }],
  });
  expect(compiler.check({ path: 'a.txt', source: vertex, stage: 'vertex' })).toEqual({
    stages: ['vertex'],
    diagnostics: [],
    dependencies: ['a.txt'],
  });
  const host = {
    readFile() {
      throw new Error('permission denied');
    },
  };
  expect(codes(compiler.check('a.frag', { host }))).toEqual(['file/unreadable']);
});

test('a name gives a stage', () => {
  const names = ['a.VERT', 'a.b.vsh', 'a.Fs.GLSL', 'a.gs', 'a.comp', 'a.glsl', 'vert', 'a.vert/b'];
  expect(names.map(stageOfPath).join()).toBe('vertex,vertex,fragment,geometry,compute,,,');
});

test("a file's program is its siblings, unless it is complete", () => {
  const host = hostOf({
    ...{
      'x/a.b.vert': '',
      'x/a.b.frag': '',
      'x/a.b.comp': '',
      'B.VS': '',
      'B.FS': '',
      'c.vert.glsl': '',
      'c.frag.glsl': '',
    },
    ...{ 'd.frag': '#pragma link "x/a.b.vert"', 'd.vert': '', 'e.frag': '' },
    ...{ 'f.frag': '#pragma stage vertex\n#pragma stage fragment', 'f.vert': '' },
  });
  const files = (path) => programFiles(path, { host }).join();
  expect(['x/a.b.frag', 'B.VS', 'c.frag.glsl', 'd.frag', 'e.frag', 'f.frag'].map(files)).toEqual([
    'x/a.b.vert,x/a.b.frag',
    'B.VS,B.FS',
    'c.vert.glsl,c.frag.glsl',
    'd.frag',
    'e.frag',
    'f.frag',
  ]);
});

test('in Node, files come from the file system', () => {
  const folder = mkdtempSync(join(tmpdir(), 'biprism-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const inner of ['node_modules/kit', 'src']) mkdirSync(join(folder, inner), { recursive: true });
  const paths = ['src/a.frag', 'node_modules/kit/f.glsl'].map((path) => join(folder, path));
  writeFileSync(paths[0], '#include "kit/f.glsl"');
  writeFileSync(paths[1], fragment);
  expect(compiler.check(paths[0])).toEqual({ diagnostics: [], dependencies: paths, stages: ['fragment'] });
});

test('reflection lists read attributes, and every uniform in its std140 place', () => {
  const { reflection, glsl, wgsl } = programOf({
    'a.vert': `#version 330
      in vec3 position; in vec3 unread; layout(location = 2) in mat2 turn; in uvec2 ids[2];
      struct Light { vec3 color; sampler2D map; float power[2]; };
      uniform float scale2 = 0.1; uniform Light lights[1]; uniform Unused { int n; };
      vec3 neverCalled() { return unread; }
      void main() { gl_Position = vec4(turn * position.xy * scale2, ids[1]); gl_PointSize = 2; }`,
    'a.frag': `#version 330
      layout(std140, row_major) uniform Data { bool on; mat2x3 m; } data[2];
      uniform sampler1DShadow line; uniform float scale2;
      layout(location = 1) out ivec2 extra[2]; out float first;
      void main() { first = texture(line, data[1].m[0]) * scale2; gl_FragDepth = 0; }`,
  });
  const shape = (scalar, rows = 1, columns = 1) => ({ scalar, rows, columns });
  const data = [
    { name: 'Data.on', offset: 0, ...shape('bool') },
    { name: 'Data.m', offset: 16, rowMajor: true, ...shape('float', 3, 2) },
  ];
  expect(reflection).toMatchObject({
    attributes: [
      { name: 'position', location: 0, ...shape('float', 3) },
      { name: 'turn', location: 2, ...shape('float', 2, 2) },
      { name: 'ids', location: 4, arrayLength: 2, ...shape('uint', 2) },
    ],
    outputs: [
      { name: 'first', location: 0, scalar: 'float' },
      { name: 'extra[0]', location: 1, scalar: 'int' },
      { name: 'extra[1]', location: 2, scalar: 'int' },
    ],
    blocks: [
      {
        ...{ name: '', size: 96, stages: ['vertex', 'fragment'] },
        members: [
          { name: 'scale2', offset: 32, initial: [0.1] },
          { name: 'lights[0].color', offset: 48 },
          { name: 'lights[0].power', offset: 64, arrayLength: 2 },
        ],
      },
      { name: 'Unused', size: 16, stages: [], glslNames: [] },
      { name: 'Data[0]', size: 64, members: data, stages: [] },
      { name: 'Data[1]', size: 64, members: data, stages: ['fragment'] },
    ],
    samplers: [
      { name: 'lights[0].map', type: '2d', sample: 'float', stages: [] },
      { name: 'line', type: '2d', sample: 'shadow', stages: ['fragment'] },
    ],
    ...{ flatVaryings: false, sizedPoints: true, writesDepth: true, readsVertexId: false },
  });
  for (const code of [...Object.values(glsl), ...Object.values(wgsl)]) expect(code).toContain('bp_uniforms.scale2');
  expect(
    wgsl.fragment
      .match(/@group\(\d\) @binding\(\d\)/g)
      .map((text) => text.replace(/\D/g, ''))
      .sort(),
  ).toEqual(['00', '03', '12', '13']);
});

test.each([
  ['mat2', 'inverse(mat2(1, 2, 3, 4))', [-2, 1, 1.5, -0.5]],
  ['vec2', 'mat3x2(1, 2, 3, 4, 5, 6) * vec3(1, 10, 100)', [531, 642]],
  ['vec3', 'vec2(1, 10) * mat3x2(1, 2, 3, 4, 5, 6)', [21, 43, 65]],
  ['mat3', 'mat3(transpose(mat2(1, 2, 3, 4)))', [1, 3, 0, 2, 4, 0, 0, 0, 1]],
  ['vec4', 'vec4(7 / 2, 7 / 2.0, mod(-1.0, 3.0), roundEven(2.5)).wzyx', [2, 2, 3.5, 3]],
  ['uvec2', 'uvec2(0u - 1u >> 28, 0xffffffffu * 0xffffffffu)', [15, 1]],
  ['vec3', 'true ? cross(vec3(1, 0, 0), vec3(0, 2, 0)) : vec3(0)', [0, 0, 2]],
  ['float[2]', '{ int[](4, 5, 6)[1], int[](4, 5, 6).length() }', [5, 3]],
])('the initialiser %s %s', (type, expression, initial) => {
  const { blocks } = programOf({
    'a.frag': `#version 420\nuniform ${type} u = ${expression}; void main() {}`,
  }).reflection;
  expect(blocks[0].members[0].initial).toEqual(initial);
});

test('the SPIR-V has a real interface for each stage', () => {
  const { spirv } = compile({ 'a.vert': vertex, 'a.frag': fragment });
  for (const [words, model, names] of [
    [spirv.vertex, 0, 3],
    [spirv.fragment, 4, 2],
  ]) {
    let start = 5;
    while ((words[start] & 0xffff) !== 15) start += words[start] >>> 16;
    // OpEntryPoint: its model, its function, two words of "main", then its inputs and outputs.
    expect([words[0], words[start + 1], (words[start] >>> 16) - 5]).toEqual([0x07230203, model, names]);
  }
});

test('output is deterministic, and a module holds exactly the program', async () => {
  const name = '</script>`${x}"\u2028.frag';
  const { program } = compiler.compile([
    { path: name, source: fragment },
    { path: 'a.vert', source: vertex },
  ]);
  expect(program.wgsl).toEqual(separate.wgsl);
  const text = programModule({ ...program, name });
  expect(text).not.toContain('</script');
  expect((await import(`data:text/javascript,${encodeURIComponent(text)}`)).default).toEqual({ ...program, name });
});
