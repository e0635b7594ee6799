import { basename, resolve } from 'node:path';
import type { CompilerHost, Diagnostic, SourceFile } from '@biprism/shader';
import type { Variant } from '../config/project.js';
import { compileOptions, type CompilerFlags } from '../shaders/compiler-flags.js';
import { distinctDiagnostics, exceptionDiagnostic, inVariant, isError, type Finding } from '../shaders/diagnostics.js';
import { isWgsl, stemOf, type ShaderInput } from '../shaders/find-shaders.js';
import { hasLinkPragma, programOf } from '../shaders/programs.js';
import type { Snapshot } from '../shaders/snapshot.js';
import type { BrowserCheck } from './browser/browser-check.js';
import type { CheckCache } from './cache.js';

export interface Report {
  readonly files: readonly { readonly path: string; readonly ok: boolean }[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface CheckContext {
  readonly flags: CompilerFlags & { readonly link: boolean };
  readonly cache: CheckCache;
  readonly snapshot: Snapshot;
  readonly browser?: BrowserCheck;
}

interface Program {
  readonly files: readonly SourceFile[];
  readonly variants: readonly Variant[];
}

interface Task {
  /** A file to check alone, or a list of files to check as a program. */
  readonly files: SourceFile | readonly SourceFile[];
  readonly variant: Variant;
}

async function diagnose(tasks: readonly Task[], context: CheckContext): Promise<Finding[][]> {
  const { flags, cache, snapshot, browser } = context;
  const keys = tasks.map(({ files, variant }) => JSON.stringify([files, variant.defines]));
  const found = keys.map((key) => cache.get<readonly Diagnostic[]>(key, snapshot));
  const missing = found.flatMap((diagnostics, index) => (diagnostics ? [] : index));
  const jobs = missing.map((index) => ({
    files: tasks[index].files,
    options: compileOptions(flags, tasks[index].variant),
    forBrowser: !!browser,
  }));
  // Loaded late, so that a cached run pays for neither threads nor the compiler.
  const outcomes = jobs.length > 0 ? await (await import('./compile-all.js')).compileAll(jobs, snapshot) : [];
  const findings = tasks.map(({ variant }, index) => inVariant(found[index] ?? [], variant));
  for (const [position, outcome] of outcomes.entries()) {
    const index = missing[position];
    const { files, variant } = tasks[index];
    if ('error' in outcome) findings[index] = [exceptionDiagnostic([files].flat()[0].path, outcome.error)];
    else {
      const verdict = outcome.submission && (await browser?.judge(outcome.submission));
      const diagnostics = [...outcome.diagnostics, ...(verdict?.diagnostics ?? [])];
      if (!verdict || verdict.lasting) cache.set(keys[index], diagnostics, outcome.reads);
      findings[index] = inVariant(diagnostics, variant);
    }
  }
  return findings;
}

/** A sibling takes part only if it is an input too. A `#pragma link` partner always does, like an include. */
function impliedPrograms(inputs: readonly ShaderInput[], { flags, cache, snapshot }: CheckContext): Program[] {
  const listed = new Set(flags.project.programs.flatMap(({ files }) => files.map((file) => resolve(file))));
  const byStem = new Map<string, string[]>();
  for (const path of inputs.filter(({ stage }) => !stage).map(({ path }) => resolve(path))) {
    byStem.set(stemOf(path), [...(byStem.get(stemOf(path)) ?? []), path]);
  }

  const programs = new Map<string, Program>();
  for (const input of inputs.filter(({ path }) => !listed.has(resolve(path)))) {
    const stem = stemOf(resolve(input.path));
    const group = (!input.stage && byStem.get(stem)) || [resolve(input.path)];
    const hasPartner = hasLinkPragma(input.path, snapshot);
    if (group.length === 1 && !hasPartner) continue;
    const key = JSON.stringify(['siblings', input, group.map((path) => basename(path))]);
    const files = cache.through(key, snapshot, (host) => {
      const isHidden = (path: string): boolean => stemOf(path) === stem && !group.includes(path);
      const readFile: CompilerHost['readFile'] = (path) => (isHidden(resolve(path)) ? undefined : host.readFile(path));
      return programOf(input, { ...compileOptions(flags), host: { readFile } });
    });
    if (files.length === 1 && !hasPartner) continue;
    programs.set(JSON.stringify(files.map(({ path }) => resolve(path))), { files, variants: flags.project.variants });
  }
  return [...programs.values()];
}

/** @param everyInput Those of all shards. A listed program falls to the shard that has the last of its files. */
export async function checkFiles(
  inputs: readonly ShaderInput[],
  everyInput: readonly ShaderInput[],
  context: CheckContext,
): Promise<Report> {
  const { project, link } = context.flags;
  const [mine, all] = [inputs, everyInput].map((list) => new Set(list.map(({ path }) => resolve(path))));
  const listed = project.programs.map((program) => ({ ...program, paths: program.files.map((file) => resolve(file)) }));
  const listedHere = listed
    .filter(({ paths }) => mine.has(paths.findLast((path) => all.has(path)) ?? ''))
    .map(({ files, variants }) => ({ files: files.map((path) => ({ path })), variants }));

  const diagnostics: Finding[] = [];
  const failed = new Set<string>();
  // A file that is part of a sound program needs no second compilation with the same defines.
  const done = new Set<string>();
  const keyOf = (path: string, { defines }: Variant): string => JSON.stringify([resolve(path), defines]);

  const programs = link
    ? [
        ...listedHere,
        ...impliedPrograms(
          inputs.filter(({ path }) => !isWgsl(path)),
          context,
        ),
      ]
    : [];
  const linked = programs.flatMap(({ files, variants }) => variants.map((variant) => ({ files, variant })));
  const alone = inputs.flatMap(({ path, stage }) => {
    const own = listed.filter(({ paths }) => paths.includes(resolve(path))).flatMap(({ variants }) => variants);
    return (own.length > 0 ? own : project.variants).map((variant) => ({ files: { path, stage }, variant }));
  });
  // Files outside any program go in the same round, so that one set of threads serves both.
  const inProgram = new Set(linked.flatMap(({ files, variant }) => files.map(({ path }) => keyOf(path, variant))));
  const single = alone.filter(({ files, variant }) => !inProgram.has(keyOf(files.path, variant)));
  const firstRound = await diagnose([...linked, ...single], context);

  linked.forEach(({ files, variant }, index) => {
    const members = files.map(({ path }) => resolve(path));
    const errors = firstRound[index].filter(isError);
    diagnostics.push(...firstRound[index]);
    // The browser has seen every stage already, and would only say the same of each alone.
    if (errors.every(({ code }) => code.startsWith('browser/')))
      members.forEach((path) => done.add(keyOf(path, variant)));
    for (const { file, includedFrom } of errors) {
      const culprit = resolve(includedFrom.at(-1)?.file ?? file);
      const blamed = mine.has(culprit) ? [culprit] : members;
      blamed.forEach((path) => failed.add(path));
    }
  });

  const suspect = alone.filter(
    ({ files: { path }, variant }) => inProgram.has(keyOf(path, variant)) && !done.has(keyOf(path, variant)),
  );
  const results = [...firstRound.slice(linked.length), ...(await diagnose(suspect, context))];
  [...single, ...suspect].forEach(({ files }, index) => {
    diagnostics.push(...results[index]);
    if (results[index].some(isError)) failed.add(resolve(files.path));
  });

  return {
    files: inputs.map(({ path }) => ({ path, ok: !failed.has(resolve(path)) })),
    diagnostics: distinctDiagnostics(diagnostics),
  };
}
