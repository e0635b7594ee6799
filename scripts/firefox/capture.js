// Takes the place of @biprism/capture, so that the examples' tests run in Firefox as they are.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { watchPage } from '../../tools/capture/src/page.ts';
import { asPlaywright } from './as-playwright.js';
import { launchFirefox } from './launch.js';

export * from '../../tools/capture/src/index.ts';

/** Runs in the page. Firefox keeps both APIs' validation errors from the console that a driver hears. */
function logValidationErrors() {
  const { requestDevice } = globalThis.GPUAdapter?.prototype ?? {};
  if (requestDevice) {
    GPUAdapter.prototype.requestDevice = async function (request) {
      const device = await requestDevice.call(this, request);
      device.addEventListener('uncapturederror', ({ error }) => console.error(`WebGPU: ${error.message}`));
      return device;
    };
  }
  // Every frame ends with a blit.
  const { blitFramebuffer } = WebGL2RenderingContext.prototype;
  WebGL2RenderingContext.prototype.blitFramebuffer = function (...parameters) {
    blitFramebuffer.apply(this, parameters);
    const error = this.getError();
    if (error) console.error(`WebGL: error 0x${error.toString(16)}`);
  };
}

export async function launchBrowser() {
  const folder = mkdtempSync(join(tmpdir(), 'biprism-firefox-'));
  const browser = await launchFirefox({
    'browser.download.dir': folder,
    'browser.download.folderList': 2,
    'browser.download.alwaysOpenPanel': false,
  });
  async function open(url, { width = 800, height = 600, pixelRatio = 1 } = {}) {
    // A window each, as a tab in the background gets no frames.
    const tab = await browser.newPage({ type: 'window' });
    await tab.setViewport({ width, height, deviceScaleFactor: pixelRatio });
    await tab.evaluateOnNewDocument(logValidationErrors);
    const page = await watchPage(asPlaywright(tab, folder));
    await tab.goto(url);
    return page;
  }
  return { open, close: () => browser.close().finally(() => rmSync(folder, { recursive: true })) };
}
