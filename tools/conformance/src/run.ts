import { mkdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { findBrowser, launchOptions } from '@biprism/capture';
import type { BackendName } from '@biprism/device';
import { DrawCache } from './browser/draw-cache.js';
import { Session } from './browser/session.js';
import { readRuntime } from './browser/site.js';
import { hash, readBuild } from './builds.js';
import { CompilerThread } from './compile/compiler-thread.js';
import type { Options } from './options.js';
import type { Test } from './piglit/corpus.js';
import { dump } from './report/dump.js';
import type { Results } from './report/results.js';
import type { Verdict } from './verdict.js';

export interface Run {
  readonly options: Options;
  readonly backends: readonly BackendName[];
  readonly cacheFolder: string;
  /** Filled as verdicts come. */
  readonly results: Results;
}

interface Pending {
  readonly name: string;
  readonly verdict: Verdict;
  /** A `Job` as JSON, where there is something to draw. */
  readonly job?: string;
}

function progress(label: string, total: number): (done: number) => void {
  const start = Date.now();
  let shown = start;
  return (done) => {
    if (done < total && Date.now() - shown < 15_000) return;
    shown = Date.now();
    console.error(`${label} ${done} of ${total} in ${((shown - start) / 1000).toFixed(1)} s`);
  };
}

async function compileAll(tests: readonly Test[], build: string, run: Run): Promise<Pending[]> {
  const thread = new CompilerThread(run.options.timeout);
  const report = progress('Compiled', tests.length);
  const pending: Pending[] = [];
  try {
    for (const [index, test] of tests.entries()) {
      const compiled = await thread.judge(test);
      const { verdict, strict = verdict, job } = compiled;
      run.results[test.name] = { compile: { ...verdict, build } };
      if (test.kind !== 'shader') run.results[test.name].strict = { ...strict, build };
      if (run.options.dump) dump(join(run.cacheFolder, 'dump'), test, compiled);
      if (test.kind === 'shader' && run.backends.length > 0)
        pending.push({ name: test.name, verdict, job: job && JSON.stringify(job) });
      report(index + 1);
    }
  } finally {
    await thread.close();
  }
  return pending;
}

async function drawAll(pending: readonly Pending[], compilerBuild: string, run: Run): Promise<void> {
  const runtime = readRuntime();
  const browser = JSON.stringify([launchOptions(), statSync(findBrowser()).mtimeMs]);
  const session = new Session(runtime, run.options);
  mkdirSync(join(run.cacheFolder, 'draws'), { recursive: true });
  try {
    for (const backend of run.backends) {
      const cache = new DrawCache(join(run.cacheFolder, 'draws', `${hash(runtime.builds[backend] + browser)}.jsonl`));
      const build = `${compilerBuild}-${runtime.builds[backend].slice(0, 8)}`;
      const left = pending.flatMap(({ name, verdict, job }) => {
        const known = !job ? verdict : run.options.cache ? cache.get(hash(job)) : undefined;
        if (known) run.results[name][backend] = { ...known, build };
        return job && !known ? [{ name, job }] : [];
      });
      const report = progress(`Drew on ${backend}`, left.length);
      for (const [index, { name, job }] of left.entries()) {
        const verdict = await session.draw(backend, job);
        cache.set(hash(job), verdict);
        run.results[name][backend] = { ...verdict, build };
        report(index + 1);
      }
    }
  } finally {
    await session.close();
  }
}

/** Compiles everything first, so that the browser, and its lock, are held for drawing alone. */
export async function runTests(tests: readonly Test[], run: Run): Promise<void> {
  const build = hash(JSON.stringify(readBuild('@biprism/shader', ''))).slice(0, 8);
  const pending = await compileAll(tests, build, run);
  if (pending.length > 0) await drawAll(pending, build, run);
}
