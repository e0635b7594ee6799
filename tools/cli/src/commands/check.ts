import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { CheckCache } from '../check/cache.js';
import { checkFiles } from '../check/check-files.js';
import { formats, summary } from '../check/formats.js';
import { loadProject } from '../config/project.js';
import { messageOf, UsageError } from '../errors.js';
import { statOf } from '../files.js';
import type { Shard } from '../option-values.js';
import { compileOptions, inputsOrConfigured, type CompilerFlags } from '../shaders/compiler-flags.js';
import { isError } from '../shaders/diagnostics.js';
import { findShaders, nothingMatched, stemOf, type ShaderInput } from '../shaders/find-shaders.js';
import { withoutIncludeFiles } from '../shaders/programs.js';
import { Snapshot } from '../shaders/snapshot.js';
import { counted } from '../terminal.js';

interface CheckFlags extends CompilerFlags {
  readonly format: keyof typeof formats;
  readonly link: boolean;
  readonly cache: boolean;
  readonly browser?: boolean;
  readonly maxWarnings?: number;
  readonly shard?: Shard;
  readonly watch?: boolean;
}

/** Deals the files out by stem, so that a program's stages stay together. */
function shardOf(inputs: ShaderInput[], { index, count }: Shard = { index: 1, count: 1 }): ShaderInput[] {
  const stems = inputs.map(({ path }) => resolve(stemOf(path)));
  const mine = new Set([...new Set(stems)].filter((_, position) => position % count === index - 1));
  return inputs.filter((_, position) => mine.has(stems[position]));
}

async function checkOnce(
  { inputs, unmatched }: ReturnType<typeof findShaders>,
  flags: CheckFlags,
  snapshot: Snapshot,
): Promise<number> {
  for (const argument of unmatched) console.error(`error: ${nothingMatched(argument)}`);
  if (inputs.length === 0) return 2;
  const shaders = withoutIncludeFiles(inputs, snapshot, compileOptions(flags).prelude);
  if (shaders.length === 0) {
    console.error('error: Only include files matched: none has a stage or a main(). Check the shaders that use them.');
    return 2;
  }

  const browser = flags.browser ? new (await import('../check/browser/browser-check.js')).BrowserCheck() : undefined;
  const cache = new CheckCache();
  if (flags.cache) cache.open([compileOptions(flags), flags.define, flags.shard, browser?.identity]);
  const context = { flags, cache, snapshot, browser };
  const report = await checkFiles(shardOf(shaders, flags.shard), shaders, context).finally(() => browser?.close());
  cache.save();
  process.stdout.write(formats[flags.format](report));
  if (flags.format !== 'pretty') console.error(summary(report));

  const { maxWarnings = Infinity } = flags;
  const warnings = report.diagnostics.filter((diagnostic) => !isError(diagnostic)).length;
  if (warnings > maxWarnings)
    console.error(`error: ${counted(warnings, 'warning')}, and --max-warnings is ${maxWarnings}.`);
  if (unmatched.length > 0) return 2;
  return report.diagnostics.some(isError) || warnings > maxWarnings ? 1 : 0;
}

/** Polls, which also works on network and container mounts and with editors that replace a file to save it. */
async function until(hasChanged: () => Promise<boolean>): Promise<void> {
  for (let cost = 0; ;) {
    await sleep(Math.max(200, cost * 20));
    const start = performance.now();
    if (await hasChanged()) return;
    cost = performance.now() - start;
  }
}

async function watch(args: string[], startFlags: CheckFlags): Promise<never> {
  // The config may change too. While it is broken, its error stands in for the report.
  const survey = async (): Promise<string | { flags: CheckFlags; found: ReturnType<typeof findShaders> }> => {
    try {
      const flags = { ...startFlags, project: await loadProject(startFlags.config) };
      return { flags, found: findShaders(inputsOrConfigured(args, flags), flags.stage, { wgsl: true }) };
    } catch (error) {
      return messageOf(error);
    }
  };
  for (;;) {
    const state = await survey();
    const snapshot = new Snapshot();
    if (typeof state === 'string') console.error(`error: ${state}`);
    else await checkOnce(state.found, state.flags, snapshot);
    console.error('Watching for changes. Press Ctrl+C to stop.');
    await until(async () => JSON.stringify(await survey()) !== JSON.stringify(state) || snapshot.isOutdated());
  }
}

export default async function check(args: string[], flags: CheckFlags): Promise<number> {
  const found = findShaders(inputsOrConfigured(args, flags), flags.stage, { wgsl: true });
  if (!flags.watch) return checkOnce(found, flags, new Snapshot());
  // An empty folder is worth watching; a mistyped name is not.
  const absent = found.unmatched.find((argument) => !statOf(argument));
  if (absent !== undefined) throw new UsageError(nothingMatched(absent));
  return watch(args, flags);
}
