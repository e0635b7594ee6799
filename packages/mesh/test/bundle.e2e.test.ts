import { mkdirSync, mkdtempSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchBrowser, serve } from '@biprism/capture';
import { NodeIO } from '@gltf-transform/core';
import { KHRDracoMeshCompression } from '@gltf-transform/extensions';
import draco from 'draco3dgltf';
import { build, createLogger } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { objOf, square, squareDocument } from './samples.js';

const app = `
  import { measureModel } from '@biprism/mesh';
  import { loadModel } from '@biprism/mesh/load';
  globalThis.areaOf = async (url, repack) => {
    let model = await loadModel(url);
    if (repack) {
      const { packModel } = await import('@biprism/mesh/pack');
      model = await loadModel(new File([(await packModel(model, { lods: true })).glb], 'packed.glb'));
    }
    return measureModel(model).surfaceArea;
  };`;

test('a Vite app reads and packs in a browser, and downloads each reader and decoder only when it is needed', async () => {
  const root = mkdtempSync(join(tmpdir(), 'biprism-'));
  onTestFinished(() => rmSync(root, { recursive: true }));
  mkdirSync(join(root, 'public'));
  mkdirSync(join(root, 'node_modules/@biprism'), { recursive: true });
  symlinkSync(join(import.meta.dirname, '..'), join(root, 'node_modules/@biprism/mesh'), 'junction');
  const document = squareDocument();
  document.createExtension(KHRDracoMeshCompression).setRequired(true);
  const io = new NodeIO().registerExtensions([KHRDracoMeshCompression]);
  io.registerDependencies({ 'draco3d.encoder': await draco.createEncoderModule() });
  writeFileSync(join(root, 'public/draco.glb'), await io.writeBinary(document));
  writeFileSync(join(root, 'public/a.obj'), objOf(square));
  writeFileSync(join(root, 'index.html'), `<link rel="icon" href="data:,"><script type="module">${app}</script>`);
  const warnings: string[] = [];
  const customLogger = { ...createLogger('silent'), warn: (text: string) => warnings.push(text) };
  await build({ root, configFile: false, logLevel: 'warn', customLogger });
  expect(warnings).toEqual([]);

  const site = await serve(join(root, 'dist'));
  onTestFinished(() => site.close());
  const browser = await launchBrowser();
  onTestFinished(() => browser.close());
  const page = await browser.open(`${site.url}index.html`);
  const loaded = () =>
    ['obj', 'ply', 'gltf', 'draco'].filter((name) => page.requests.some((url) => url.includes(`/assets/${name}-`)));
  for (const [call, chunks] of [
    ['areaOf("a.obj")', ['obj']],
    ['areaOf("a.obj", true)', ['obj', 'gltf']],
    ['areaOf("draco.glb")', ['obj', 'gltf', 'draco']],
  ] as const) {
    expect(await page.playwright.evaluate(call)).toBeCloseTo(2, 3);
    expect(loaded()).toEqual(chunks);
  }
  expect(page.errors).toEqual([]);
});
