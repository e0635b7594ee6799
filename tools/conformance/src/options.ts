import { resolve } from 'node:path';
import type { BackendName } from '@biprism/device';
import { Command, InvalidArgumentError, Option } from 'commander';

export interface Options {
  readonly patterns: readonly RegExp[];
  readonly suite?: 'shader' | 'compile' | 'dialects';
  readonly collection?: readonly string[];
  readonly backend?: BackendName;
  readonly compileOnly?: boolean;
  readonly failed?: true | RegExp;
  readonly sample?: number;
  readonly shard?: readonly [number, number];
  readonly report?: boolean;
  readonly verbose?: boolean;
  readonly causes: number;
  readonly dump?: boolean;
  readonly cache: boolean;
  readonly timeout: number;
  readonly lock?: string;
  readonly piglit?: string;
  readonly results?: string;
}

function count(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError('It takes a whole number.');
  return Number(text);
}

function shard(text: string): [number, number] {
  const [index, total] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(index >= 1 && index <= total)) throw new InvalidArgumentError('It takes i/n, with i from 1 to n.');
  return [index, total];
}

function pattern(text: string): RegExp {
  try {
    return new RegExp(text);
  } catch (error) {
    throw new InvalidArgumentError((error as Error).message);
  }
}

// npm runs scripts in the repository's root, wherever it was called.
const path = (text: string): string => resolve(process.env.INIT_CWD ?? '', text);

export function parseOptions(argv: readonly string[]): Options {
  const command = new Command('npm run conformance --')
    .description("Runs piglit's GLSL tests through the compiler and both backends.")
    .argument(
      '[pattern...]',
      "regular expressions, of which a test's path must match one",
      (text, all: RegExp[] = []) => [...all, pattern(text)],
    )
    .addOption(
      new Option(
        '--suite <name>',
        "only .shader_test files, only compile tests, or in place of piglit, other hosts' shaders",
      ).choices(['shader', 'compile', 'dialects']),
    )
    .addOption(new Option('--backend <name>', 'only this backend').choices(['webgl2', 'webgpu']))
    .option(
      '--collection <folder>',
      "more shaders for the dialects suite, beside three.js's; may be repeated",
      (text, all: string[] = []) => [...all, path(text)],
    )
    .option('--compile-only', 'start no browser')
    .option('--failed [pattern]', 'only tests that last failed; with a pattern, by that outcome or cause', pattern)
    .option('--sample <n>', 'only n tests, the same ones each time', count)
    .option('--shard <i/n>', 'only the i-th of n parts', shard)
    .option('--report', 'run nothing, and summarise the results file')
    .option('--verbose', 'show every failure in full')
    .option('--causes <n>', 'how many causes of failure to show', count, 20)
    .option('--dump', "write each test's sources and translations to the cache's dump folder")
    .option('--no-cache', 'draw even what has been drawn before')
    .option('--timeout <seconds>', 'for compiling or drawing one test', count, 20)
    .option('--lock <file>', 'run the browser under flock on this file, in turns of 70 s', path)
    .option('--piglit <folder>', "holds tests/ and generated_tests/ (default: Debian's package, downloaded)", path)
    .option('--results <file>', 'the JSON file that results are added to (default: in the cache)', path)
    .exitOverride(({ exitCode }) => process.exit(exitCode && 2))
    .parse(argv);
  return { ...command.opts<Options>(), patterns: (command.processedArgs[0] as RegExp[] | undefined) ?? [] };
}
