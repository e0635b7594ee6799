// A frame with GlslMaterial, as a multiple of the same material's in TSL.
import { compareImages, decodePng, launchBrowser, serve } from '@biprism/capture';
import { createCompiler } from '@biprism/shader';
import { bundle } from '../bundle.js';
import { glsl } from '../three/materials.js';
import { rounded } from '../timing.js';

const cases = {
  '2,000 moving meshes, one material': { shader: 'wave', count: 2000, materials: 1, moves: true },
  '2,000 still meshes, a material each': { shader: 'wave', count: 2000, materials: 2000 },
  '200 moving meshes, 20 materials': { shader: 'ripples', count: 200, materials: 20, moves: true },
  'a loop on every pixel': { shader: 'ripples', count: 1, materials: 1 },
};

function checkPictures(title, results) {
  const [ours, theirs] = results.map(({ picture }) => decodePng(Buffer.from(picture.split(',')[1], 'base64')));
  if (new Set(ours.data).size < 50) throw new Error(`"${title}" drew next to nothing.`);
  const { share } = compareImages(ours, theirs, { threshold: 8 });
  if (!(share <= 0.01)) throw new Error(`"${title}": ${rounded(100 * share)}% of the picture differs from TSL's.`);
}

export default async function three({ wants, frames = 60 }) {
  const compiler = await createCompiler();
  const site = await serve(await bundle(new URL('../three/page.js', import.meta.url)));
  const browser = await launchBrowser();
  const rows = [];
  try {
    for (const [title, settings] of Object.entries(cases).filter(([title]) => wants(title))) {
      const stages = Object.entries(glsl[settings.shader]);
      const { program } = compiler.compile(
        stages.map(([stage, source]) => ({ path: `${import.meta.dirname}/${stage}`, stage, source })),
      );
      for (const backend of ['webgl2', 'webgpu']) {
        const page = await browser.open(site.url);
        const results = await page.playwright.evaluate(
          (json) => window.race(json),
          JSON.stringify({ ...settings, program, backend, frames }),
        );
        if (page.errors.length > 0) throw new Error(`"${title}": ${page.errors.join('\n')}`);
        await page.close();
        checkPictures(title, results);
        const [ours, theirs] = results;
        rows.push({
          case: title,
          backend,
          ...{ tslMainMs: rounded(theirs.main), mainRatio: rounded(ours.main / theirs.main) },
          ...{ tslFrameMs: rounded(theirs.total), frameRatio: rounded(ours.total / theirs.total) },
        });
      }
    }
  } finally {
    await browser.close();
    await site.close();
  }
  return rows;
}
