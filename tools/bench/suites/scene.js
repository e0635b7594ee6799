// Milliseconds a frame, beside three.js, PlayCanvas and Babylon.js. README.md says how they are measured.
import { launchBrowser } from '@biprism/capture';
import { firstFrame } from '../scene/first-frame.js';
import { column, isOurs, race, titleOf } from '../scene/race.js';
import { serveContenders } from '../scene/site.js';
import { rounded } from '../timing.js';

const backends = ['webgl2', 'webgpu'];
const usual = { ours: 'biprism', peers: ['three', 'playcanvas', 'babylon'], tunes: true, warmUp: 15, frames: 15 };
const bulk = { ours: 'biprism-bulk', peers: ['three-bulk'], tunes: false };

/** How each case differs from the usual. Its scene is the one of its name in scene/page/scenes.js. */
const cases = {
  ...{ moving: {}, static: {}, distinct: {}, roam: {}, limbs: {}, churn: {}, blended: {}, textures: {}, mixed: {} },
  casters: {},
  'still-casters': {},
  // The others have no clustered lights, and cannot compile a shader for 500.
  lamps: { peers: ['playcanvas'] },
  instanced: { scene: 'moving', peers: ['three-instanced'], tunes: false },
  crowd: { ours: 'biprism-crowd', peers: ['three-crowd'] },
  scaling: { peers: [], warmUp: 3, frames: 3 },
  'bulk-10k': bulk,
  'bulk-1m': { ...bulk, warmUp: 2, frames: 3 },
};

const least = (runs, key) => runs.reduce((best, run) => (run[key] < best[key] ? run : best));

function entriesOf({ scene, ours, peers, tunes }, only) {
  const chosen = peers.filter((module) => only?.includes(module.split('-')[0]) ?? true);
  const modules = [ours, ...chosen].map((module) => ({ module, tuned: false }));
  if (tunes) modules.push(...chosen.map((module) => ({ module, tuned: true })));
  return modules.flatMap((entry) => backends.map((backend) => ({ ...entry, scene, backend })));
}

function rowOf(name, { backend, ms, gpuMs }, runs) {
  const row = { case: name, backend, ms: rounded(ms), gpuMs: rounded(gpuMs) };
  const finalists = runs.filter(({ finalist }) => finalist);
  if (finalists.every(isOurs)) return row;
  const [peer, tuned] = [false, true].map((withTuned) => least(column(finalists, withTuned), 'ms'));
  Object.assign(row, { peer: titleOf(peer), peerMs: rounded(peer.ms), ratio: rounded(peer.ms / ms) });
  if (runs.some((run) => run.tuned)) {
    Object.assign(row, { tuned: titleOf(tuned), tunedMs: rounded(tuned.ms), tunedRatio: rounded(tuned.ms / ms) });
  }
  return { ...row, peerGpuMs: rounded(least(column(runs, true), 'gpuMs').gpuMs) };
}

function log(run) {
  const times = `${rounded(run.ms)} ms, ${rounded(run.gpuMs)} ms with the GPU${run.finalist ? '' : ' (heat only)'}`;
  console.error(`  ${titleOf(run)}: ${times}; ${(100 * run.strays).toFixed(2)}% of pixels differ`);
}

export default async function ({ wants, only, frames }) {
  const site = await serveContenders();
  const browser = await launchBrowser();
  try {
    const rows = [];
    for (const [name, differences] of Object.entries(cases)) {
      if (!wants(name)) continue;
      const plan = { ...usual, scene: name, ...differences };
      if (frames) Object.assign(plan, { frames, warmUp: Math.min(plan.warmUp, frames) });
      const start = performance.now();
      const runs = await race(browser, site, entriesOf(plan, only), plan);
      runs.forEach(log);
      console.error(`  The case took ${Math.round((performance.now() - start) / 1000)} s.`);
      rows.push(...runs.filter(isOurs).map((run) => rowOf(name, run, runs)));
    }
    if (wants('first-frame')) {
      const options = { loads: frames ?? 7, withThree: only?.includes('three') ?? true };
      for (const backend of backends) rows.push(await firstFrame(browser, backend, options));
    }
    return rows;
  } finally {
    await browser.close();
    await site.close();
  }
}
