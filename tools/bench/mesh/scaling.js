import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { statSync } from 'node:fs';
import { median, rounded } from '../timing.js';

const script = (name) => fileURLToPath(new URL(name, import.meta.url));
const node = (...args) => execFileSync(process.execPath, args.map(String), { encoding: 'utf8' });

const cases = [
  ['10 MB OBJ', 155, 'full'],
  ['100 MB OBJ', 472, 'full'],
  ['100 MB OBJ, positions only', 810, 'positions'],
];

export function scaling({ wants }, folder) {
  return cases.flatMap(([title, detail, kind]) => {
    if (!wants(title)) return [];
    const path = join(folder, 'large.obj');
    node(script('write-large.js'), path, detail, kind);
    const runs = Array.from({ length: 3 }, () => JSON.parse(node(script('read-once.js'), path)));
    if (runs.some(({ triangles }) => triangles !== 4 * detail ** 2)) throw new Error(`${title}: triangles were lost.`);
    const { size } = statSync(path);
    const ms = median(runs.map((run) => run.ms));
    const peak = Math.max(...runs.map(({ peakBytes }) => peakBytes));
    return {
      case: title,
      megabytes: rounded(size / 1e6),
      ms: rounded(ms),
      msPerMegabyte: rounded((ms * 1e6) / size),
      peakMegabytes: rounded(peak / 1e6),
      peakOverSize: rounded(peak / size),
    };
  });
}
