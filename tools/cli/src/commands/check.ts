import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { CompileOptions } from '@biprism/shader';
import { CheckCache } from '../check/cache.js';
import { checkFiles } from '../check/check-files.js';
import { formats, summary } from '../check/formats.js';
import { UsageError } from '../errors.js';
import { statOf } from '../files.js';
import type { Shard } from '../option-values.js';
import { compileOptions, type CompilerFlags } from '../shaders/compiler-flags.js';
import { isError } from '../shaders/diagnostics.js';
import { findShaders, nothingMatched, stemOf, type ShaderInput } from '../shaders/find-shaders.js';
import { isIncludeFile } from '../shaders/programs.js';
import { Snapshot } from '../shaders/snapshot.js';
import { counted } from '../terminal.js';

interface CheckFlags extends CompilerFlags {
  readonly format: keyof typeof formats;
  readonly link: boolean;
  readonly cache: boolean;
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
  context: { options: CompileOptions; cache: CheckCache; snapshot: Snapshot },
): Promise<number> {
  for (const argument of unmatched) console.error(`error: ${nothingMatched(argument)}`);
  if (inputs.length === 0) return 2;
  const shaders = inputs.filter((input) => !isIncludeFile(input, context.snapshot));
  if (shaders.length === 0) {
    console.error('error: Only include files matched: none has a stage or a main(). Check the shaders that use them.');
    return 2;
  }

  const report = await checkFiles(shardOf(shaders, flags.shard), { ...context, link: flags.link });
  context.cache.save();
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
async function until(hasChanged: () => boolean): Promise<void> {
  for (let cost = 0; ;) {
    await sleep(Math.max(200, cost * 20));
    const start = performance.now();
    if (hasChanged()) return;
    cost = performance.now() - start;
  }
}

export default async function check(args: string[], flags: CheckFlags): Promise<number> {
  const options = compileOptions(flags);
  const cache = new CheckCache();
  if (flags.cache) cache.open([options, flags.shard]);

  let found = findShaders(args, flags.stage);
  if (!flags.watch) return checkOnce(found, flags, { options, cache, snapshot: new Snapshot() });

  // An empty folder is worth watching; a mistyped name is not.
  const absent = found.unmatched.find((argument) => !statOf(argument));
  if (absent) throw new UsageError(nothingMatched(absent));
  for (;;) {
    const snapshot = new Snapshot();
    await checkOnce(found, flags, { options, cache, snapshot });
    console.error('Watching for changes. Press Ctrl+C to stop.');
    const listing = JSON.stringify(found);
    await until(() => JSON.stringify((found = findShaders(args, flags.stage))) !== listing || snapshot.isOutdated());
  }
}
