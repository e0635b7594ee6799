import type { Browser } from 'playwright-core';
import { findBrowser } from './find-browser.js';
import { launchOptions, type BrowserOptions } from './launch-options.js';
import { holdToMinimum } from './minimum/index.js';
import { watchPage, type CapturePage } from './page.js';

/** The window that a page opens in, and the GPU that it finds. */
export interface OpenOptions {
  /** In CSS pixels. Default 800. */
  readonly width?: number;
  /** In CSS pixels. Default 600. */
  readonly height?: number;
  /** `devicePixelRatio`. Default 1. */
  readonly pixelRatio?: number;
  /**
   * `minimum` holds the real GPU to the least that WebGL2 and WebGPU promise: no extension or optional feature, and
   * the lowest limits. Use beyond them is an error. Default `full`.
   */
  readonly device?: 'full' | 'minimum';
}

/** A running headless browser. */
export interface CaptureBrowser {
  readonly playwright: Browser;
  /** Opens a page with storage of its own, and waits for it to load. */
  open(url: string, options?: OpenOptions): Promise<CapturePage>;
  close(): Promise<void>;
}

async function open(browser: Browser, url: string, options: OpenOptions = {}): Promise<CapturePage> {
  const { width = 800, height = 600, pixelRatio = 1, device = 'full' } = options;
  if (device !== 'full' && device !== 'minimum') {
    throw new Error(`Unknown device "${String(device)}". The device option takes "full" or "minimum".`);
  }
  const page = await watchPage(await browser.newPage({ viewport: { width, height }, deviceScaleFactor: pixelRatio }));
  try {
    if (device === 'minimum') await holdToMinimum(page.playwright);
    const response = await page.playwright.goto(url);
    if (response && !response.ok()) throw new Error(`${url} answered ${response.status()} ${response.statusText()}.`);
    return page;
  } catch (error) {
    await page.close();
    throw error;
  }
}

/**
 * Starts headless Chrome or Chromium with WebGL2 and WebGPU, on a software GPU unless told otherwise.
 *
 * @example
 * const browser = await launchBrowser();
 * const page = await browser.open(site.url);
 * await page.waitUntilReady();
 * await writePng('frame.png', await page.readCanvas());
 * await browser.close();
 */
export async function launchBrowser(options: BrowserOptions = {}): Promise<CaptureBrowser> {
  const executablePath = options.executablePath ?? findBrowser();
  const settings = launchOptions({ ...options, executablePath });
  // Playwright takes most of a second to load, which the image functions need not pay.
  const { chromium } = await import('playwright-core');
  const browser = await chromium.launch(settings).catch((cause: Error) => {
    const fix = 'Set BIPRISM_BROWSER to the path of a working Chrome or Chromium.';
    throw new Error(`Could not start ${executablePath}. ${fix}\n${cause.message}`, { cause });
  });
  return { playwright: browser, open: (url, window) => open(browser, url, window), close: () => browser.close() };
}
