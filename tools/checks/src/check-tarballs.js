// Packs the built packages, and holds each tarball to publint and Are the Types Wrong.
import { spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { publint } from 'publint';
import { formatMessage } from 'publint/utils';
import { packTarballs } from '../../../scripts/tarballs.js';
import { report } from './report.js';

const attwManifest = createRequire(import.meta.url).resolve('@arethetypeswrong/cli/package.json');
const attw = join(dirname(attwManifest), JSON.parse(readFileSync(attwManifest, 'utf8')).bin.attw);

async function problemsOf(path) {
  const tarball = new Uint8Array(readFileSync(path)).buffer;
  const { messages, pkg } = await publint({ pack: { tarball }, strict: true });
  // The packages are ES modules only. Without --no-definitely-typed it may ask the registry.
  const flags = ['--profile', 'esm-only', '--no-definitely-typed', '--no-color'];
  const { status, stdout, stderr } = spawnSync(process.execPath, [attw, path, ...flags], { encoding: 'utf8' });
  const problems = [
    ...messages.map((message) => formatMessage(message, pkg)),
    ...(status === 0 ? [] : [stdout + stderr]),
  ];
  return problems.map((problem) => `${basename(path)}: ${problem}`);
}

const folder = mkdtempSync(join(tmpdir(), 'biprism-tarballs-'));
try {
  const paths = packTarballs(folder);
  report((await Promise.all(paths.map(problemsOf))).flat(), `${paths.length} tarballs are clean.`);
} finally {
  rmSync(folder, { recursive: true, force: true });
}
