import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import { serve } from '@biprism/capture';
import { canvasSize } from './page/setting.js';

const modules = join(import.meta.dirname, '../../../node_modules');
const packages = ['device', 'webgl2', 'webgpu', 'math', 'mesh', 'scene'].map((name) => `@biprism/${name}`);

function entriesOf(name) {
  const { exports } = JSON.parse(readFileSync(join(modules, name, 'package.json'), 'utf8'));
  return Object.entries(exports).map(([path, file]) => [
    posix.join(name, path),
    `./${posix.join(name, file.default ?? file)}`,
  ]);
}

const imports = {
  ...Object.fromEntries(packages.flatMap(entriesOf)),
  'gl-matrix': './gl-matrix/esm/index.js',
  three: './three/build/three.module.js',
  'three/webgpu': './three/build/three.webgpu.js',
  'three/addons/': './three/examples/jsm/',
  playcanvas: './playcanvas/build/playcanvas.min.mjs',
};

export const canvasHtml = `<canvas width="${canvasSize}" height="${canvasSize}" style="width: ${canvasSize}px; height: ${canvasSize}px"></canvas>`;

const html = `<!doctype html>
<link rel="icon" href="data:,">
<script type="importmap">${JSON.stringify({ imports })}</script>
${canvasHtml}
<script type="module" src="page/main.js"></script>`;

/** Every contender runs from its own release build. */
export function serveContenders() {
  const folders = [...packages, 'gl-matrix', 'three', 'playcanvas', 'babylonjs'];
  return serve({
    'index.html': '',
    page: { folder: join(import.meta.dirname, 'page') },
    ...Object.fromEntries(folders.map((name) => [name, { folder: join(modules, name) }])),
  });
}

/** A page that can import any contender. */
export async function openPage(browser, site) {
  const page = await browser.open(site.url);
  // Isolation gives the page a clock of microseconds, rather than of tenths of a millisecond.
  const headers = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };
  await page.playwright.route('**/bench.html', (route) =>
    route.fulfill({ headers, contentType: 'text/html', body: html }),
  );
  await page.playwright.goto(`${site.url}bench.html`);
  return page;
}

export async function openContender(browser, site, options) {
  const page = await openPage(browser, site);
  await page.playwright.evaluate((given) => window.bench.open(given), options);
  return page;
}
