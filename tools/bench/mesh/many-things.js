import { spawnSync } from 'node:child_process';
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median, rounded } from '../timing.js';

const gltfpack = createRequire(import.meta.url).resolve('gltfpack/cli.js');
const path = (name) => fileURLToPath(new URL(name, import.meta.url));

/** The CPU time of all threads and the peak memory of a whole command. */
function cost(...args) {
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--import', new URL('report-usage.js', import.meta.url).href, ...args],
    { encoding: 'utf8' },
  );
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stderr.trim().split('\n').at(-1));
}

export function manyThings({ wants }, folder) {
  const [input, output] = ['many.glb', 'many.packed.glb'].map((name) => join(folder, name));
  return [
    ['pack 200,000 instances', 'instances', '200000'],
    ['pack 20,000 parts', 'parts', '20000'],
  ].flatMap(([title, kind, count]) => {
    if (!wants(title)) return [];
    cost(path('write-scene.js'), input, kind, count);
    const rounds = Array.from({ length: 3 }, () => ({
      // These flags keep the named nodes apart, as Biprism does.
      peer: cost(gltfpack, '-cc', '-kn', '-kv', '-vtf', '-i', input, '-o', output),
      own: cost(path('../../cli/bin/biprism.js'), 'pack', input, '-o', output),
    }));
    const [own, peer] = ['own', 'peer'].map((who) => median(rounds.map((round) => round[who].cpuSeconds)));
    return {
      case: title,
      cpuSeconds: rounded(own),
      peakMegabytes: rounded(Math.max(...rounds.map(({ own }) => own.peakBytes)) / 1e6),
      sizeOverInput: rounded(statSync(output).size / statSync(input).size),
      peer: 'gltfpack -cc -kn -kv -vtf',
      peerCpuSeconds: rounded(peer),
      ratio: rounded(own / peer),
    };
  });
}
