import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

const script = join(import.meta.dirname, 'trace.py');
const samples = 256;
const install = 'On Debian: apt-get install blender python3-numpy';

export function blenderVersion() {
  const version = /^Blender .*/m.exec(spawnSync('blender', ['--version'], { encoding: 'utf8' }).stdout ?? '')?.[0];
  if (!version) throw new Error(`The fidelity suite needs "blender" on the PATH. ${install}`);
  return version;
}

/** Cycles' picture, which is kept in `folder` for as long as all that made it stays the same. */
export function trace({ title, model, environment, view }, version, folder) {
  const settings = { view, samples, apart: model.apart ?? false };
  const hash = createHash('sha256');
  for (const part of [version, readFileSync(script), model.bytes, environment.bytes, JSON.stringify(settings)])
    hash.update(part);
  const kept = join(folder, `${hash.digest('hex')}.f32`);
  if (!existsSync(kept)) {
    mkdirSync(folder, { recursive: true });
    const scratch = mkdtempSync(join(folder, 'job-'));
    try {
      const [job, output, glb, sky] = ['job.json', 'out', 'model.glb', `sky${environment.extension}`].map((name) =>
        join(scratch, name),
      );
      writeFileSync(glb, model.bytes);
      writeFileSync(sky, environment.bytes);
      writeFileSync(job, JSON.stringify({ ...settings, output, model: glb, environment: sky }));
      const flags = ['--background', '--factory-startup', '--threads', '1', '--python-exit-code', '1'];
      const { status, stderr, error } = spawnSync('blender', [...flags, '--python', script, '--', job], {
        encoding: 'utf8',
        stdio: ['ignore', 'ignore', 'pipe'],
        timeout: 1_800_000,
      });
      if (status !== 0) {
        const hint = /No module named .numpy/.test(stderr) ? `It needs NumPy. ${install}` : '';
        throw new Error(`Blender could not draw "${title}". ${hint}\n${error?.message ?? stderr.slice(-1000)}`);
      }
      renameSync(output, kept);
    } finally {
      rmSync(scratch, { recursive: true });
    }
  }
  return new Float32Array(Uint8Array.from(readFileSync(kept)).buffer);
}
