import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fragment, vertex, workspace } from './workspace.js';

const sources = {
  'src/lit.vert': vertex,
  'src/lit.frag': fragment('vec4(shade, 1.0)', 'in vec3 shade;'),
  'src/shared.vert': vertex,
  'src/more/flat.frag': fragment('tint', '#pragma link "../shared.vert"\n#include "tint.glsl"'),
  'src/more/tint.glsl': 'uniform vec4 tint;',
};

test('writes a module and its types for each program, mirroring the folders', async () => {
  const { run, list, path } = workspace(sources);
  const { status, stdout } = run('build src -o out');
  expect(status).toBe(0);
  expect(list('out')).toEqual(['lit.d.ts', 'lit.js', 'more/flat.d.ts', 'more/flat.js']);
  expect(stdout.trim().split('\n').sort()).toEqual(list('out').map((name) => `out/${name}`));
  const flat = await import(`data:text/javascript;base64,${readFileSync(path('out/more/flat.js'), 'base64')}`);
  expect(flat.default.name).toBe('shared.vert + flat.frag');
  expect(flat.default.reflection.blocks[0].members[0].name).toBe('tint');
});

test('--emit adds each form, with the same bytes from any folder and on a second run', () => {
  const [first, second] = [workspace(sources), workspace(sources)];
  const emit = '--emit wgsl,glsl --emit spirv,json';
  expect(first.run(`build src -o src/out ${emit}`).status).toBe(0);
  expect(first.run(`build src -o src/out ${emit}`).status).toBe(0);
  expect(second.run(`build -o src/out ${emit}`, second.path('src')).status).toBe(0);

  const names = first.list('src/out');
  expect(names.filter((name) => name.startsWith('lit')).join(' ')).toBe(
    'lit.d.ts lit.frag.glsl lit.frag.spv lit.frag.wgsl lit.js lit.json lit.vert.glsl lit.vert.spv lit.vert.wgsl',
  );
  expect(second.list('src/out')).toEqual(names);
  const read = ({ path }: typeof first, name: string) => readFileSync(path(`src/out/${name}`));
  for (const name of names) expect(read(first, name).equals(read(second, name)), name).toBe(true);
  expect(read(first, 'lit.vert.spv').readUInt32LE(0)).toBe(0x07230203);
  expect(JSON.parse(read(first, 'lit.json').toString()).wgsl.vertex).toBe(read(first, 'lit.vert.wgsl').toString());
});

test('a vertex shader with no partner builds for depth alone', () => {
  const { run, list } = workspace({ 'a.vert': vertex });
  expect(run('build a.vert -o out')).toMatchObject({ status: 0, stderr: expect.stringContaining('only depth') });
  expect(list('out')).toEqual(['a.d.ts', 'a.js']);
});

test('a broken program writes nothing, and does not stop the others', () => {
  const { run, list, path } = workspace({ 'a.frag': fragment('absent'), 'b.frag': fragment(), 'out/a.js': 'earlier' });
  expect(run('build a.frag b.frag -o out')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('a.frag:4:23'),
  });
  expect(list('out')).toEqual(['a.js', 'b.d.ts', 'b.js']);
  expect(readFileSync(path('out/a.js'), 'utf8')).toBe('earlier');
});

test('a file that cannot be written leaves none, and sources are never overwritten', () => {
  const { run, list } = workspace({ 'a.frag.glsl': fragment(), 'out/a.d.ts/kept': '' });
  expect(run('build a.frag.glsl -o out')).toMatchObject({ status: 1, stderr: expect.stringContaining('Cannot write') });
  expect(run('build a.frag.glsl -o . --emit glsl').status).toBe(2);
  expect(list('.')).toEqual(['a.frag.glsl', 'out/a.d.ts/kept']);
});

test('--target writes an API’s own files, which import nothing, and the flag wins over the config', () => {
  const { run, list, path } = workspace({ ...sources, 'biprism.config.json': '{ "target": "webgpu" }' });
  const read = (name: string) => readFileSync(path(name), 'utf8');
  expect(run('build src/lit.frag -o gpu --emit wgsl,json').status).toBe(0);
  expect(list('gpu')).toEqual(['lit.d.ts', 'lit.js', 'lit.json', 'lit.wgsl']);
  expect(read('gpu/lit.wgsl')).toMatch(/fn vertexMain[^]*fn fragmentMain/);
  expect(JSON.parse(read('gpu/lit.json')).attributes).toMatchObject([{ name: 'position', location: 0 }]);
  expect(run('build src/lit.frag -o es --target webgl2').status).toBe(0);
  expect(list('es')).toEqual(['lit.d.ts', 'lit.frag.glsl', 'lit.js', 'lit.json', 'lit.vert.glsl']);
  expect(read('es/lit.vert.glsl')).toMatch(/^#version 300 es\n[^]*in vec4 position;/);
  for (const name of ['gpu/lit.js', 'gpu/lit.d.ts', 'es/lit.js', 'es/lit.d.ts'])
    expect(read(name)).not.toContain('import');
  expect(run('types src/lit.frag').status).toBe(0);
  expect(read('src/lit.frag.d.ts')).toBe(read('gpu/lit.d.ts'));
});

test('a target’s refusal writes nothing, and its files never replace one of the user’s among the sources', () => {
  const files = { 'a.frag': fragment('vec4(gl_PointCoord.x)'), 'b.frag': fragment(), 'b.json': '{ "tint": 1 }' };
  const { run, list } = workspace(files);
  expect(run('build a.frag -o out --target webgpu')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('a.frag:4:28'),
  });
  expect(run('build b.frag -o . --target webgpu')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('among the sources'),
  });
  expect(run('build b.frag -o out --target webgpu --emit spirv')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('has no spirv'),
  });
  expect(list('.')).toEqual(Object.keys(files));
});
