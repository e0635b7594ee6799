// A bundled app in a long session, in a worker, under a content security policy and on a bad network.
import { join } from 'node:path';
import { decodePng, encodePng, launchBrowser, pixelAt, serve } from '@biprism/capture';
import type { CaptureBrowser, CapturePage, Site } from '@biprism/capture';
import { readObj } from '@biprism/mesh/obj';
import { packModel } from '@biprism/mesh/pack';
import { packImage } from '@biprism/mesh/textures';
import type { CDPSession } from 'playwright';
import { build, type Rolldown } from 'vite';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import type { app } from './site/page.js';

const packages = join(import.meta.dirname, '../..');
const alias = [
  { find: /^@biprism\/([^/]+)$/, replacement: `${packages}/$1/src/index.ts` },
  { find: /^@biprism\/([^/]+)\/(.+)$/, replacement: `${packages}/$1/src/$2.ts` },
];
const [red, green, blue] = [0, 1, 2].map((channel) => [0, 0, 0, 255].with(channel, 255));
const floor = 'v -1 0 -1\nv -1 0 1\nv 1 0 1\nv 1 0 -1\nvt 0 0\nusemtl paint\nf 1/1 2/1 3/1 4/1\n';
const html = (policy?: string) =>
  `<!doctype html>${policy ? `<meta http-equiv="Content-Security-Policy" content="${policy}">` : ''}
  <script type="module" src="page.js"></script>`;
const strict = "default-src 'none'; connect-src 'self'; require-trusted-types-for 'script'; script-src 'self'";

let site: Site;
let browser: CaptureBrowser;
/** By the source file that starts each. */
let chunkOf: (source: string) => string;

beforeAll(async () => {
  const { output } = (await build({
    configFile: false,
    logLevel: 'error',
    resolve: { alias },
    worker: { format: 'es' },
    build: {
      write: false,
      rolldownOptions: { input: join(import.meta.dirname, 'site/page.ts'), output: { entryFileNames: 'page.js' } },
    },
  })) as Rolldown.RolldownOutput;
  chunkOf = (source) =>
    output.find((file) => file.type === 'chunk' && file.moduleIds.some((id) => id.endsWith(source)))!.fileName;
  const png = encodePng({ width: 1, height: 1, data: Uint8Array.from(red) });
  site = await serve({
    ...Object.fromEntries(output.map((file) => [file.fileName, file.type === 'chunk' ? file.code : file.source])),
    'index.html': html(),
    'strict.html': html(strict),
    'wasm.html': html(`${strict} 'wasm-unsafe-eval'`),
    'no-workers.html': html("worker-src 'none'"),
    'red.png': png,
    'red.ktx2': (await packImage({ name: 'red.png', data: png }, { format: 'ktx2' })).image.data,
    'floor.obj': `mtllib floor.mtl\n${floor}`,
    'floor.mtl': 'newmtl paint\nmap_Kd gone.png\n',
    'packed.glb': (await packModel(await readObj(floor))).glb,
  });
  browser = await launchBrowser();
});
afterAll(() => Promise.all([browser?.close(), site?.close()]));

type Remote = {
  [Name in keyof typeof app]: (
    ...parameters: Parameters<(typeof app)[Name]>
  ) => Promise<Awaited<ReturnType<(typeof app)[Name]>>>;
};

async function visit(path = ''): Promise<[CapturePage, Remote]> {
  const page = await browser.open(site.url + path, { width: 16, height: 16 });
  onTestFinished(() => page.close());
  const get = (_: object, name: string) => (parameter: unknown) =>
    page.playwright.evaluate(`app.${name}(${JSON.stringify(parameter) ?? ''})`);
  return [page, new Proxy({}, { get }) as Remote];
}

const onScreen = async (page: CapturePage) => pixelAt(decodePng(await page.playwright.screenshot()), 4, 4);

/** The size of the heap's objects, arrays and strings. Its total would count compiled code, which grows as it warms. */
async function dataBytes(tools: CDPSession): Promise<number> {
  let text = '';
  const append = ({ chunk }: { chunk: string }) => (text += chunk);
  tools.on('HeapProfiler.addHeapSnapshotChunk', append);
  await tools.send('HeapProfiler.takeHeapSnapshot');
  tools.off('HeapProfiler.addHeapSnapshotChunk', append);
  const { snapshot, nodes } = JSON.parse(text);
  const { node_fields: fields, node_types: types } = snapshot.meta;
  let bytes = 0;
  for (let at = 0; at < nodes.length; at += fields.length) {
    if (/^(object|closure|array|string)$/.test(types[0][nodes[at]])) bytes += nodes[at + fields.indexOf('self_size')];
  }
  return bytes;
}

describe.each([
  ['webgl2', 'webgpu'],
  ['webgpu', 'webgl2'],
] as const)('%s', (backend, other) => {
  test('1,000 scenes and 24 renderers leave no GPU object, listener or heap growth', async () => {
    const [page, app] = await visit();
    const tools = await page.playwright.context().newCDPSession(page.playwright);
    const measure = async () => {
      await tools.send('HeapProfiler.collectGarbage');
      const { jsEventListeners, nodes } = await tools.send('Memory.getDOMCounters');
      const objects = Object.entries(await app.objects());
      const alive = Object.fromEntries(objects.map(([kind, { alive }]) => [kind, alive]));
      const made = objects.reduce((sum, [, { made }]) => sum + made, 0);
      return { held: { ...alive, jsEventListeners, nodes }, made };
    };
    await app.open(backend);
    await app.useScenes(10);
    const before = await measure();
    const heap = await dataBytes(tools);
    expect(await app.useScenes(1000)).toEqual(red);
    const after = await measure();
    expect(after.made - before.made).toBeGreaterThan(4000);
    expect(after.held).toEqual(before.held);
    const growth = (await dataBytes(tools)) - heap;
    // Tables grow once to hold a burst of scenes, by about 20 kB. Any part of a scene, kept each time, would be more.
    expect(growth).toBeLessThan(40_000);

    // More than the 16 contexts that a browser allows.
    expect(await app.useRenderers(24)).toEqual({ undisturbed: true });
    await expect.poll(async () => (await measure()).held, { timeout: 30_000 }).toEqual(before.held);
    expect(await app.uncollected()).toBe(0);
    expect([...page.errors, ...page.warnings]).toEqual([]);
  });

  test('a worker draws on the page, recovers, loads a model and changes backend', async () => {
    const [page, app] = await visit();
    const expected = [green, blue];
    await page.playwright.exposeFunction('screenshot', async () => {
      await expect.poll(() => onScreen(page), { timeout: 30_000 }).toEqual(expected.shift());
    });
    expect(await app.inWorker(backend)).toEqual({ pixels: [green, green, blue], last: other });
    expect([expected, page.errors]).toEqual([[], []]);
  });

  test('a strict policy allows drawing, recovery, another backend, the overlay and plain models', async () => {
    const [page, app] = await visit('strict.html');
    expect(await app.open(backend)).toEqual([backend, green]);
    await app.reset();
    expect(await onScreen(page)).toEqual(green);
    await app.setBackend(other);
    const { pixel, warnings } = await app.load('floor.obj');
    expect([pixel, await onScreen(page)]).toEqual([blue, blue]);
    expect(warnings.join()).toContain('gone.png');
    expect(await app.overlay()).toEqual(['fixed', 'pre']);
    expect(page.errors).toEqual([expect.stringMatching(/404.*gone\.png/)]);
  });
});

test("a compressed model needs 'wasm-unsafe-eval', and says so", async () => {
  const [, refused] = await visit('strict.html');
  await refused.open('webgl2');
  await expect(refused.load('packed.glb')).rejects.toThrow(/packed\.glb.*meshopt.*Add 'wasm-unsafe-eval'/);
  const [page, allowed] = await visit('wasm.html');
  await allowed.open('webgl2');
  expect([(await allowed.load('packed.glb')).pixel, page.errors]).toEqual([blue, []]);
});

test('the transcoder downloads with the first KTX2 file, and runs in the page if it may not have a worker', async () => {
  const [, refused] = await visit('strict.html');
  await refused.open('webgl2');
  await expect(refused.texture('red.ktx2')).rejects.toThrow(/red\.ktx2.*must allow script-src 'wasm-unsafe-eval'/);
  for (const path of ['wasm.html', 'no-workers.html']) {
    const [page, app] = await visit(path);
    const hasTranscoder = () => page.requests.some((url) => url.endsWith(chunkOf('basis-files.ts')));
    await app.open('webgl2');
    expect([await app.texture('red.png'), hasTranscoder()]).toEqual([red, false]);
    expect([await app.texture('red.ktx2'), hasTranscoder()]).toEqual([red, true]);
  }
});

test('what does not download is named, and the picture stays', async () => {
  const [page, app] = await visit();
  const block = (source: string) => page.playwright.route(site.url + chunkOf(source), (route) => route.abort());
  await Promise.all(['webgpu/src/index.ts', 'meshopt_decoder.mjs', 'mesh/src/obj.ts'].map(block));
  await expect(app.open('webgpu')).rejects.toThrow(/its code did not load \(.*\.js\)\. Check the network/);
  expect(await app.open('auto')).toEqual(['webgl2', green]);
  await expect(app.setBackend('webgpu')).rejects.toThrow('its code did not load');
  await expect(app.load('gone.glb')).rejects.toThrow('gone.glb: the server has no such file (404).');
  await expect(app.load('packed.glb')).rejects.toThrow(/packed\.glb.*meshopt decoder, which did not load/);
  await expect(app.load('floor.obj')).rejects.toThrow(chunkOf('mesh/src/obj.ts'));
  expect(await app.state()).toEqual({ backend: 'webgl2', reason: expect.stringContaining('not load'), pixel: green });
});
