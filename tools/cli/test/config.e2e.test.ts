import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fragment, vertex, workspace } from './workspace.js';

const config = `\ufeff{
  // Comments and trailing commas are fine.
  "files": ["src"],
  "includeDirectories": ["lib"],
  "defines": { "GAIN": 1.0 },
  "programs": {
    "water": {
      "files": ["src/common.vert", "src/water.frag"],
      "defines": { "SHADE": "vec3" },
      "variants": { "low": { "WAVES": 1 }, "high": { "WAVES": 8 } },
    },
  },
}`;
const sources = {
  'biprism.config.json': config,
  'lib/waves.glsl': 'uniform float waves[WAVES];',
  'src/common.vert': vertex,
  'src/water.frag': fragment('vec4(shade.xyz, waves[0])', '#include <waves.glsl>\nin SHADE shade;'),
  'src/sky.frag': '#version 300 es\nprecision highp float;\nout vec4 c;\nvoid main() { float g = GAIN; c = vec4(g); }',
};

test('checks every variant of a listed program, and names the one at fault', () => {
  const { run, write } = workspace(sources);
  expect(run('check')).toMatchObject({ status: 0, stdout: 'Checked 3 files: no problems.\n' });
  expect(run('check --no-link').status).toBe(0);
  expect(run('check src --no-config').status).toBe(1);
  expect(run('check src/water.frag -D SHADE=vec4').stdout).toMatch(/link\/type-mismatch[^]*in variants low, high/);
  const shards = [1, 2, 3].map((index) => run(`check -D SHADE=vec4 --shard ${index}/3`).status);
  expect(shards).toEqual([0, 0, 1]);

  write('biprism.config.json', config.replace('"WAVES": 8', '"WAVES": -8'));
  const { files, diagnostics } = JSON.parse(run('check --format json').stdout);
  expect(files.filter(({ ok }: { ok: boolean }) => !ok)).toEqual([{ path: 'src/water.frag', ok: false }]);
  expect(diagnostics).toMatchObject([{ file: 'lib/waves.glsl', notes: expect.arrayContaining(['in variant high']) }]);
});

test('builds each variant, with paths taken from the config’s folder', () => {
  const { run, list, path } = workspace(
    Object.fromEntries(Object.entries(sources).map(([name, text]) => [`app/${name}`, text])),
  );
  expect(run('build --config app/biprism.config.json -o out --emit json').status).toBe(0);
  expect(list('out').filter((name) => name.endsWith('.js'))).toEqual(['sky.js', 'water.high.js', 'water.low.js']);
  const { reflection } = JSON.parse(readFileSync(path('out/water.high.json'), 'utf8'));
  expect(reflection.blocks[0].members).toMatchObject([{ name: 'waves', arrayLength: 8 }]);
});

test.each([
  ['{\n "include": [] }', /:2:2: unknown key "include"\. The keys are .*includeDirectories/],
  ['{ "files": "src" }', /:1:12: expected a list/],
  ['{ "programs": { "a": ["no.vert"] } }', /there is no file no\.vert/],
  ['{ "variants": { "../a": {} } }', /cannot name a file/],
  ['{ "defines": { "A": 1, "A": 2 } }', /"A" is given twice/],
  ['', /:1:1: this is not valid JSON/],
])('refuses the config %j', (text, message) => {
  const { run } = workspace({ 'biprism.config.json': text, 'a.vert': vertex });
  expect(run('check a.vert')).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});

test('strict comes from the flag or the config, and is no cached result of a run without it', () => {
  const { run, write } = workspace({ 'a.frag': '#version 120\nvoid main() { gl_FragColor = vec4(3 % 2); }' });
  expect(run('check a.frag').status).toBe(0);
  expect(run('check a.frag --strict')).toMatchObject({ status: 1, stdout: expect.stringContaining('a.frag:2:37') });
  write('biprism.config.json', '{ "strict": true }');
  expect(run('check a.frag').status).toBe(1);
  expect(run('check a.frag --no-strict').status).toBe(0);
  write('biprism.config.json', '{ "strict": "yes" }');
  expect(run('check a.frag')).toMatchObject({ status: 2, stderr: expect.stringContaining('true or false') });
});
