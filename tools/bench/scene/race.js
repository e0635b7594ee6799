// Times the contenders of one scene, and checks their pictures.
import { median } from '../timing.js';
import { checkPicture, edgeTolerance } from './same-picture.js';
import { openContender } from './site.js';

/** Frames that every contender draws. A peer whose best is then this many times its rival's goes no further. */
const [heatFrames, outOfReach] = [4, 2];
const rounds = 3;

export const isOurs = ({ module }) => module.startsWith('biprism');
export const titleOf = ({ module, backend, tuned }) => `${module} ${backend}${tuned ? ' tuned' : ''}`;

/** The peers that can give a column its fastest. A switch that slows an engine would be left off. */
export const column = (runs, tuned) => runs.filter((run) => !isOurs(run) && (tuned || !run.tuned));

async function draw(run, options) {
  const { times, picture } = await run.page.playwright.evaluate((given) => window.bench.run(given), options);
  if (run.page.errors.length > 0) throw new Error(`${titleOf(run)}: ${run.page.errors[0]}`);
  run.picture = picture;
  return times;
}

/** All of `runs` have drawn the same frame, and the first is ours. */
async function checkPictures(runs) {
  const bytes = (picture) => Buffer.from(picture, 'base64');
  const nudged = await runs[0].page.playwright.evaluate((pixels) => window.bench.nudged(pixels), edgeTolerance);
  const ours = [runs[0].picture, ...nudged].map(bytes);
  for (const run of runs) run.strays = checkPicture(titleOf(run), bytes(run.picture), ours);
}

/** Gives the runs that may still be the fastest of a column, and closes the others. */
async function heat(runs, frames) {
  for (const run of runs) {
    const times = await draw(run, { frames, rest: true, look: true });
    run.ms = Math.min(...times.map(([main]) => main));
    run.gpuMs = Math.min(...times.map(([, all]) => all));
  }
  await checkPictures(runs);
  const inReach = (run) => column(runs, run.tuned).every((rival) => run.ms <= outOfReach * rival.ms);
  const finalists = runs.filter((run) => isOurs(run) || inReach(run));
  for (const run of runs) if (!finalists.includes(run)) await run.page.close();
  return finalists;
}

/** Gives each entry with its `ms` and `gpuMs`. Contenders take turns, so that a busy machine slows them all alike. */
export async function race(browser, site, entries, { warmUp, frames }) {
  const runs = [];
  for (const entry of entries) runs.push({ ...entry, page: await openContender(browser, site, entry), times: [] });
  const inHeat = column(runs, true).length > 2 ? Math.min(heatFrames, warmUp) : 0;
  const finalists = inHeat > 0 ? await heat(runs, inHeat) : runs;
  for (const run of finalists) await draw(run, { frames: warmUp - inHeat });
  for (let round = 0; round < rounds; round++) {
    const share = Math.floor((frames + round) / rounds);
    const look = round === rounds - 1;
    for (const run of finalists) run.times.push(...(await draw(run, { frames: share, rest: true, look })));
  }
  await checkPictures(finalists);
  for (const run of finalists) {
    run.ms = median(run.times.map(([main]) => main));
    run.gpuMs = median(run.times.map(([, all]) => all));
    run.finalist = true;
    await run.page.close();
  }
  return runs;
}
