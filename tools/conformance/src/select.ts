import { hash } from './builds.js';
import type { Options } from './options.js';
import { type Test, findTests } from './piglit/corpus.js';
import type { Column, Results } from './report/results.js';

export function selectTests(root: string, options: Options, columns: readonly Column[], last: Results): Test[] {
  const { patterns, suite, failed, sample, shard } = options;
  const hasFailed = (name: string): boolean =>
    (['compile', 'strict', ...columns] as const).some((column) => {
      const result = last[name]?.[column];
      if (!result || result.outcome === 'pass') return false;
      return !(failed instanceof RegExp) || failed.test(`${result.outcome}: ${result.cause}`);
    });
  const tests = findTests(
    root,
    (name) =>
      (patterns.length === 0 || patterns.some((pattern) => pattern.test(name))) &&
      (!suite || (suite === 'shader') === name.endsWith('.shader_test')) &&
      (!failed || hasFailed(name)),
  );
  if (sample === undefined && !shard) return tests;

  // A hash of the name mixes the tests evenly, and alike on every machine.
  const mixed = tests.map((test) => ({ test, rank: parseInt(hash(test.name).slice(0, 12), 16) }));
  return mixed
    .sort((a, b) => a.rank - b.rank)
    .slice(0, sample)
    .filter(({ rank }) => !shard || rank % shard[1] === shard[0] - 1)
    .map(({ test }) => test);
}
