import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser, pixelAt } from '@biprism/capture';
import biprism from '@biprism/rollup-plugin';
import { createServer } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { fragment, project } from './project.js';

const repository = join(import.meta.dirname, '../../..');
const patient = { timeout: 30_000, interval: 200 };

test.each(['webgl2', 'webgpu'])('an edit swaps the program of a running %s scene', async (backend) => {
  const root = project({
    'index.html': '<canvas width="8" height="8"></canvas><script type="module" src="main.js"></script>',
    'main.js': `
      import { createRenderer, Material, Scene } from '@biprism/scene';
      import { loadModelNode } from '@biprism/scene/model';
      import program from './a.frag?with=./common.vert';
      import triangle from './triangle.obj';
      const canvas = document.querySelector('canvas');
      const scene = new Scene();
      const material = new Material({ program, uniforms: { tint: [1, 0.2, 0, 1] } });
      scene.add((await loadModelNode(triangle, { material })).node);
      const renderer = await createRenderer({ canvas, backend: '${backend}' });
      renderer.start(() => renderer.render(scene));
      canvas.dataset.ready = Math.random();`,
    'triangle.obj': 'v -2 -2 0\nv 6 -2 0\nv -2 6 0\nf 1 2 3\n',
    'common.vert': '#version 330\nin vec4 position;\nvoid main() { gl_Position = position; }',
    'a.frag': fragment('shade(tint)', '#include "shade.glsl"'),
    'shade.glsl': 'vec4 shade(vec4 c) { return c; }',
  });
  symlinkSync(join(repository, 'node_modules'), join(root, 'node_modules'), 'junction');
  const server = await createServer({
    root,
    cacheDir: join(root, '.vite'),
    configFile: false,
    logLevel: 'silent',
    plugins: [biprism()],
    server: { host: '127.0.0.1', port: 0, fs: { allow: [root, repository] } },
  });
  onTestFinished(() => server.close());
  await server.listen();
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.open(server.resolvedUrls!.local[0]);
  await page.waitUntilReady();

  const color = async () => pixelAt(await page.readCanvas(), 4, 4).join();
  const pageLoad = () => page.playwright.locator('canvas').getAttribute('data-ready');
  const overlay = page.playwright.locator('vite-error-overlay');
  const editInclude = (body: string) => writeFileSync(join(root, 'shade.glsl'), `\nvec4 shade(vec4 c) { ${body} }`);
  await expect.poll(color, patient).toBe('255,51,0,255');
  const firstLoad = await pageLoad();

  editInclude('return absent;');
  expect(await overlay.locator('.file').textContent()).toContain('shade.glsl:2:');
  expect(await overlay.locator('.frame').textContent()).toContain('return absent;');
  expect(await color(), 'the last good program stays').toBe('255,51,0,255');

  editInclude('return c.bgra;');
  await expect.poll(color, patient).toBe('0,51,255,255');
  expect(await overlay.count()).toBe(0);
  writeFileSync(join(root, 'a.frag'), fragment('shade(tint.grba)', '#include "shade.glsl"'));
  await expect.poll(color, patient).toBe('0,255,51,255');
  expect(await pageLoad()).toBe(firstLoad);

  // The running code could not supply a new texture, so this reloads.
  writeFileSync(join(root, 'a.frag'), fragment('tint', 'uniform sampler2D map;'));
  await expect.poll(color, patient).toBe('255,51,0,255');
  expect(await pageLoad()).not.toBe(firstLoad);
});
