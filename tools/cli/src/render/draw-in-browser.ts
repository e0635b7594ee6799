import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, dirname, join, posix } from 'node:path';
import { fileURLToPath } from 'node:url';
import { launchBrowser, serve, type BrowserOptions, type RgbaImage, type SiteFiles } from '@biprism/capture';
import type { BackendName } from '@biprism/device';
import { warn } from '../terminal.js';
import type { Attachments, RenderJob } from './job.js';
import { draw, moduleUrl } from './page/draw.js';

/** The page, with the installed packages served as they are and an import map in place of a bundler. */
function pageFiles(): SiteFiles {
  const files: Record<string, { folder: string }> = { page: { folder: dirname(fileURLToPath(moduleUrl)) } };
  const imports: Record<string, string> = {
    'gl-matrix': '/gl-matrix/esm/index.js',
    'ktx-parse': '/ktx-parse/ktx-parse.modern.js',
  };
  // All the others are the scene's own dependencies.
  const { resolve } = createRequire(createRequire(import.meta.url).resolve('@biprism/scene'));
  for (const name of ['scene', 'device', 'webgl2', 'webgpu', 'math', 'mesh'].map((own) => `@biprism/${own}`)) {
    const folder = dirname(dirname(resolve(name)));
    const manifest = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    for (const [entry, targets] of Object.entries<{ default?: string }>(manifest.exports)) {
      if (targets.default) imports[posix.join(name, entry)] = posix.join('/', name, targets.default);
    }
    files[name] = { folder };
  }
  files['gl-matrix'] = { folder: dirname(resolve('gl-matrix/package.json')) };
  files['ktx-parse'] = { folder: dirname(resolve('ktx-parse')) };
  const importMap = `<script type="importmap">${JSON.stringify({ imports })}</script>`;
  return { ...files, 'index.html': `<!doctype html>${importMap}<canvas hidden></canvas>` };
}

/** One picture for each backend, from one launch of the browser. */
export async function drawInBrowser(
  job: RenderJob,
  attachments: Attachments,
  backends: readonly BackendName[],
  options: BrowserOptions,
): Promise<RgbaImage[]> {
  const site = await serve({ ...pageFiles(), ...Object.fromEntries(attachments.files) });
  const browser = await launchBrowser(options).catch(async (error) => {
    await site.close();
    throw error;
  });
  try {
    const page = await browser.open(site.url);
    const entry = { url: `/page/${basename(moduleUrl)}`, name: draw.name };
    const pictures: RgbaImage[] = [];
    const printed = new Set<string>();
    for (const backend of backends) {
      const { failure, warnings } = await page.playwright.evaluate(
        async ({ url, name, backend, job }) => ((await import(url))[name] as typeof draw)(backend, job as RenderJob),
        { ...entry, backend, job: job as unknown },
      );
      for (const warning of warnings) if (!printed.has(warning) && printed.add(warning)) warn(warning);
      const problems = [...(failure ? [failure] : []), ...page.errors];
      if (problems.length > 0) throw new Error(`Could not draw on ${backend}: ${problems.join('\n')}`);
      pictures.push(await page.readCanvas());
    }
    return pictures;
  } finally {
    await Promise.all([browser.close(), site.close()]);
  }
}
