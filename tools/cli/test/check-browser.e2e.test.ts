import { chmodSync, readFileSync } from 'node:fs';
import { findBrowser } from '@biprism/capture';
import { expect, test } from 'vitest';
import { fragment, vertex, workspace } from './workspace.js';

// naga passes this, and every browser refuses it.
const nonUniform = `@group(0) @binding(0) var t: texture_2d<f32>;
@group(0) @binding(1) var s: sampler;
@fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
  /* é😀 */ if (uv.x > 0.5) { return textureSample(t, s, uv); }
  return vec4f(0);
}`;

const geometry = `#version 330
layout(triangles) in;
layout(points, max_vertices = 1) out;
in vec3 shade[];
void main() { gl_Position = gl_in[0].gl_Position + shade[1].x; EmitVertex(); }`;

const kernel = `#version 430
layout(local_size_x = 8) in;
buffer Values { float values[]; };
void main() { values[gl_GlobalInvocationID.x] = 1.0; }`;

test.skipIf(process.platform === 'win32')('one browser judges a whole run, and the cache keeps its verdicts', () => {
  const { run, path, env } = workspace({
    'lit.vert': vertex,
    'lit.frag': fragment('vec4(shade, 1.0)', 'in vec3 shade;'),
    'lone-a.vert': vertex,
    'lone-b.frag': fragment(),
    'lone-c.geom': geometry,
    'lone-d.comp': kernel,
    'library.frag': 'float twice(float x) { return x + x; }',
    'sample.wgsl': Buffer.from(`\uFEFF${nonUniform.replaceAll('\n', '\r\n')}`, 'utf16le'),
    launch: `#!/bin/sh\necho started >> "$(dirname "$0")/launches"\nexec "${findBrowser()}" "$@"\n`,
  });
  chmodSync(path('launch'), 0o755);
  env.BIPRISM_BROWSER = path('launch');
  expect(run('check .').status).toBe(0);

  const { status, stdout } = run('check . --browser --format json');
  const { files, diagnostics } = JSON.parse(stdout);
  expect(status).toBe(1);
  expect(files.filter(({ ok }) => !ok)).toEqual([{ path: 'sample.wgsl', ok: false }]);
  expect(diagnostics.filter(({ code }) => code.startsWith('browser/'))).toMatchObject([
    { file: 'library.frag', severity: 'warning', code: 'browser/unchecked' },
    { file: 'sample.wgsl', line: 4, column: 38, code: 'browser/wgsl', message: expect.stringContaining('uniform') },
  ]);

  expect(run('check . --browser --format github').stdout).toContain('::error file=sample.wgsl,line=4,col=38');
  expect(run('check .').status).toBe(0);
  expect(readFileSync(path('launches'), 'utf8')).toBe('started\n');
});

test('only --browser needs a browser', () => {
  const { run, path, env } = workspace({ 'a.frag': fragment() });
  env.BIPRISM_BROWSER = path('no-browser');
  expect(run('check a.frag').status).toBe(0);
  expect(run('check a.frag --browser')).toMatchObject({
    status: 1,
    stdout: '',
    stderr: expect.stringContaining('BIPRISM_BROWSER'),
  });
});
