// Run by `npm run test:git-install`. It installs the last commit, not the files on disk.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { readPng } from '@biprism/capture';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { publicPackages } from '../../../scripts/packages.js';
import { expectColor, expectStarterScene, expectWorkingApp, picturesAt } from './starter-app.js';
import { checkout, newUser } from './user.js';

const open = newUser();
const app = open('app');
const url = `git+${pathToFileURL(checkout)}`;
const command = (name: string, args: string) => app.run(`${join('node_modules', '.bin', name)} ${args}`);
const entries = publicPackages.flatMap((pkg) => pkg.entries.filter(({ code }) => code)).map(({ name }) => name);

beforeAll(async () => {
  await app.run('npm init --yes');
  await app.npm(`install "${url}"`);
  await command('biprism', 'init');
});

test('the app that init adds to the project works', async () => {
  expect(JSON.parse(app.read('package.json')).dependencies).toEqual({ biprism: url });
  await expectWorkingApp(app);
});

test('it works in the dev server too', async () => {
  const vite = await import(pathToFileURL(app.path('node_modules/vite/dist/node/index.js')).href);
  const server = await vite.createServer({ root: app.folder, server: { host: '127.0.0.1' }, logLevel: 'warn' });
  onTestFinished(() => server.close());
  await server.listen();
  (await picturesAt(server.resolvedUrls.local[0])).forEach(expectStarterScene);
});

test('an app in another folder gets the same URL', async () => {
  await command('biprism', 'init ../second');
  expect(JSON.parse(open('second').read('package.json')).dependencies).toEqual({ biprism: url });
});

test('each entry exports what its package does, with types', async () => {
  const namesFrom = async (folder: string, names: string[]) => {
    app.copy('users/import-all.js', `${folder}/import-all.mjs`);
    return Object.values<string[]>(JSON.parse(await app.run(`node ${folder}/import-all.mjs ${names.join(' ')}`)));
  };
  const unscoped = entries.map((name) => name.slice(1));
  const exported = await namesFrom('.', unscoped);
  expect(exported).toEqual(await namesFrom('node_modules/biprism', entries));

  // An untyped entry would be `any`, and the error that is expected would not come.
  const uses = unscoped.map(
    (name, index) =>
      `import * as m${index} from '${name}';\nm${index}.${exported[index][0]};\n// @ts-expect-error\nm${index}.absent;`,
  );
  app.write('entries.mts', uses.join('\n'));
  await command('tsc', '--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext entries.mts');
});

test('the command renders, and includes a chunk under either name', async () => {
  const main = 'out vec4 color;\nvoid main() { color = vec4(linearToSrgb(vec3(0.5)), 1); }';
  for (const scope of ['biprism', '@biprism']) {
    app.write('grey.frag', `#version 330\n#include "${scope}/scene/glsl/srgb.glsl"\n${main}`);
    await command('biprism', 'render grey.frag --size 2x2 --backend both -o grey.png');
    expectColor(await readPng(app.path('grey.webgpu.png')), 0, 0, Array(3).fill(1.055 * 0.5 ** (1 / 2.4) - 0.055));
  }
});
