import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser, serve, type CaptureBrowser } from '@biprism/capture';
import { afterAll, beforeAll } from 'vitest';
import { buildDraft } from '../scripts/draft-site.js';

/** `EXAMPLES=a,b` tests a site of just those, built from the sources, instead of the one in dist/. */
export const only = process.env.EXAMPLES?.split(',').filter(Boolean);
const draft = only && (await buildDraft(only));

export const dist: string = draft?.folder ?? join(import.meta.dirname, '../dist');
export const examples: { id: string; title: string }[] = JSON.parse(readFileSync(join(dist, 'examples.json'), 'utf8'));

/** Serves the gallery, below a base path, to one browser. The result is filled in before the first test. */
export function useGallery(): { browser: CaptureBrowser; url: string } {
  const gallery = {} as ReturnType<typeof useGallery>;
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
