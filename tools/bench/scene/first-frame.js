// From the start of a page's navigation until the GPU has finished a lit box.
import { serve } from '@biprism/capture';
import { bundle } from '../bundle.js';
import { median, rounded } from '../timing.js';
import { checkPicture } from './same-picture.js';
import { canvasHtml } from './site.js';

async function load(browser, { site, backend, name }) {
  const page = await browser.open(`${site.url}?backend=${backend}`);
  await page.waitUntilReady();
  const { ms, picture } = await page.playwright.evaluate(() => window.firstFrame);
  if (page.errors.length > 0) throw new Error(`${name}: ${page.errors[0]}`);
  await page.close();
  return { ms, picture: Buffer.from(picture, 'base64') };
}

export async function firstFrame(browser, backend, { loads, withThree }) {
  const runs = [];
  try {
    for (const name of withThree ? ['biprism', `three-${backend}`] : ['biprism']) {
      const files = await bundle(new URL(`first-frame/${name}.js`, import.meta.url), canvasHtml);
      runs.push({ name, backend, site: await serve(files), results: [] });
    }
    for (let round = 0; round <= loads; round++) for (const run of runs) run.results.push(await load(browser, run));
  } finally {
    for (const { site } of runs) await site.close();
  }
  for (const { name, results } of runs) {
    for (const { picture } of results) checkPicture(name, picture, [runs[0].results[0].picture]);
  }
  // Whoever is first also pays for starting the browser's GPU process, so the first round is left out.
  const [ours, three] = runs.map(({ results }) => median(results.slice(1).map(({ ms }) => ms)));
  const peer = withThree && { threeMs: rounded(three), ratio: rounded(three / ours) };
  return { case: 'first-frame', backend, ms: rounded(ours), ...peer };
}
