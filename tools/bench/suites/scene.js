// Milliseconds a frame on a 256×256 canvas, beside three.js, PlayCanvas and Babylon.js. See docs/performance.md.
import { launchBrowser } from '@biprism/capture';
import { openContender, serveContenders } from '../scene/site.js';
import { median, rounded } from '../timing.js';

const backends = ['webgl2', 'webgpu'];
const engines = ['three', 'playcanvas', 'babylon'];
const moving = { count: 10_000, kinds: 8, moving: true };
const cases = {
  moving: [moving, engines],
  static: [{ ...moving, moving: false }, engines],
  distinct: [{ count: 2000, kinds: 2000, moving: true }, engines],
  instanced: [moving, ['three-instanced']],
  crowd: [{ count: 500, kinds: 1, moving: true }, ['three-crowd'], 'biprism-crowd'],
};
const [warmUp, rounds, framesInRound] = [15, 3, 7];

/** Contenders take turns, so that a busy machine slows them all alike. */
async function race(browser, site, entries) {
  const runs = [];
  for (const entry of entries) runs.push({ ...entry, page: await openContender(browser, site, entry), times: [] });
  const draw = ({ page }, frames) => page.playwright.evaluate((count) => window.bench.run(count), frames);
  for (const run of runs) await draw(run, warmUp);
  for (let round = 0; round < rounds; round++)
    for (const run of runs) run.times.push(...(await draw(run, framesInRound)));
  for (const run of runs) {
    run.coverage = await run.page.playwright.evaluate(() => window.bench.coverage());
    if (run.page.errors.length > 0) throw new Error(`${run.module} on ${run.backend}: ${run.page.errors[0]}`);
    await run.page.close();
  }
  return runs.map(({ times, ...run }) => ({
    ...run,
    ms: median(times.map(([main]) => main)),
    gpuMs: median(times.map(([, all]) => all)),
  }));
}

const covered = ({ coverage }) => coverage.reduce((sum, pixel) => sum + pixel);

/**
 * They light the boxes differently, but must cover the same pixels. An engine that draws WebGPU upright rounds about a
 * tenth of these tiny boxes' edges the other way; a camera that is a few frames off moves nearly half of the pixels.
 */
function checkDrawn(runs) {
  for (const run of runs) {
    const differing = run.coverage.filter((pixel, index) => pixel !== runs[0].coverage[index]).length;
    if (covered(run) > 5000 && differing <= 0.2 * covered(run)) continue;
    throw new Error(
      `${run.module} on ${run.backend} drew another picture: ${covered(run)} pixels, ${differing} differing.`,
    );
  }
}

const title = ({ module, backend }) => `${module} ${backend}`;
const least = (runs, key) => runs.reduce((best, run) => (run[key] < best[key] ? run : best));

function compare(name, runs) {
  checkDrawn(runs);
  for (const run of runs)
    console.error(`  ${title(run)}: ${rounded(run.ms)} ms, ${rounded(run.gpuMs)} ms with the GPU`);
  const peers = runs.filter(({ module }) => !module.startsWith('biprism'));
  const fastest = least(peers, 'ms');
  return runs
    .filter(({ module }) => module.startsWith('biprism'))
    .map(({ backend, ms, gpuMs }) => ({
      ...{ case: name, backend, ms: rounded(ms), fastestPeer: title(fastest), fastestPeerMs: rounded(fastest.ms) },
      ...{
        ratio: rounded(fastest.ms / ms),
        gpuMs: rounded(gpuMs),
        fastestPeerGpuMs: rounded(least(peers, 'gpuMs').gpuMs),
      },
    }));
}

async function scaling(browser, site, backend) {
  const entries = [1, 10].map((factor) => ({ ...moving, count: factor * moving.count, module: 'biprism', backend }));
  const [small, large] = await race(browser, site, entries);
  checkDrawn([large]);
  return {
    case: 'scaling',
    backend,
    ms: rounded(large.ms),
    tenthMs: rounded(small.ms),
    ratio: rounded(large.ms / small.ms),
  };
}

export default async function ({ wants }) {
  const site = await serveContenders();
  const browser = await launchBrowser();
  try {
    const rows = [];
    for (const [name, [scene, peers, ours = 'biprism']] of Object.entries(cases)) {
      if (!wants(name)) continue;
      const entries = [ours, ...peers].flatMap((module) => backends.map((backend) => ({ ...scene, module, backend })));
      rows.push(...compare(name, await race(browser, site, entries)));
    }
    if (wants('scaling')) for (const backend of backends) rows.push(await scaling(browser, site, backend));
    return rows;
  } finally {
    await browser.close();
    await site.close();
  }
}
