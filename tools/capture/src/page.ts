import type { Page } from 'playwright-core';
import type { RgbaImage } from './image.js';
import { decodePng } from './png.js';

/** An open page. */
export interface CapturePage {
  /** For keys, clicks, `evaluate` and screenshots. */
  readonly playwright: Page;
  /** Uncaught errors, failed downloads, console errors, and WebGL and WebGPU validation messages, so far. */
  readonly errors: readonly string[];
  /** The other console warnings so far. */
  readonly warnings: readonly string[];
  /** The URL of each request so far. */
  readonly requests: readonly string[];
  /** Waits for `canvas[data-ready]`, by default for 60 s. Rejects at once, with `errors`, if the page throws. */
  waitUntilReady(options?: { readonly timeout?: number }): Promise<void>;
  /** The pixels of the first canvas that matches, at its own size. Default: the one that is ready, else the first. */
  readCanvas(selector?: string): Promise<RgbaImage>;
  close(): Promise<void>;
}

const readySelector = 'canvas[data-ready]';

// Chromium logs both APIs' validation errors as warnings. Dawn's name the object or the call.
const validationMessage = /\bGL_(INVALID|OUT_OF)|^WebGL: |Error while parsing WGSL|\[Invalid \w+|^\s*- While /m;
// Reading pixels back makes the driver remark on the stall.
const driverRemark = /GL Driver Message \(OpenGL, Performance/;

/** Runs in the page. A WebGL canvas otherwise reads as blank once it has been shown. */
function preserveDrawingBuffers(): void {
  const prototype: { getContext(type: string, options?: object): unknown } = HTMLCanvasElement.prototype;
  const { getContext } = prototype;
  prototype.getContext = function (type, options) {
    return getContext.call(this, type, type.includes('webgl') ? { ...options, preserveDrawingBuffer: true } : options);
  };
}

/** Runs in the page. */
function canvasUrl(selectors: string[]): string | undefined {
  const canvas = selectors.map((selector) => document.querySelector(selector)).find(Boolean);
  return canvas instanceof HTMLCanvasElement ? canvas.toDataURL('image/png') : undefined;
}

async function readCanvas(page: Page, selector?: string): Promise<RgbaImage> {
  const url = await page.evaluate(canvasUrl, selector ? [selector] : [readySelector, 'canvas']);
  if (!url) throw new Error(`No canvas in ${page.url()} matches "${selector ?? 'canvas'}".`);
  const base64 = url.split(',')[1];
  if (!base64) throw new Error(`The canvas in ${page.url()} has no pixels: its width or height is 0.`);
  return decodePng(Buffer.from(base64, 'base64'));
}

/** Starts to record a page that has not navigated yet. */
export async function watchPage(page: Page): Promise<CapturePage> {
  const errors: string[] = [];
  const warnings: string[] = [];
  const requests: string[] = [];
  const failure = new Promise<string>((resolve) => {
    const fail = (message: string): void => {
      errors.push(message);
      resolve('failed before its canvas was ready');
    };
    page.on('pageerror', (error) => fail(error.stack?.includes(error.message) ? error.stack : error.message));
    page.on('crash', () => fail('The page crashed.'));
  });
  page.on('request', (request) => requests.push(request.url()));
  page.on('console', (message) => {
    const text = message.text();
    if (text.startsWith('Failed to load resource')) errors.push(`${text}: ${message.location().url}`);
    else if (message.type() === 'error' || message.type() === 'assert') errors.push(text);
    else if (message.type() !== 'warning' || driverRemark.test(text)) return;
    else (validationMessage.test(text) ? errors : warnings).push(text);
  });
  await page.addInitScript(preserveDrawingBuffers);

  return {
    playwright: page,
    errors,
    warnings,
    requests,
    async waitUntilReady({ timeout = 60_000 } = {}) {
      const waiting = page.waitForSelector(readySelector, { state: 'attached', timeout }).then(
        () => undefined,
        (error: Error) =>
          error.name === 'TimeoutError'
            ? `has no ${readySelector} after ${timeout} ms`
            : `went away (${error.message})`,
      );
      const problem = await Promise.race([waiting, failure]);
      if (problem) throw new Error([`${page.url()} ${problem}.`, ...errors].join('\n'));
    },
    readCanvas: (selector) => readCanvas(page, selector),
    close: () => page.close(),
  };
}
