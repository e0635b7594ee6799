import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { compareImages, type CapturePage } from '@biprism/capture';
import { expect, test } from 'vitest';
import { backends, dist, examples, useGallery } from './support.js';

const open = useGallery();
const asset = (name: string) => readFileSync(join(dist, 'assets', name), 'latin1');

/** The backends whose code a page has fetched, known by a call that only they make. */
function downloadedBackends({ requests }: CapturePage): string[] {
  const code = requests
    .filter((url) => url.endsWith('.js'))
    .map((url) => asset(basename(url)))
    .join();
  return backends.filter((name) => code.includes({ webgl2: 'drawElements', webgpu: 'createRenderPipeline' }[name]));
}

async function status(page: CapturePage, backend: string): Promise<string> {
  await page.playwright.waitForSelector(`canvas[data-ready][data-backend=${backend}], #failure:not([hidden])`);
  return page.playwright.innerText('#status');
}

test('the build holds no compiler and no WebAssembly', () => {
  const names = readdirSync(join(dist, 'assets'));
  expect(names.filter((name) => name.endsWith('.js')).length).toBeGreaterThan(examples.length);
  for (const name of names) {
    expect(name).toMatch(/\.(js|css|svg)$/);
    // AGFzbQ is WebAssembly's magic number in base64.
    expect(asset(name), name).not.toMatch(/WebAssembly|AGFzbQ|glslang|createCompiler/);
  }
});

test.each([...backends, 'auto'])(
  'with backend=%s a page downloads one backend, and only from its own folder',
  async (backend) => {
    const page = await open(`example=depth-test&backend=${backend}&time=0`);
    await page.waitUntilReady();
    expect(downloadedBackends(page)).toEqual([backend === 'auto' ? 'webgpu' : backend]);
    expect(page.requests.filter((url) => !/^(data:|http:\/\/127\.0\.0\.1:\d+\/some\/base\/)/.test(url))).toEqual([]);
  },
);

test('the switch and the list work by keyboard, and keep each other’s choice', async () => {
  const page = await open('time=0', { width: 900 });
  const choose = (name: string) => page.playwright.getByRole('link', { name, exact: true }).press('Enter');
  expect(await status(page, 'webgpu')).toBe('Running on WebGPU. WebGPU works here.');
  await choose('WebGL2');
  expect(await status(page, 'webgl2')).toBe('Running on WebGL2. WebGL2 was asked for.');
  await choose('Base vertex');
  await page.playwright.getByRole('heading', { name: 'Base vertex' }).waitFor();
  await status(page, 'webgl2');
  await choose('WebGPU');
  await status(page, 'webgpu');
  expect(await page.playwright.locator('[aria-current]').allInnerTexts()).toEqual(['Base vertex', 'WebGPU']);
  expect(page.errors).toEqual([]);
});

test('without WebGPU it says so and runs WebGL2, even when asked for WebGPU', async () => {
  const page = await open('backend=webgpu&time=0');
  await page.waitUntilReady();
  await page.playwright.addInitScript('delete Navigator.prototype.gpu');
  const before = page.requests.length;
  await page.playwright.reload();
  expect(await status(page, 'webgl2')).toBe('Running on WebGL2. WebGPU is unavailable: this browser lacks it.');
  expect(downloadedBackends({ ...page, requests: page.requests.slice(before) })).toEqual(['webgl2']);
  expect(page.errors).toEqual([]);
});

test('at phone width the picture is sharp and on the first screen, and it moves unless time is given', async () => {
  const page = await open('example=overlap&backend=webgl2', { width: 352, height: 560, pixelRatio: 2 });
  await page.waitUntilReady();
  const first = await page.readCanvas();
  expect([first.width, first.height]).toEqual([640, 400]);
  expect(await page.playwright.evaluate('document.documentElement.scrollWidth')).toBe(352);
  expect(
    await page.playwright.evaluate('document.querySelector("#switch").getBoundingClientRect().bottom'),
  ).toBeLessThan(560);
  await expect
    .poll(async () => compareImages(first, await page.readCanvas()).differing, { timeout: 60_000 })
    .toBeGreaterThan(500);
});

test.each([
  ['example=<b>x</b>', 'There is no example "<b>x</b>". Pick one from the list.'],
  ['backend=vulkan', 'There is no backend "vulkan". Pick one below.'],
  ['time=soon', 'The time must be a number of seconds, not "soon".'],
])('?%s is explained on the page', async (query, message) => {
  const page = await open(query);
  expect(await page.playwright.getByRole('alert').innerText()).toBe(message);
});
