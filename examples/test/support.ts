import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser, serve, type CaptureBrowser, type CapturePage, type OpenOptions } from '@biprism/capture';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { buildDraft } from '../scripts/draft-site.js';

/** `EXAMPLES=a,b` tests a site of just those, built from the sources, instead of the one in dist/. */
export const only = process.env.EXAMPLES?.split(',').filter(Boolean);
const draft = only && (await buildDraft(only));

export const dist: string = draft?.folder ?? join(import.meta.dirname, '../dist');
export const examples: { id: string; title: string }[] = JSON.parse(readFileSync(join(dist, 'examples.json'), 'utf8'));

interface Gallery {
  browser: CaptureBrowser;
  url: string;
  /** Opens a page that closes with its test, after running `script` in it. The default window is a small phone's. */
  visit(query: string, options?: OpenOptions & { script?: () => void }): Promise<CapturePage>;
  /** Also waits for the picture. */
  open: Gallery['visit'];
}

/** Serves the gallery, below a base path, to one browser. The result is filled in before the first test. */
export function useGallery(): Gallery {
  const gallery = {} as Gallery;
  gallery.visit = async (query, { script, ...window } = {}) => {
    const page = await gallery.browser.open('about:blank', { width: 352, height: 560, ...window });
    onTestFinished(() => page.close());
    if (script) await page.playwright.addInitScript(script);
    await page.playwright.goto(`${gallery.url}index.html?${query}`);
    return page;
  };
  gallery.open = async (query, options) => {
    const page = await gallery.visit(query, options);
    await page.waitUntilReady();
    return page;
  };
  let site: Awaited<ReturnType<typeof serve>>;
  beforeAll(async () => {
    [site, gallery.browser] = await Promise.all([serve({ 'some/base': { folder: dist } }), launchBrowser()]);
    gallery.url = `${site.url}some/base/`;
  });
  afterAll(async () => {
    await gallery.browser?.close();
    await site?.close();
    draft?.remove();
  });
  return gallery;
}
