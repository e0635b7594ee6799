// Collections of shaders that were written for other hosts, through the built command as a user runs it.
import { spawnSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { basename, dirname, join } from 'node:path';
import { markdownTable } from '../report/summary.js';

interface Report {
  readonly files: readonly { readonly path: string; readonly ok: boolean }[];
  readonly diagnostics: readonly Readonly<Record<'file' | 'line' | 'severity' | 'code' | 'message', string>>[];
}

function check(folder: string, ...flags: string[]): Report {
  const command = join(dirname(createRequire(import.meta.url).resolve('@biprism/cli/package.json')), 'bin/biprism.js');
  const args = [command, 'check', '.', '--no-config', '--format', 'json', ...flags];
  const { stdout, stderr } = spawnSync(process.execPath, args, { cwd: folder, encoding: 'utf8', maxBuffer: 2 ** 28 });
  if (!stdout) throw new Error(`Could not check ${folder}. ${stderr ?? 'There is no such folder.'}`);
  return JSON.parse(stdout) as Report;
}

/** Prints the first error of each file that has one, and a table. Returns whether every file passed. */
export function checkCollections(folders: readonly string[], withBrowser: boolean): boolean {
  const rows = folders.map((folder) => {
    const reports = [check(folder), ...(withBrowser ? [check(folder, '--browser')] : [])];
    const { files, diagnostics } = reports.at(-1)!;
    const errors = diagnostics.filter(({ severity }) => severity === 'error');
    for (const { file, line, code, message } of errors.filter((one, at) => one.file !== errors[at - 1]?.file)) {
      console.error(`${join(basename(folder), file)}:${line}: ${code}: ${message}`);
    }
    return {
      name: basename(folder),
      total: files.length,
      passed: reports.map((report) => report.files.filter(({ ok }) => ok).length),
    };
  });
  const cells = rows.map(({ name, total, passed }) => {
    const share = Math.floor((1000 * passed.at(-1)!) / total) / 10;
    return [name, String(total), ...passed.map(String), `${share.toFixed(1)}%`];
  });
  console.log(
    markdownTable([['Collection', 'files', 'pass', ...(withBrowser ? ['browser takes'] : []), 'share'], ...cells]),
  );
  return rows.every(({ total, passed }) => passed.at(-1) === total);
}
