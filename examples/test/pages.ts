// Ways to look at and drive an open page of the gallery.
import { readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import type { CapturePage } from '@biprism/capture';
import { expect } from 'vitest';
import { dist } from './support.js';

/** For `expect.poll`: a software GPU on a busy machine can take long. */
export const patiently = { timeout: 60_000 };

/** The colour of the first example's triangle. */
export const amber = [255, 153, 51];

/** What a page has fetched, known by words that only those parts have. */
export function downloaded({ requests }: CapturePage): string[] {
  const files = requests.filter((url) => /\.(js|wasm)$/.test(url));
  const code = files.map((url) => readFileSync(join(dist, 'assets', basename(url)), 'latin1')).join();
  const marks = {
    webgl2: /drawElements/,
    webgpu: /createRenderPipeline/,
    editor: /cm-scroller/,
    // AGFzbQ is WebAssembly's magic number in base64.
    compiler: /WebAssembly|AGFzbQ|file\/not-found/,
  };
  return Object.entries(marks).flatMap(([name, mark]) => (mark.test(code) ? name : []));
}

export const strayRequests = ({ requests }: CapturePage) =>
  requests.filter((url) => !/^(data:|blob:|http:\/\/127\.0\.0\.1:\d+\/some\/base\/)/.test(url));
export const text = (page: CapturePage, selector: string) =>
  expect.poll(() => page.playwright.innerText(selector), patiently);
export const choose = (page: CapturePage, name: string) =>
  page.playwright.getByRole('link', { name, exact: true }).press('Enter');
export const pageWidth = (page: CapturePage) => page.playwright.evaluate(() => document.documentElement.scrollWidth);
export const canvasBackends = (page: CapturePage) =>
  page.playwright.locator('canvas').evaluateAll((all) => all.map(({ dataset }) => dataset.backend ?? 'none'));
