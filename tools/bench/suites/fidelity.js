// How far our picture and three.js's lie from a path tracer's, of the same model, environment and camera.
import { join } from 'node:path';
import { launchBrowser, serve, writePng } from '@biprism/capture';
import { bundle } from '../bundle.js';
import { casesOf } from '../fidelity/cases.js';
import { errorOf, sideBySide } from '../fidelity/compare.js';
import { blenderVersion, trace } from '../fidelity/path-tracer.js';
import { rounded } from '../timing.js';

const folder = join(import.meta.dirname, '../.cache/fidelity');
const contenders = ['webgl2', 'webgpu', 'three'];

/** Yields each case's pictures, one for each contender. */
async function* drawCases(cases) {
  const files = await bundle(new URL('../fidelity/page.js', import.meta.url));
  const jobs = cases.map(({ model, environment, view }, index) => {
    const job = { model: `${index}.glb`, environment: `${index}${environment.extension}`, view };
    Object.assign(files, { [job.model]: model.bytes, [job.environment]: environment.bytes });
    return job;
  });
  const site = await serve(files);
  let browser, page;
  try {
    browser = await launchBrowser();
    for (const [index, { title, environment }] of cases.entries()) {
      if (environment !== cases[index - 1]?.environment) {
        await page?.close();
        page = await browser.open(site.url);
      }
      const pictures = [];
      for (const contender of contenders) {
        const text = await page.playwright.evaluate((given) => window.draw(...given), [contender, jobs[index]]);
        if (page.errors.length > 0) throw new Error(`"${title}" on ${contender}: ${page.errors.join('\n')}`);
        pictures.push(Float32Array.from(text.split(',')));
      }
      yield pictures;
    }
  } finally {
    await browser?.close();
    await site.close();
  }
}

const rowOf = (title, [webgl2, webgpu, three]) => ({
  case: title,
  ...{ webgl2: rounded(webgl2), webgpu: rounded(webgpu), three: rounded(three) },
  ratio: rounded(Math.max(webgl2, webgpu) / three),
});

export default async function fidelity({ wants, files }) {
  const cases = await casesOf(files, wants);
  if (cases.length === 0) return [];
  const version = blenderVersion();
  const references = cases.map((each) => trace(each, version, join(folder, 'traced')));
  const errors = [];
  for await (const pictures of drawCases(cases)) {
    const [{ title, view }, reference] = [cases[errors.length], references[errors.length]];
    await writePng(join(folder, `${title.replaceAll(' ', '-')}.png`), sideBySide([reference, ...pictures], view));
    errors.push(pictures.map((one, at) => errorOf(one, reference, `"${title}" on ${contenders[at]}`)));
  }
  console.error(`The pictures are in ${folder}: ${version}, ${contenders.join(', ')}.`);
  const mean = contenders.map((_, at) => errors.reduce((sum, each) => sum + each[at], 0) / errors.length);
  return [...cases.map(({ title }, index) => rowOf(title, errors[index])), rowOf('mean', mean)];
}
