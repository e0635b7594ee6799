// How far the vertices that each backend skins lie from three.js's, as a share of the model's size.
import { readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { launchBrowser } from '@biprism/capture';
import { writeGlb } from '@biprism/mesh/glb';
import { readGltf } from '@biprism/mesh/gltf';
import { walker } from '../scene/page/walker.js';
import { openPage, serveContenders } from '../scene/site.js';

export default async function ({ wants, files }) {
  const given = files.filter((file) => /\.glb$/i.test(file)).map((file) => [basename(file), readFileSync(file)]);
  const site = await serveContenders();
  const browser = await launchBrowser();
  try {
    const rows = [];
    for (const [name, bytes] of [['walker', writeGlb(walker())], ...given]) {
      if (!wants(`skinning ${name}`)) continue;
      const job = { model: await readGltf(bytes, { name }), bytes: Uint8Array.from(bytes) };
      const page = await openPage(browser, site);
      const results = await page.playwright.evaluate(
        async (job) => (await import('./page/compare-poses.js')).comparePoses(job),
        job,
      );
      if (page.errors.length > 0) throw new Error(`${name}: ${page.errors[0]}`);
      await page.close();
      rows.push(...results.map((result) => ({ case: `skinning ${name}`, ...result })));
    }
    return rows;
  } finally {
    await browser.close();
    await site.close();
  }
}
