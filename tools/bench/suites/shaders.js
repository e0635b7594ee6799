// The GPU time of translated shaders, as a multiple of their own source's in plain WebGL2; and the size of the output.
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { compareImages, launchBrowser, serve } from '@biprism/capture';
import { createCompiler, formatDiagnostic } from '@biprism/shader';
import { bundle } from '../bundle.js';
import { courseSize } from '../shaders/course-size.js';
import { size } from '../shaders/inputs.js';
import { median, rounded } from '../timing.js';

const folder = join(import.meta.dirname, '../shaders/cases');

// The same shader can be a quarter faster or slower from one context to the next, for as long as that lives.
const pages = 5;

// The other stage of each case.
const cover = `#version 300 es
void main() { gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 0, 1); }`;
const paint = `#version 300 es
precision highp float;
in vec3 shade;
out vec4 color;
void main() { color = vec4(shade, 1); }`;

/** Rounding may move an edge, or end a loop one turn sooner, in a few pixels. */
function checkPictures(name, results) {
  const picture = ({ pixels }) => ({ width: size, height: size, data: Uint8Array.from(pixels.split(',')) });
  const expected = picture(results.plain);
  if (new Set(new Uint32Array(expected.data.buffer)).size < 2) throw new Error(`${name} drew only one colour.`);
  for (const backend of ['webgl2', 'webgpu']) {
    const { share } = compareImages(expected, picture(results[backend]), { threshold: 2 });
    if (!(share <= 0.005))
      throw new Error(`${name} drew another picture on ${backend}: ${rounded(100 * share)}% of it differs.`);
  }
}

async function timeShader(page, path, compile) {
  const source = readFileSync(path, 'utf8');
  const [sources, partner] = path.endsWith('.vert')
    ? [
        { vertex: source, fragment: paint },
        { path: 'paint.frag', source: paint },
      ]
    : [
        { vertex: cover, fragment: source },
        { path: 'cover.vert', source: cover },
      ];
  const program = compile([path, partner]);
  const results = await page.playwright.evaluate(
    (json) => window.timeShader(json),
    JSON.stringify({ sources, program }),
  );
  if (page.errors.length > 0) throw new Error(`${basename(path)}: ${page.errors.join('\n')}`);
  checkPictures(basename(path), results);
  const ratio = (backend) => results[backend].ms / results.plain.ms;
  return { plainMs: results.plain.ms, webgl2Ratio: ratio('webgl2'), webgpuRatio: ratio('webgpu') };
}

export default async function shaders({ wants, files }) {
  const compiler = await createCompiler();
  function compile(stages) {
    const { program, diagnostics } = compiler.compile(stages);
    if (!program) throw new Error(diagnostics.map((diagnostic) => formatDiagnostic(diagnostic)).join('\n'));
    return program;
  }

  const own = readdirSync(folder).map((name) => join(folder, name));
  const site = await serve(await bundle(new URL('../shaders/page.js', import.meta.url)));
  const rows = [];
  let browser;
  try {
    for (const path of [...own, ...files.filter((file) => file.endsWith('.frag'))]) {
      if (!wants(basename(path))) continue;
      browser ??= await launchBrowser();
      const runs = [];
      while (runs.length < pages) {
        const page = await browser.open(site.url);
        runs.push(await timeShader(page, path, compile));
        await page.close();
      }
      const medians = Object.keys(runs[0]).map((key) => [key, rounded(median(runs.map((run) => run[key])))]);
      rows.push({ case: basename(path), ...Object.fromEntries(medians) });
    }
  } finally {
    await browser?.close();
    await site.close();
  }
  if (wants('size')) rows.push(await courseSize(compile));
  return rows;
}
