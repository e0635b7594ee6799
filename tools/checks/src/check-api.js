// Compares the API reports and the reference with the built packages. With --write, updates them.
import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { publicPackages } from '../../../scripts/packages.js';
import { root } from '../../../scripts/run.js';
import { referencePages } from './api/reference.js';
import { apiReports } from './api/reports.js';
import { report } from './report.js';

const withLf = (text) => text.replaceAll('\r\n', '\n');
// The command has nothing to import.
const libraries = publicPackages.filter(({ entries }) => entries.length > 0);
const wanted = new Map(
  [...apiReports(libraries), ...referencePages(libraries)].map(([path, text]) => [path, withLf(text)]),
);
const present = ['api', 'docs/api'].flatMap((folder) => {
  mkdirSync(join(root, folder), { recursive: true });
  return readdirSync(join(root, folder)).flatMap((name) => (name.endsWith('.md') ? `${folder}/${name}` : []));
});
const textOf = (path) => (existsSync(join(root, path)) ? withLf(readFileSync(join(root, path), 'utf8')) : undefined);
const stale = [...new Set([...wanted.keys(), ...present])].filter((path) => textOf(path) !== wanted.get(path));

function firstDifference(path) {
  const [before, after] = [textOf(path), wanted.get(path)].map((text) => text?.split('\n') ?? []);
  let line = 0;
  while (before[line] === after[line]) line++;
  return `${path}:${line + 1} is out of date. Run npm run api, and review the diff.\n- ${before[line] ?? ''}\n+ ${after[line] ?? ''}`;
}

if (process.argv.includes('--write')) {
  for (const path of stale) {
    if (wanted.has(path)) writeFileSync(join(root, path), wanted.get(path));
    else rmSync(join(root, path));
    console.log(path);
  }
} else {
  report(stale.map(firstDifference), 'The API reports and the reference are up to date.');
}
