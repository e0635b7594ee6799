import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readPng } from '@biprism/capture';
import { beforeAll, expect, test, vi } from 'vitest';
import { publicPackages } from '../../../scripts/packages.js';
import { packTarballs, tarballName } from '../../../scripts/tarballs.js';
import { expectColor, expectWorkingApp, picturesOf } from './starter-app.js';
import { checkout, newUser, type Project } from './user.js';

// The tests run together, and each may wait for downloads.
vi.setConfig({ testTimeout: 300_000 });

const open = newUser();
const tarballs = open('tarballs');
const tarball = (shortName: string) => `"${tarballs.path(tarballName(`@biprism/${shortName}`))}"`;
const rootTools = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8')).devDependencies;

beforeAll(() => void packTarballs(tarballs.folder));

/** Installs in an empty folder, and checks what holds for each of our packages that this brings. */
async function install(name: string, specs: string, expected: string[]): Promise<Project> {
  const project = open(name);
  await project.npm(`install ${specs}`);
  const copies = Object.keys(JSON.parse(project.read('package-lock.json')).packages).filter((path) =>
    /@biprism\/[^/]+$/.test(path),
  );
  expect(copies).toEqual(expected.map((shortName) => `node_modules/@biprism/${shortName}`));
  for (const copy of copies) {
    expect(project.read(`${copy}/README.md`)).toContain(`# ${copy.replace('node_modules/', '')}`);
    expect(project.read(`${copy}/LICENSE`)).toBe(readFileSync(join(checkout, 'LICENSE'), 'utf8'));
  }

  const entries = publicPackages.filter(({ shortName }) => expected.includes(shortName)).flatMap((pkg) => pkg.entries);
  const names = entries.filter(({ code }) => code).map((entry) => entry.name);
  project.copy('users/import-all.js', 'import-all.mjs');
  // Anything that an import prints would spoil the JSON.
  expect(Object.keys(JSON.parse(await project.run(`node import-all.mjs ${names.join(' ')}`)))).toEqual(names);
  return project;
}

async function resultOf(project: Project, script: string) {
  project.copy(`users/${script}.js`, 'main.mjs');
  return JSON.parse(await project.run('node main.mjs'));
}

test.concurrent(
  'the command works alone, and the Vite app that it starts installs from the same tarballs',
  async () => {
    const project = await install('cli', tarball('cli'), [
      'capture',
      'cli',
      'device',
      'math',
      'mesh',
      'scene',
      'shader',
      'webgl2',
      'webgpu',
    ]);
    project.write('a.frag', '#version 330\nout vec4 color;\nvoid main() { color = vec4(1, 0.6, 0.2, 1); }');
    project.copy('formats/flag.obj', 'flag.obj');
    const biprism = (args: string) => project.run(`${join('node_modules', '.bin', 'biprism')} ${args}`);
    await biprism('check a.frag');
    await biprism('pack flag.obj -o flag.glb');
    expect(existsSync(project.path('flag.glb'))).toBe(true);
    expect(project.read('package-lock.json')).not.toMatch(/node_modules\/(sharp|ktx2-encoder)/);
    project.write('flag.obj', `mtllib a.mtl\nusemtl a\n${project.read('flag.obj')}`);
    project.write('a.mtl', 'newmtl a\nmap_Kd a.webgpu.png');
    await biprism('render a.frag --size 4x4 --backend both -o a.png');
    expectColor(await readPng(project.path('a.webgpu.png')), 1, 1, [1, 0.6, 0.2]);
    await expect(biprism('pack flag.obj -o flag.glb --textures ktx2')).rejects.toThrow('npm install --save-dev sharp');

    await biprism('init ../vite');
    const app = open('vite');
    expect(JSON.parse(app.read('package.json')).dependencies['@biprism/scene']).toBe(
      `file:../tarballs/${tarballName('@biprism/scene')}`,
    );
    await expectWorkingApp(app);
    await app.npm('ci');
    expect(readdirSync(app.path('node_modules/@biprism'))).toContain('webgpu');
  },
);

test.concurrent('the scene draws an imported mesh with an imported shader in a plain Rollup app', async () => {
  const tools = ['rollup', '@rollup/plugin-node-resolve'].map((name) => `"${name}@${rootTools[name]}"`).join(' ');
  const expected = ['device', 'math', 'mesh', 'rollup-plugin', 'scene', 'shader', 'webgl2', 'webgpu'];
  const project = await install('rollup', `${tarball('scene')} ${tarball('rollup-plugin')} ${tools}`, expected);
  project.copy('users/rollup');
  project.copy('formats/flag.obj', 'flag.obj');
  expect(await project.run(`${join('node_modules', '.bin', 'rollup')} -c`)).not.toMatch(/\(!\)/);
  for (const picture of await picturesOf(project.path('site'))) {
    expectColor(picture, 1, 6, Array(3).fill(1.055 * 0.5 ** (1 / 2.4) - 0.055));
    expectColor(picture, 6, 1, [0, 0, 1]);
  }
});

test.concurrent('an app that is started from the checkout links to it', async () => {
  const app = open('linked');
  await app.run(`node "${join(checkout, 'tools/cli/bin/biprism.js')}" init`);
  await expectWorkingApp(app);
  expect(existsSync(app.path('node_modules/@biprism/scene/src'))).toBe(true);
});

test.concurrent.each(['webgl2', 'webgpu'])('the device draws with only %s, and no bundler', async (backend) => {
  const project = await install(backend, tarball(backend), ['device', backend]);
  project.copy('users/device');
  project.copy('formats/1/tinted.js', 'tinted.js');
  const [picture] = await picturesOf(project.folder, [backend]);
  expectColor(picture, 0, 3, [1, 0.6, 0.2]);
  expectColor(picture, 3, 0, [0, 0, 1]);
});

test.concurrent('math works alone', async () => {
  expect(await resultOf(await install('math', tarball('math'), ['math']), 'math')).toEqual([true, false]);
});

test.concurrent('mesh works alone', async () => {
  const project = await install('mesh', tarball('mesh'), ['mesh']);
  project.copy('formats/flag.obj', 'flag.obj');
  expect(await resultOf(project, 'mesh')).toMatchObject({ triangles: 2, surfaceArea: expect.closeTo(2, 2) });
});

test.concurrent('shader works alone', async () => {
  const project = await install('shader', tarball('shader'), ['device', 'shader']);
  project.copy('formats/tinted.glsl', 'tinted.glsl');
  const { wgsl, glsl, reflection } = await resultOf(project, 'shader');
  expect(wgsl.fragment).toContain('@fragment');
  expect(glsl.vertex).toMatch(/^#version 300 es/);
  expect(reflection.samplers).toMatchObject([{ name: 'map' }]);
});
