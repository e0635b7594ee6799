// Takes the place of @biprism/capture, so that the examples' tests run in Firefox as they are.
import { watchPage } from '../../tools/capture/src/page.ts';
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

/** Gives Puppeteer's page the Playwright names that the tests use. */
function asPlaywright(page) {
  const on = page.on.bind(page);
  const wheel = page.mouse.wheel.bind(page.mouse);
  page.mouse.wheel = (deltaX, deltaY) => wheel({ deltaX, deltaY });
  const renamed = (message) => ({
    type: () => (message.type() === 'warn' ? 'warning' : message.type()),
    text: () => message.text(),
    location: () => message.location(),
  });
  return Object.assign(page, {
    addInitScript: (script, argument) => page.evaluateOnNewDocument(script, argument),
    on: (type, listener) => on(type, type === 'console' ? (message) => listener(renamed(message)) : listener),
    locator: (selector) => ({
      boundingBox: async () => (await page.waitForSelector(selector)).boundingBox(),
      click: () => page.click(selector),
      focus: () => page.focus(selector),
    }),
  });
}

export async function launchBrowser() {
  const browser = await launchFirefox();
  async function open(url, { width = 800, height = 600, pixelRatio = 1 } = {}) {
    // A window each, as a tab in the background gets no frames.
    const tab = await browser.newPage({ type: 'window' });
    await tab.setViewport({ width, height, deviceScaleFactor: pixelRatio });
    await tab.evaluateOnNewDocument(logValidationErrors);
    const page = await watchPage(asPlaywright(tab));
    await tab.goto(url);
    return page;
  }
  return { open, close: () => browser.close() };
}
