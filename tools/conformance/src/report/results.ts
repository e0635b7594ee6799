import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import type { BackendName } from '@biprism/device';
import type { Verdict } from '../verdict.js';

/** `compile` is the verdict as far as Node can tell; a compile test has only that and `strict`. */
export type Column = 'compile' | 'strict' | BackendName;

export interface Result extends Verdict {
  /** Tells apart the builds that results came from. */
  readonly build: string;
}

/** By test name. */
export type Results = Record<string, Partial<Record<Column, Result>>>;

export function readResults(file: string): Results {
  try {
    return existsSync(file) ? (JSON.parse(readFileSync(file, 'utf8')) as Results) : {};
  } catch (cause) {
    throw new Error(`${file} holds no results. Delete it, or name another file with --results.`, { cause });
  }
}

/** Adds to the file, so that shards and partial runs sum up. Returns all that it then holds. */
export function saveResults(file: string, fresh: Results): Results {
  const results = readResults(file);
  for (const [name, columns] of Object.entries(fresh)) results[name] = { ...results[name], ...columns };
  const lines = Object.keys(results)
    .sort()
    .map((name) => `${JSON.stringify(name)}: ${JSON.stringify(results[name])}`);
  writeFileSync(`${file}.${process.pid}`, `{\n${lines.join(',\n')}\n}\n`);
  renameSync(`${file}.${process.pid}`, file);
  return results;
}
