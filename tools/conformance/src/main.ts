import { mkdirSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { BackendName } from '@biprism/device';
import { checkCollections } from './dialects/collections.js';
import { writeThreeShaders } from './dialects/three-shaders.js';
import { parseOptions } from './options.js';
import { fetchPiglit } from './piglit/corpus.js';
import { type Column, type Results, readResults, saveResults } from './report/results.js';
import { columnsOf, summarise } from './report/summary.js';
import { runTests } from './run.js';
import { selectTests } from './select.js';

/** Returns 0 when every test passed, 1 when one failed, and 2 when none was selected. */
async function main(): Promise<number> {
  const options = parseOptions(process.argv);
  const cacheFolder = fileURLToPath(new URL('../.cache', import.meta.url));
  const file = options.results ?? join(cacheFolder, 'results.json');
  for (const folder of [cacheFolder, dirname(file)]) mkdirSync(folder, { recursive: true });
  if (options.suite === 'dialects' || options.collection) {
    const folders = [await writeThreeShaders(cacheFolder), ...(options.collection ?? [])];
    return checkCollections(folders, !options.compileOnly) ? 0 : 1;
  }
  const backends: BackendName[] = options.compileOnly ? [] : options.backend ? [options.backend] : ['webgl2', 'webgpu'];
  const columns: Column[] = options.compileOnly ? ['compile'] : backends;

  const root = options.piglit ?? fetchPiglit(cacheFolder);
  let results = readResults(file);
  const tests = selectTests(root, options, columns, results);
  if (tests.length === 0) {
    console.error(`No test in ${root} matches${options.failed ? ' that has failed' : ''}.`);
    return 2;
  }
  if (!options.report) {
    const fresh: Results = {};
    // Playwright would only close the browser, which the run would take for a crash.
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
      process.once(signal, () => {
        saveResults(file, fresh);
        process.exit(2);
      });
    }
    try {
      await runTests(tests, { options, backends, cacheFolder, results: fresh });
    } finally {
      results = saveResults(file, fresh);
    }
  }
  console.log(summarise(tests, results, { ...options, columns }));
  console.error(`\nResults: ${relative('', file)}`);
  const passed = tests.every((test) =>
    columnsOf(test, columns).every((column) => results[test.name]?.[column]?.outcome === 'pass'),
  );
  return passed ? 0 : 1;
}

process.exitCode = await main().catch((error: Error) => {
  console.error(error.message);
  return 2;
});
