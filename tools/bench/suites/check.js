// `biprism check` as whole processes, beside one run of native glslangValidator, which only validates.
import { spawnSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { race, rounded } from '../timing.js';

const bin = join(import.meta.dirname, '../../cli/bin/biprism.js');
const reportMemory = `data:text/javascript,process.on('exit', () => console.error('maxRSS', process.resourceUsage().maxRSS))`;

const shadersIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => /\.(vert|frag|geom|comp)$/.test(name))
    .map((name) => join(folder, name));

function check(folder, expected, scratch, flags = [], nodeFlags = []) {
  const env = { ...process.env, BIPRISM_CACHE_DIR: join(scratch, 'cache') };
  const args = [...nodeFlags, bin, 'check', folder, '--format', 'json', '--no-config', ...flags];
  const { stdout, stderr } = spawnSync(process.execPath, args, { env, encoding: 'utf8', maxBuffer: Infinity });
  const files = stdout ? JSON.parse(stdout).files : [];
  if (files.length !== expected) throw new Error(`biprism checked ${files.length} of ${expected} files.\n${stderr}`);
  return { ok: files.filter(({ ok }) => ok).length, megabytes: /maxRSS (\d+)/.exec(stderr)?.[1] / 1024 };
}

function validate(shaders) {
  const { error, status } = spawnSync('glslangValidator', shaders, { maxBuffer: Infinity });
  // It exits with 2 when a shader has errors.
  if (error || ![0, 2].includes(status)) throw new Error('glslangValidator did not run. Install glslang-tools.');
}

/** Each copy differs in a comment, so that none can share another's result. */
function copies(source, target, count) {
  for (let copy = 0; copy < count; copy++) {
    const folder = join(target, String(copy));
    for (const path of shadersIn(source)) {
      const to = folder + path.slice(source.length);
      cpSync(path, to);
      writeFileSync(to, `${readFileSync(path, 'latin1')}\n// ${copy}\n`, 'latin1');
    }
  }
  return target;
}

export default async function ({ wants, files }) {
  const source = files.map((path) => resolve(path)).find((path) => statSync(path).isDirectory());
  if (!source) {
    console.error('check: give a folder of shaders with --file, such as a clone of github.com/paroj/gltut.');
    return [];
  }
  const scratch = mkdtempSync(join(tmpdir(), 'biprism-bench-'));
  try {
    const once = copies(source, join(scratch, 'once'), 1);
    const shaders = shadersIn(once);
    const count = shaders.length;
    const rows = [];

    if (wants('check speed')) {
      check(once, count, scratch);
      const [native, ...ours] = await race({
        native: () => validate(shaders),
        cold: () => check(once, count, scratch, ['--no-cache']),
        cached: () => check(once, count, scratch),
      });
      for (const { name, ms, result } of ours) {
        const figures = { ms: rounded(ms), glslangMs: rounded(native.ms), times: rounded(ms / native.ms) };
        rows.push({ case: `check speed, ${name}`, files: count, ok: result.ok, ...figures });
      }
    }

    if (wants('check scaling')) {
      const tenfold = copies(source, join(scratch, 'tenfold'), 10);
      const cold = (folder, expected) => () =>
        check(folder, expected, scratch, ['--no-cache'], ['--import', reportMemory]);
      const [small, large] = await race({ small: cold(once, count), large: cold(tenfold, count * 10) }, 3);
      const figures = { ms: rounded(large.ms), times: rounded(large.ms / small.ms) };
      rows.push({ case: 'check scaling', files: count * 10, ...figures, peakMB: rounded(large.result.megabytes) });
    }
    return rows;
  } finally {
    rmSync(scratch, { recursive: true });
  }
}
