import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { withRollup, withVite } from './bundle.js';
import { evaluate, fragment, project, uniformsOf, vertex } from './project.js';

describe.each([
  ['Rollup', withRollup],
  ['Vite', withVite],
])('%s', (_name, bundle) => {
  test('makes programs of siblings, a linked partner, stage sections and any mix', async () => {
    const root = project({
      'main.js': `
        export { default as siblings } from './shaders/lit.frag';
        export { default as linked } from './shaders/linked.frag';
        export { default as sections } from './shaders/both.glsl';
        export { default as mixed } from './shaders/lit.frag?with=./c++ 1/common.vert';`,
      'shaders/lit.vert': vertex('own'),
      'shaders/lit.frag': Buffer.from(`\ufeff${fragment('tint')}`, 'utf16le'),
      'c++ 1/common.vert': vertex('common_'),
      'shaders/linked.frag': fragment('tint', '#pragma link "../c++ 1/common.vert"'),
      'shaders/both.glsl': `#version 330
        uniform vec4 everywhere;
        #pragma stage vertex
        void main() { gl_Position = everywhere; }
        #pragma stage fragment
        out vec4 color;
        void main() { color = everywhere; }`,
    });
    const { code } = await bundle(root);
    const { siblings, linked, sections, mixed } = await evaluate(code);
    expect(uniformsOf(siblings)).toEqual(['own', 'tint']);
    expect(uniformsOf(linked)).toEqual(['common_', 'tint']);
    expect(uniformsOf(sections)).toEqual(['everywhere']);
    expect(uniformsOf(mixed)).toEqual(['common_', 'tint']);
    expect(siblings.wgsl.fragment).toContain('@fragment');
    expect(siblings.glsl.vertex).toMatch(/^#version 300 es\n/);
    expect(code).not.toMatch(/WebAssembly|@biprism/);
    expect(JSON.stringify(mixed)).not.toContain(root);
  });

  test('applies defines and include directories', async () => {
    const root = project({
      'main.js': `export { default } from './a.frag';`,
      'a.frag': fragment('lights[0] + tint', '#include <lights.glsl>'),
      'lib/lights.glsl': 'uniform vec4 lights[COUNT];',
    });
    const { code } = await bundle(root, { defines: { COUNT: 3 }, includeDirectories: [join(root, 'lib')] });
    const { members } = (await evaluate(code)).default.reflection.blocks[0];
    expect(members).toContainEqual(expect.objectContaining({ name: 'lights', arrayLength: 3 }));
  });

  test('takes macros and a target from an import, over those of the options', async () => {
    const root = project({
      'main.js': `
        export { default as plain } from './a.frag';
        export { default as defined } from './a.frag?define=COUNT=2,ON,PICK=vec4(1,2 + 1,true?3:4,4),EMPTY=';
        export { default as mixed } from './a.frag?with=./b.vert&define=COUNT=5&define=TWICE(x)=x*2';
        export { wgsl, blocks } from './a.frag?define=COUNT=4&target=webgpu';
        export { fragment } from './a.frag?target=webgl2&with=./b.vert';`,
      'a.frag': fragment('tint + list[COUNT - 1] + PICK', 'uniform vec4 list[COUNT];'),
      'b.vert': vertex('scale'),
    });
    const built = await evaluate((await bundle(root, { defines: { COUNT: 3, PICK: 0 } })).code);
    expect(built.plain.defines).toEqual({ COUNT: '3', PICK: '0' });
    expect(built.defined.defines).toEqual({ COUNT: '2', ON: '1', PICK: 'vec4(1,2 + 1,true?3:4,4)', EMPTY: '' });
    expect(built.mixed.defines).toEqual({ COUNT: '5', PICK: '0', 'TWICE(x)': 'x*2' });
    expect(uniformsOf(built.mixed)).toEqual(['list', 'scale', 'tint']);
    expect(built.wgsl).toMatch(/fn vertexMain[^]*fn fragmentMain/);
    expect(built.blocks.Uniforms.size).toBe(5 * 16);
    expect(built.fragment).toMatch(/^#version 300 es\n[^]*uniform (highp )?vec4 list\[3\]/);
  });

  test.each([
    ['define=1A', `"1A", in the import "./a.frag?define=1A"`],
    ['target=metal', 'is not a target. The targets are biprism, webgpu, webgl2.'],
  ])('refuses ?%s', async (query, message) => {
    const root = project({ 'main.js': `export { default } from './a.frag?${query}';`, 'a.frag': fragment('tint') });
    await expect(bundle(root)).rejects.toThrow(message);
  });

  test('shows warnings', async () => {
    const root = project({
      'main.js': `export { default } from './a.frag';`,
      'a.frag': fragment('tint', '#extension GL_FOO_bar : enable'),
    });
    expect((await bundle(root)).warnings.join('\n')).toContain('GL_FOO_bar');
  });

  test('fails on an error in an include, and on a missing partner', async () => {
    const main = `export { default } from './a.frag';`;
    const broken = { 'a.frag': fragment('tint', '#include "b.glsl"'), 'b.glsl': '\nfloat f() { return absent; }' };
    await expect(bundle(project({ ...broken, 'main.js': main }))).rejects.toThrow(/b\.glsl[^]*absent/);
    const root = project({ 'main.js': main.replace('.frag', '.frag?with=./no.vert'), 'a.frag': fragment('tint') });
    await expect(bundle(root)).rejects.toThrow('Cannot find "./no.vert"');
  });
});

test('Rollup gets the place and frame of an error, and every file to watch', async () => {
  const files = {
    'main.js': `export { default } from './a.frag';`,
    'a.vert': vertex('scale'),
    'a.frag': fragment('tint', '#include "b.glsl"'),
  };
  const broken = project({ ...files, 'b.glsl': '\nfloat f() { return absent; }' });
  await expect(withRollup(broken)).rejects.toMatchObject({
    loc: { file: join(broken, 'b.glsl'), line: 2, column: 19 },
    frame: expect.stringContaining('float f() { return absent; }'),
  });

  const root = project({ ...files, 'b.glsl': '' });
  const { watchFiles } = await withRollup(root);
  expect(watchFiles.sort()).toEqual(['a.frag', 'a.vert', 'b.glsl', 'main.js'].map((name) => join(root, name)));
});

test('?raw and ?url stay Vite’s, and an excluded file is left alone', async () => {
  const root = project({
    'main.js': `export { default as raw } from './a.frag?raw'; export { default as url } from './a.frag?url';
      export { default as other } from './other.fs';`,
    'a.frag': 'not GLSL',
    'other.fs': 'export default 7;',
  });
  const { raw, url, other } = await evaluate((await withVite(root, { exclude: /other/ })).code);
  expect([raw, other]).toEqual(['not GLSL', 7]);
  expect(url).toMatch(/^data:/);
});

test('writes declarations when asked, and minifies unless told not to', async () => {
  const root = project({ 'main.js': `export { default } from './a.frag';`, 'a.frag': fragment('tint') });
  const small = await withRollup(root);
  expect(existsSync(join(root, 'a.frag.d.ts'))).toBe(false);
  const readable = await withRollup(root, { declarations: true, minify: false });
  expect(readFileSync(join(root, 'a.frag.d.ts'), 'utf8')).toContain("tint: 'vec4';");
  const [minified, plain] = await Promise.all(
    [small, readable].map(async ({ code }) => (await evaluate(code)).default),
  );
  expect(minified.wgsl.fragment).not.toContain('\n');
  expect(plain.wgsl.fragment).toContain('\n');
});

test('the option target sets what a bare import gives and declares', async () => {
  const root = project({
    'main.js': `export { wgsl } from './a.frag'; export { default as own } from './a.frag?target=biprism';`,
    'a.frag': fragment('tint'),
  });
  const { wgsl, own } = await evaluate((await withRollup(root, { target: 'webgpu', declarations: true })).code);
  expect(wgsl).toContain('fn fragmentMain');
  expect(own.format).toBe(2);
  expect(readFileSync(join(root, 'a.frag.d.ts'), 'utf8')).toContain('export const wgsl: string;');
});
