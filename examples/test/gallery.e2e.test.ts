import { compareImages, decodePng, pixelAt } from '@biprism/capture';
import { describe, expect, test } from 'vitest';
import { about, at } from './ideas/support.js';
import { amber, canvasBackends, choose, downloaded, pageWidth, patiently, strayRequests, text } from './pages.js';
import { examples, useGallery } from './support.js';

const gallery = useGallery();

test('the index shows every example with its thumbnail, in light and dark, and leads into the course', async () => {
  const page = await gallery.visit('backend=webgl2');
  const cards = page.playwright.locator('.cards a');
  await cards.first().waitFor();
  expect(await cards.allTextContents()).toEqual(examples.map(({ title }, index) => `${index + 1}${title}`));
  const widths = await page.playwright
    .locator('.cards img')
    .evaluateAll((images: HTMLImageElement[]) =>
      Promise.all(images.map((image) => ((image.loading = 'eager'), image.decode().then(() => image.naturalWidth)))),
    );
  expect(widths).toEqual(examples.map(() => 640));
  expect([await pageWidth(page), downloaded(page)]).toEqual([352, []]);
  for (const [colorScheme, level] of [
    ['light', 250],
    ['dark', 15],
  ] as const) {
    await page.playwright.emulateMedia({ colorScheme });
    expect(pixelAt(decodePng(await page.playwright.screenshot()), 2, 2).slice(0, 3)).toEqual(
      about([level, level, level], 8),
    );
  }

  await cards.first().press('Enter');
  await text(page, '#status').toBe('Running on WebGL2. WebGL2 was asked for.');
  await choose(page, `Next: ${examples[1].title}`);
  await page.playwright.waitForURL(`${gallery.url}index.html?example=${examples[1].id}&backend=webgl2`);
  await choose(page, `Previous: ${examples[0].title}`);
  await text(page, 'h1').toBe(examples[0].title);
  expect([page.errors, strayRequests(page)]).toEqual([[], []]);
});

describe('the switch', () => {
  test('downloads one backend at first, changes by keyboard, and shows where two pictures differ', async () => {
    const page = await gallery.open('example=triangle&time=0', { height: 400 });
    await text(page, '#status').toBe('Running on WebGPU. WebGPU works here.');
    expect([downloaded(page), await canvasBackends(page)]).toEqual([['webgpu'], ['webgpu']]);

    await choose(page, 'WebGL2');
    await text(page, '#status').toBe('Running on WebGL2. WebGL2 was asked for.');
    expect(await canvasBackends(page)).toEqual(['webgl2']);
    expect(at(await page.readCanvas(), 0, 0)).toEqual(amber);

    await choose(page, 'Side by side');
    await text(page, '#verdict').toMatch(/^(Every|No) pixel/);
    expect(await canvasBackends(page)).toEqual(['webgl2', 'webgpu', 'none']);
    expect(await page.playwright.innerText('[aria-current]')).toBe('Side by side');
    expect(page.playwright.url()).toContain('backend=both');

    // A driver that drops its draws. The triangle covers 0.7 of clip space's 4, and its edges a little more.
    await page.playwright.evaluate(() => {
      const drop = () => undefined;
      Object.assign(WebGL2RenderingContext.prototype, { drawArrays: drop, drawArraysInstanced: drop });
    });
    await text(page, '#verdict').toMatch(/pixels are off by more than 8\/255/);
    const [differing, all] = (await page.playwright.innerText('#verdict')).replaceAll(',', '').match(/\d+/g)!;
    expect(+differing / +all).toSatisfy((share: number) => share > 0.17 && share < 0.19);
    const difference = await page.readCanvas('.difference canvas');
    expect([at(difference, 0.4, -0.6), at(difference, 0.4, 0.6)]).toEqual([[255, 92, 117], about([6, 6, 6], 1)]);
    expect([page.errors, strayRequests(page)]).toEqual([[], []]);
  });

  test.each(['webgpu', 'both'])('without WebGPU, backend=%s says so and runs WebGL2', async (backend) => {
    const script = () => void Reflect.deleteProperty(Navigator.prototype, 'gpu');
    const page = await gallery.open(`example=triangle&backend=${backend}&time=0`, { script, height: 400 });
    await text(page, '#status').toBe('Running on WebGL2. WebGPU is unavailable: this browser lacks it.');
    expect([downloaded(page), await canvasBackends(page), page.errors]).toEqual([['webgl2'], ['webgl2'], []]);
    expect(at(await page.readCanvas(), 0, 0)).toEqual(amber);
  });

  test('a lost GPU is reported, and so is its return', async () => {
    const page = await gallery.open('example=triangle&backend=webgl2&time=0');
    const extension = await page.playwright.evaluateHandle(() =>
      document.querySelector('canvas')!.getContext('webgl2')!.getExtension('WEBGL_lose_context')!,
    );
    const notice = await extension.evaluate(async (gpu) => {
      const status = document.querySelector('#status')!;
      gpu.loseContext();
      await new Promise((resolve) => new MutationObserver(resolve).observe(status, { childList: true }));
      setTimeout(() => gpu.restoreContext());
      return status.textContent;
    });
    expect(notice).toMatch(/^The GPU was lost\. Recovering…/);
    await text(page, '#status').toMatch(/^Running on \w+\. It has recovered/);
    await expect.poll(async () => at(await page.readCanvas(), 0, 0), patiently).toEqual(amber);
  });
});

test('on a phone the picture is sharp and moves, until it is paused; controls and time go into the address', async () => {
  const page = await gallery.open('example=motion&backend=webgl2&set.Waves=4&set.Spacing=wide', { pixelRatio: 2 });
  const first = await page.readCanvas();
  expect([first.width, first.height, await pageWidth(page)]).toEqual([640, 400, 352]);
  expect((await page.playwright.locator('#pause').boundingBox())!.y).toBeLessThan(500);
  await text(page, '#panel-problem').toMatch(/^The address sets "Spacing" to "wide", but it takes a number from 0 to/);
  const changeSince = (image: typeof first) =>
    expect.poll(async () => compareImages(image, await page.readCanvas()).differing, patiently);
  await changeSince(first).toBeGreaterThan(500);

  await page.playwright.getByRole('button', { name: 'Pause' }).press('Enter');
  await page.playwright.getByRole('slider', { name: 'Waves' }).press('ArrowLeft');
  expect(page.playwright.url()).toMatch(/set\.Waves=3&.*time=\d/);
  await page.playwright.getByRole('button', { name: 'Profiler' }).press('Space');
  // Forty darts of two triangles each.
  await text(page, '.overlay').toMatch(/triangles +80\n/);
  const paused = await page.readCanvas();

  await page.playwright.reload();
  await page.waitUntilReady();
  expect(compareImages(paused, await page.readCanvas()).maxDifference).toBe(0);
  await page.playwright.getByRole('button', { name: 'Play' }).press('Enter');
  await changeSince(paused).toBeGreaterThan(500);
  expect(page.errors).toEqual([]);
});

test('the keys in the legend move two pictures alike, but not while typing', async () => {
  const page = await gallery.open('example=world&backend=both');
  const { keyboard } = page.playwright;
  await text(page, '#legend').toMatch(/W A S D\s+Move the target/);
  const target = () => page.playwright.innerText('output[name=Target]');
  const start = await target();
  const [x, y, z] = start.split(', ').map(Number);

  const hold = async (key: string, until: () => Promise<unknown>) => {
    await keyboard.down(key);
    await until();
    await keyboard.up(key);
    await frames();
  };
  const frames = () =>
    page.playwright.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  await page.playwright.focus('#time');
  await hold('w', frames);
  expect(await target()).toBe(start);

  await page.playwright.focus('#pause');
  await hold('e', () => expect.poll(target, patiently).not.toBe(start));
  // Had the two gone different ways, the readout would name each.
  expect((await target()).split(', ').map(Number)).toEqual([x, expect.toSatisfy((now: number) => now > y), z]);
  await text(page, '#verdict').toMatch(/pixel/);
  const pictures = await Promise.all(['webgl2', 'webgpu'].map((name) => page.readCanvas(`[data-backend=${name}]`)));
  expect(compareImages(pictures[0], pictures[1]).share).toBeLessThan(0.01);
  expect(page.errors).toEqual([]);
});

test('a dropped file is shown and outlives a switch, a bad one is explained, and two pictures save one file', async () => {
  const page = await gallery.open('example=your-own&backend=webgl2&time=2');
  async function drop(name: string, content: string): Promise<void> {
    const dataTransfer = await page.playwright.evaluateHandle(
      ([fileName, bytes]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([bytes], fileName));
        return transfer;
      },
      [name, content],
    );
    await page.playwright.dispatchEvent('h1', 'dragover', { dataTransfer });
    expect(await page.playwright.getAttribute('body', 'class')).toBe('dropping');
    await page.playwright.dispatchEvent('h1', 'drop', { dataTransfer });
  }
  const before = await page.readCanvas();
  await drop('<b>tile.obj', 'v -1 -1 0\nv 1 -1 0\nv 1 1 0\nv -1 1 0\nf 1 2 3 4\n');
  await text(page, 'output[name=Model]').toMatch(/^<b>tile\.obj: 2 triangles/);
  await expect
    .poll(async () => compareImages(before, await page.readCanvas()).differing, patiently)
    .toBeGreaterThan(5000);
  const tile = at(await page.readCanvas(), 0, 0);

  await drop('broken.glb', 'glTF, but no more');
  await text(page, '#panel-problem').toContain('broken.glb');
  await choose(page, 'Side by side');
  await text(page, '#verdict').toMatch(/pixel/);
  expect(at(await page.readCanvas('[data-backend=webgpu]'), 0, 0)).toEqual(about(tile, 3));

  const saved: string[] = [];
  page.playwright.on('download', (download) => saved.push(download.suggestedFilename()));
  await page.playwright.getByRole('button', { name: 'Download packed' }).press('Enter');
  await page.playwright.locator('button[aria-busy]').waitFor({ state: 'detached' });
  await expect.poll(() => saved, patiently).not.toEqual([]);
  expect([saved, page.errors]).toEqual([[expect.stringMatching(/tile\.packed\.glb$/)], []]);
});

test('a wrong address is explained on the page', async () => {
  const page = await gallery.visit('');
  for (const [query, message] of [
    ['example=<b>x</b>', 'There is no example "<b>x</b>". Pick one from the list.'],
    ['example=triangle&backend=vulkan', 'There is no backend "vulkan". Pick one below.'],
    ['example=triangle&time=soon', 'The time must be a number of seconds, not "soon".'],
  ]) {
    await page.playwright.goto(`${gallery.url}index.html?${query}`);
    expect(await page.playwright.getByRole('alert').innerText()).toBe(message);
  }
});
