import { launchBrowser, pixelAt, serve, type CaptureBrowser, type Site } from '@biprism/capture';
import { afterAll, beforeAll, expect, test } from 'vitest';

const html = (script: string) => `<canvas width="4" height="2"></canvas><script type="module">
  const canvas = document.querySelector('canvas');
  ${script}
  // The frame has been shown by the time it is read.
  requestAnimationFrame(() => requestAnimationFrame(() => (canvas.dataset.ready = '')));
</script>`;

const webgl2 = `const gl = canvas.getContext('webgl2');`;
const webgpu = `const device = await (await navigator.gpu.requestAdapter()).requestDevice();`;

let browser: CaptureBrowser;
let site: Site;
beforeAll(async () => {
  browser = await launchBrowser();
  site = await serve({
    'webgl2.html': html(`${webgl2}
      gl.clearColor(1, 0.2, 0, 1);
      gl.clear(gl.COLOR_BUFFER_BIT);
      gl.enable(gl.SCISSOR_TEST);
      gl.scissor(0, 0, 4, 1);
      gl.clearColor(0, 0, 1, 1);
      gl.clear(gl.COLOR_BUFFER_BIT);`),
    'webgpu.html': html(`${webgpu}
      const context = canvas.getContext('webgpu');
      context.configure({ device, format: navigator.gpu.getPreferredCanvasFormat() });
      const encoder = device.createCommandEncoder();
      const view = context.getCurrentTexture().createView();
      encoder.beginRenderPass({
        colorAttachments: [{ view, clearValue: [1, 0.2, 0, 1], loadOp: 'clear', storeOp: 'store' }],
      }).end();
      device.queue.submit([encoder.finish()]);`),
    'faults.html': html(`${webgl2} ${webgpu}
      console.error('an error');
      console.warn('a warning');
      console.log('chatter');
      await fetch('missing.bin');
      gl.enable(1);
      gl.getError();
      device.createBuffer({ size: 4, usage: 0 });
      await device.queue.onSubmittedWorkDone();`),
    'throws.html': html(`throw new Error('no such mesh');`),
    'idle.html': '<p>Nothing here.</p>',
  });
});
afterAll(() => Promise.all([browser?.close(), site?.close()]));

test.each([
  ['webgl2', [0, 0, 255, 255]],
  ['webgpu', [255, 51, 0, 255]],
])('reads a %s canvas, top row first', async (backend, bottom) => {
  const page = await browser.open(`${site.url}${backend}.html`);
  await page.waitUntilReady();
  const image = await page.readCanvas();
  expect([image.width, image.height]).toEqual([4, 2]);
  expect(pixelAt(image, 3, 0)).toEqual([255, 51, 0, 255]);
  expect(pixelAt(image, 3, 1)).toEqual(bottom);
  expect([...page.errors, ...page.warnings]).toEqual([]);
});

test('collects console errors, failed downloads and both APIs’ validation errors', async () => {
  const page = await browser.open(`${site.url}faults.html`);
  await page.waitUntilReady();
  await expect.poll(() => page.errors.length, { timeout: 30_000 }).toBe(4);
  for (const part of ['an error', 'missing.bin', 'INVALID_ENUM', 'CreateBuffer']) {
    expect(page.errors.join('\n')).toContain(part);
  }
  expect(page.warnings).toEqual(['a warning']);
  expect(page.requests).toContain(`${site.url}missing.bin`);
});

test('says why a page never became ready', async () => {
  await expect((await browser.open(`${site.url}throws.html`)).waitUntilReady()).rejects.toThrow('no such mesh');
  const idle = await browser.open(`${site.url}idle.html`);
  await expect(idle.waitUntilReady({ timeout: 50 })).rejects.toThrow('has no canvas[data-ready]');
  await expect(idle.readCanvas()).rejects.toThrow('No canvas');
  await expect(browser.open(`${site.url}absent.html`)).rejects.toThrow('absent.html');
});
