// The compiler should write nothing that a browser refuses, so these translations are written here.
import { beforeAll, expect, test } from 'vitest';
import { translationFindings } from '../src/check/browser/findings.js';
import { compile, open } from '../src/check/browser/page.js';

const es = '#version 300 es\nprecision highp float;\n';
const sound = {
  wgsl: {
    vertex: '@vertex fn main(@location(1) a: vec4i) -> @builtin(position) vec4f { return vec4f(a); }',
    fragment: '@fragment fn main() -> @location(2) vec4u { return vec4u(1); }',
  },
  glsl: { vertex: `${es}void main() { gl_Position = vec4(0); }`, fragment: `${es}void main() {}` },
  reflection: {
    attributes: [{ name: 'a', location: 1, scalar: 'int', rows: 4, columns: 1 }],
    outputs: [{ name: 'id', location: 2, scalar: 'uint' }],
  },
};

async function findingsOf({ wgsl = {}, glsl = {} }) {
  const translation = { ...sound, wgsl: { ...sound.wgsl, ...wgsl }, glsl: { ...sound.glsl, ...glsl } };
  const stageFiles = { vertex: 'a.vert', fragment: 'a.frag' };
  return translationFindings({ kind: 'program', file: 'a.vert', stageFiles, translation }, await compile(translation));
}

beforeAll(async () => expect(await open()).toBeUndefined());

test('a sound translation passes', async () => {
  expect(await findingsOf({})).toEqual([]);
});

test.each([
  [
    { wgsl: { fragment: '\nconst a = absent;' } },
    'a.frag',
    /^WebGPU .* fragment stage: .*absent/,
    'line 2 of the WGSL',
  ],
  [
    { glsl: { vertex: `${es}int a = absent;` } },
    'a.vert',
    /^WebGL2 .* vertex stage: .*absent/,
    'line 3 of the GLSL ES',
  ],
  [
    { wgsl: { fragment: sound.wgsl.fragment.replace('()', '(@location(0) v: f32)') } },
    'a.frag',
    /^WebGPU .* program/,
    'wgsl',
  ],
  [
    { glsl: { fragment: `${es}in vec4 v; out vec4 c; void main() { c = v; }` } },
    'a.frag',
    /^WebGL2 .* program/,
    'glsl',
  ],
])("a refusal is an error on the user's file (%#)", async (fault, file, message, note) => {
  const findings = await findingsOf(fault);
  expect(findings).toMatchObject([{ file, severity: 'error', message: expect.stringMatching(message) }]);
  expect(findings[0].notes.join()).toContain(note);
});
