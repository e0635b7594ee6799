import { existsSync, readFileSync, symlinkSync } from 'node:fs';
import { expect, test } from 'vitest';
import { workspace } from './workspace.js';

// The apps are installed, built and drawn in tools/checks.
const url = 'git+https://example.com/biprism.git#v1';
const read = (path: string) => readFileSync(path, 'utf8');

test('from a git URL, the app imports the one package', () => {
  const { run, path, list } = workspace({});
  expect(run('init --from', url, 'My App').status).toBe(0);
  expect(JSON.parse(read(path('My App/package.json')))).toMatchObject({
    name: 'my-app',
    dependencies: { biprism: url },
  });
  expect(list('My App')).toEqual(expect.arrayContaining(['.gitignore', '.github/workflows/check.yml']));
  for (const name of list('My App')) expect(read(path(`My App/${name}`))).not.toContain('@biprism');
});

test.each(['src/main.ts', 'package.json'])('it writes nothing where %s exists', (name) => {
  const { run, path, list } = workspace({ [name]: '{}' });
  expect(run('init')).toMatchObject({ status: 2, stderr: expect.stringContaining(`overwrite ${name}`) });
  expect(list('.')).toEqual([name]);
  expect(read(path(name))).toBe('{}');
});

test('it does not replace a link to nothing', () => {
  const { run, path } = workspace({});
  symlinkSync('gone.html', path('index.html'));
  expect(run('init').status).toBe(2);
});

test('it adds to the manifest that installed it, and keeps every value, and the README', () => {
  const theirs = { name: 'mine', scripts: { build: 'make' }, dependencies: { biprism: url, vite: '7' } };
  const saved = `\uFEFF${JSON.stringify(theirs, null, '\t').replaceAll('\n', '\r\n')}`;
  const { run, path } = workspace({ 'package.json': saved, 'README.md': 'Mine' });
  expect(run('init --from', url)).toMatchObject({ status: 0, stderr: expect.stringContaining('"build" script stays') });
  const text = read(path('package.json'));
  expect(text).toContain('\r\n\t"name"');
  expect(JSON.parse(text)).toMatchObject({ ...theirs, scripts: { build: 'make', dev: 'vite' } });
  expect(Object.keys(JSON.parse(text).devDependencies)).toEqual(['typescript']);
  expect(read(path('README.md'))).toBe('Mine');
});

test('a failure part of the way leaves no file or folder', () => {
  const { run, path, list } = workspace({ src: 'a file where a folder must go' });
  expect(run('init')).toMatchObject({ status: 1, stderr: expect.stringContaining('Cannot write src') });
  expect(list('.')).toEqual(['src']);
  expect(existsSync(path('.github'))).toBe(false);
});

test('a source that is none is refused', () => {
  const { run, list } = workspace({});
  expect(run('init app --from nowhere')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('nowhere holds neither'),
  });
  expect(list('.')).toEqual([]);
});

test.each([
  ['biprism', 'biprism/device'],
  ['@biprism/device', '@biprism/device'],
])('with %s installed, declarations import from %s', (installed, entry) => {
  const shader = '#version 330\nout vec4 color;\nvoid main() { color = vec4(1); }';
  const { run, path } = workspace({ [`node_modules/${installed}/package.json`]: '{}', 'src/a.frag': shader });
  run('types src');
  run('build src -o out');
  for (const name of ['src/a.frag.d.ts', 'out/a.d.ts']) expect(read(path(name))).toContain(`from '${entry}'`);
});
