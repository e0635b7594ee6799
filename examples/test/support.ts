import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser, serve, type CapturePage } from '@biprism/capture';
import { afterAll, beforeAll, onTestFinished } from 'vitest';

export const dist = join(import.meta.dirname, '../dist');
export const backends = ['webgl2', 'webgpu'] as const;
export const examples: { id: string; title: string }[] = JSON.parse(readFileSync(join(dist, 'examples.json'), 'utf8'));

type Opener = (
  query: string,
  options?: { width?: number; height?: number; pixelRatio?: number },
) => Promise<CapturePage>;

/** Serves the built gallery, below a base path, to one browser. A page closes with its test. */
export function useGallery(): Opener {
  let site: Awaited<ReturnType<typeof serve>>;
  let browser: Awaited<ReturnType<typeof launchBrowser>>;
  beforeAll(async () => {
    [site, browser] = await Promise.all([serve({ 'some/base': { folder: dist } }), launchBrowser()]);
  });
  afterAll(async () => {
    await browser?.close();
    await site?.close();
  });
  return async (query, options) => {
    // This width makes the canvas 640 × 400.
    const page = await browser.open(`${site.url}some/base/index.html?${query}`, {
      width: 672,
      height: 640,
      ...options,
    });
    onTestFinished(() => page.close());
    return page;
  };
}
