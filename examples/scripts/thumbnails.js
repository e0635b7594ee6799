// Draws the index's pictures: those of the examples that are named, or all of them.
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { launchBrowser, serve } from '@biprism/capture';
import { buildDraft } from './draft-site.js';
import { Viewer } from './viewer.js';

const folder = join(import.meta.dirname, '../thumbnails');
const contents = JSON.parse(readFileSync(join(import.meta.dirname, '../src/course/contents.json'), 'utf8'));
const all = Object.values(contents).flat();
const named = process.argv.slice(2);
const ids = named.length > 0 ? named : all;

const draft = await buildDraft(ids).catch((error) => {
  console.error(error.message);
  process.exit(1);
});
process.on('exit', draft.remove);
const [site, browser] = await Promise.all([serve(draft.folder), launchBrowser()]);
const viewer = new Viewer(browser, site.url);
mkdirSync(folder, { recursive: true });

for (const id of ids) {
  try {
    await viewer.open(id, 'webgl2', 2);
    const bytes = await viewer.thumbnail();
    if (viewer.problems.length > 0) throw new Error(viewer.problems.join('\n'));
    writeFileSync(join(folder, `${id}.webp`), bytes);
    console.log(`${id}.webp  ${(bytes.length / 1000).toFixed(1)} kB`);
  } catch (error) {
    console.error(`${id}: ${error.message}`);
    process.exitCode = 1;
  }
}
await Promise.all([browser.close(), site.close()]);

if (named.length === 0) {
  const stale = readdirSync(folder).filter((name) => name.endsWith('.webp') && !all.includes(name.slice(0, -5)));
  for (const name of stale) rmSync(join(folder, name));
}
