// Saves pictures of some examples on both backends, and says how far they differ.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { compareImages, launchBrowser, serve, writePng } from '@biprism/capture';
import { buildDraft } from './draft-site.js';
import { backends, background, Viewer } from './viewer.js';

function readArguments() {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      out: { type: 'string' },
      time: { type: 'string', default: '2' },
      device: { type: 'string', default: 'full' },
      set: { type: 'string', multiple: true, default: [] },
    },
  });
  if (positionals.length === 0 || !values.out) throw new Error('Name an example, and a folder for the pictures.');
  const settings = values.set.map((pair) => {
    if (!pair.includes('=')) throw new Error(`--set takes label=value, not "${pair}".`);
    return pair.split(/=(.*)/s, 2);
  });
  return { ...values, ids: positionals, settings: Object.fromEntries(settings) };
}

async function shoot(viewers, id, { out, time, settings }) {
  const shots = backends.map(async (backend, index) => {
    const viewer = viewers[index];
    await viewer.open(id, backend, time);
    const image = await viewer.set(settings);
    await writePng(join(out, `${id}.${backend}.png`), image);
    for (const [label, text] of Object.entries(await viewer.readouts())) console.log(`  ${backend} ${label}: ${text}`);
    if (viewer.problems.length > 0) throw new Error(viewer.problems.join('\n'));
    return image;
  });
  const results = await Promise.allSettled(shots);
  for (const [index, { reason }] of results.entries()) if (reason) console.error(`  ${backends[index]}: ${reason}`);
  if (results.some(({ reason }) => reason)) return false;
  const { share, drawn, diff } = compareImages(results[0].value, results[1].value, { background });
  console.log(`  ${(100 * share).toFixed(2)}% of ${drawn} drawn pixels differ by more than 8/255`);
  if (share > 0.01) await writePng(join(out, `${id}.diff.png`), diff);
  return share <= 0.01;
}

let options;
try {
  options = readArguments();
} catch (error) {
  console.error(
    `${error.message}\nUsage: shoot.js <id>... --out <folder> [--time 2] [--device minimum] [--set label=value]...`,
  );
  process.exit(2);
}

const draft = await buildDraft(options.ids).catch((error) => {
  console.error(error.message);
  process.exit(1);
});
process.on('exit', draft.remove);
const [site, browser] = await Promise.all([serve(draft.folder), launchBrowser()]);
const viewers = backends.map(() => new Viewer(browser, site.url, options.device));
for (const id of options.ids) {
  console.log(id);
  if (!(await shoot(viewers, id, options))) process.exitCode = 1;
}
await Promise.all([browser.close(), site.close()]);
