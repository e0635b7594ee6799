// Whether the bottleneck finder is right on three scenes that are built to be fragment-, vertex- and CPU-bound.
import { launchBrowser, serve } from '@biprism/capture';
import { bundle } from '../bundle.js';

export default async function bottleneck({ wants }) {
  const rows = [];
  const site = await serve(await bundle(new URL('../bottleneck/page.js', import.meta.url)));
  let browser;
  try {
    for (const backend of ['webgl2', 'webgpu']) {
      for (const name of ['fragment', 'vertex', 'cpu']) {
        if (!wants(`${name}-bound on ${backend}`)) continue;
        browser ??= await launchBrowser();
        const page = await browser.open(`${site.url}index.html`);
        const found = await page.playwright.evaluate((choice) => window.examine(...choice), [name, backend]);
        if (!found.drew || page.errors.length > 0) throw new Error(`${name} was not drawn. ${page.errors.join('\n')}`);
        await page.close();
        const right = found.bound === name;
        if (!right) process.exitCode = 1;
        const evidence = Object.entries(found.evidence).map(([key, value]) => [key, Number(value.toFixed(1))]);
        const { bound, agreement } = found;
        rows.push({ case: `${name}-bound`, backend, bound, right, agreement, ...Object.fromEntries(evidence) });
      }
    }
  } finally {
    await browser?.close();
    await site.close();
  }
  return rows;
}
