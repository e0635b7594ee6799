import { existsSync, readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fragment, vertex, workspace } from './workspace.js';

const warnedVertex = vertex.replace('\n', '\n#extension GL_FOO_bar : enable\n');
const mismatched = fragment('shade', 'in vec4 shade;');

test('reports every file, in JSON, whatever the others hold', () => {
  const { run } = workspace({
    'src/a.vert': vertex,
    'src/b.frag': fragment('absent'),
    'src/binary.frag': Uint8Array.from({ length: 256 }, (_, byte) => byte),
    'src/deep/C.FRAG': Buffer.from(`\ufeff${fragment().replaceAll('\n', '\r\n')}`, 'utf16le'),
    'src/library.glsl': '// Call this from main().\nfloat one() { return 1.0; }',
    'src/notes.txt': 'not a shader',
    'src/node_modules/x/broken.frag': '?',
  });
  const { status, stdout } = run('check src src/a.vert --format json');
  const { files, diagnostics } = JSON.parse(stdout);
  expect(status).toBe(1);
  expect(files).toEqual([
    { path: 'src/a.vert', ok: true },
    { path: 'src/b.frag', ok: false },
    { path: 'src/binary.frag', ok: false },
    { path: 'src/deep/C.FRAG', ok: true },
  ]);
  expect(diagnostics[0]).toMatchObject({ file: 'src/b.frag', line: 4, column: 23, severity: 'error' });
  expect(run('check src/**/*.{vert,FRAG}')).toMatchObject({
    status: 0,
    stdout: 'Checked 2 files: no problems.\n',
    stderr: '',
  });
});

test('wrong usage and arguments that match nothing exit 2, on stderr', () => {
  const { run } = workspace({ 'a.vert': vertex, 'docs/a.txt': '' });
  for (const line of [
    'frobnicate',
    'check',
    'check no.vert',
    'check docs',
    'check *.frag',
    'check a.vert --colour',
    'check a.vert --format xml',
    'check a.vert --shard 0/2',
    'check a.vert --stage hull',
    'check a.vert --max-warnings few',
    'check a.vert -D 1=2',
    'build a.vert',
    'build a.vert -o out --emit msl',
  ]) {
    expect(run(line), line).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining('error') });
  }
  expect(run('check no.vert a.vert')).toMatchObject({ status: 2, stdout: expect.stringContaining('Checked 1 file') });
  expect(run('check --help')).toMatchObject({ status: 0, stdout: expect.stringContaining('--shard') });
});

test('links files that share a stem, and #pragma link partners, unless --no-link', () => {
  const { run } = workspace({
    'a.vert': vertex,
    'a.frag': mismatched,
    'b.frag': fragment('shade', '#pragma link "a.vert"\nin vec4 shade;'),
  });
  expect(run('check a.vert a.frag')).toMatchObject({ status: 1, stdout: expect.stringContaining('error[link/') });
  expect(run('check b.frag').status).toBe(1);
  expect(run('check a.frag').status).toBe(0);
  expect(run('check . --no-link').status).toBe(0);
});

test('takes -I, -D, --stage and --max-warnings', () => {
  const { run } = workspace({
    'shader.txt': fragment('vec4(LEVEL * ON * half_())', '#include <half.glsl>'),
    'lib/half.glsl': 'float half_() { return 0.5; }',
    'warned.vert': warnedVertex,
  });
  expect(run('check shader.txt --stage frag -Ilib -D LEVEL=0.5 -DON').status).toBe(0);
  expect(run('check shader.txt --stage frag -Ilib -DON').status).toBe(1);
  expect(run('check warned.vert --max-warnings 1').status).toBe(0);
  expect(run('check warned.vert --max-warnings 0')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('warning['),
  });
});

test('escapes users’ text for GitHub and SARIF', () => {
  const { run } = workspace({ 'a,b %.frag': fragment('vec4(1.0)', '#error 100% [wrong](x)') });
  const { stdout } = run('check . --format github');
  expect(stdout).toMatch(/^::error file=a%2Cb %25\.frag,line=2,col=\d+,endColumn=\d+,title=[^:]+::.*100%25.*\n$/);

  const log = JSON.parse(run('check . --format sarif').stdout);
  const [{ results, tool }] = log.runs;
  expect(log.version).toBe('2.1.0');
  expect(tool.driver.rules[results[0].ruleIndex].id).toBe(results[0].ruleId);
  expect(results[0].message.text).toContain('\\[wrong\\](x)');
  expect(results[0].locations[0].physicalLocation).toMatchObject({
    artifactLocation: { uri: 'a%2Cb%20%25.frag' },
    region: { startLine: 2 },
  });
});

test('the cache is reused, and notices an include that changes or is shadowed, and a define', () => {
  const { run, write, path, list } = workspace({
    'src/a.frag': fragment('vec4(VALUE)', '#include "value.glsl"'),
    'lib/value.glsl': 'const float good = 1.0;',
  });
  const line = 'check src/a.frag -I lib -D VALUE=good';
  expect(run(`${line} --no-cache`).status).toBe(0);
  expect(existsSync(path('.cache'))).toBe(false);

  expect(run(line).status).toBe(0);
  const cache = `.cache/${list('.cache')[0]}`;
  const { ino } = statSync(path(cache));
  expect(run(line).status).toBe(0);
  expect(statSync(path(cache)).ino, 'a hit writes nothing').toBe(ino);
  expect(run(line.replace('good', 'bad')).status).toBe(1);

  write('lib/value.glsl', 'const float gold = 1.0;');
  const cold = run(line);
  expect(cold.status).toBe(1);
  expect(run(line)).toMatchObject({ status: 1, stdout: cold.stdout });
  write(cache, readFileSync(path(cache), 'utf8').replaceAll('"error"', '"warning"'));
  expect(run(line), 'a damaged cache is ignored').toMatchObject({ status: 1, stdout: cold.stdout });

  write('src/value.glsl', 'const float good = 1.0;');
  expect(run(line).status).toBe(0);
});

test('shards hold each file once, and keep programs together', () => {
  const { run } = workspace({
    'a.vert': vertex,
    'a.frag': mismatched,
    'b.vert.glsl': vertex,
    'b.frag.glsl': fragment(),
  });
  const shards = [1, 2, 3].map((index) => run(`check . --format json --shard ${index}/3`));
  expect(shards.map(({ status }) => status)).toEqual([1, 0, 0]);
  expect(shards.map(({ stdout }) => JSON.parse(stdout).files.map(({ path }: { path: string }) => path))).toEqual([
    ['a.frag', 'a.vert'],
    ['b.frag.glsl', 'b.vert.glsl'],
    [],
  ]);
});

test('--watch follows includes and new files', async () => {
  const { start, write } = workspace({ 'src/a.frag': fragment('vec4(1.0)', '#include "../b.glsl"'), 'b.glsl': '' });
  let output = '';
  start('check src --watch').stdout.on('data', (chunk) => (output += chunk));
  const sees = (text: string) => expect.poll(() => output, { timeout: 60_000 }).toContain(text);
  await sees('Checked 1 file: no problems');
  write('b.glsl', '#error edited');
  await sees('edited');
  write('src/c.vert', vertex);
  await sees('Checked 2 files');
});

test('a tree large enough for several threads reports each fault once, and caches what they read', () => {
  const numbers = Array.from({ length: 90 }, (_, index) => index + 10);
  const files = numbers.map((n) => [`s${n}.frag`, fragment(n % 9 === 0 ? 'absent' : 'TINT', '#include "tint.glsl"')]);
  const { run, write } = workspace({ ...Object.fromEntries(files), 'tint.glsl': '#define TINT vec4(1)' });
  const failing = () => JSON.parse(run('check . --format json').stdout).diagnostics.map(({ file }) => file);
  expect(failing()).toEqual(numbers.filter((n) => n % 9 === 0).map((n) => `s${n}.frag`));
  write('tint.glsl', '#define TINT unknown');
  expect(JSON.parse(run('check . --format json').stdout).files.filter(({ ok }) => ok)).toEqual([]);
});

test('WGSL files are validated, apart from the GLSL that shares their stem', () => {
  const wgsl = (value) => `@fragment\nfn main() -> @location(0) vec4f { return ${value}; }`;
  const { run } = workspace({ 'a.frag': fragment(), 'a.wgsl': wgsl('vec4f(1)'), 'b.WGSL': wgsl('absent') });
  const { files, diagnostics } = JSON.parse(run('check . --format json').stdout);
  expect(files.map(({ ok }) => ok)).toEqual([true, true, false]);
  expect(diagnostics).toMatchObject([{ file: 'b.WGSL', line: 2, column: 42 }]);
});
