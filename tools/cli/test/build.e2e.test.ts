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
