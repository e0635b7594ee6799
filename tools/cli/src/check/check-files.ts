import { basename, resolve } from 'node:path';
import { createCompiler, type Compiler, type CompilerHost, type Diagnostic, type SourceFile } from '@biprism/shader';
import type { Variant } from '../config/project.js';
import { compileOptions, type CompilerFlags } from '../shaders/compiler-flags.js';
import { distinctDiagnostics, exceptionDiagnostic, inVariant, isError, type Finding } from '../shaders/diagnostics.js';
import { stemOf, type ShaderInput } from '../shaders/find-shaders.js';
import { hasLinkPragma, programOf } from '../shaders/programs.js';
import type { Snapshot } from '../shaders/snapshot.js';
import type { CheckCache } from './cache.js';

export interface Report {
  readonly files: readonly { readonly path: string; readonly ok: boolean }[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface CheckContext {
  readonly flags: CompilerFlags & { readonly link: boolean };
  readonly cache: CheckCache;
  readonly snapshot: Snapshot;
}

interface Program {
  readonly files: readonly SourceFile[];
  readonly variants: readonly Variant[];
}

let loading: Promise<Compiler> | undefined;

async function loadCompiler(): Promise<Compiler> {
  // Optimising the WebAssembly costs more processor time than it saves, even over a thousand files.
  (await import('node:v8')).setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');
  return createCompiler();
}

/** Checks a file alone, or a list of files as a program. */
async function diagnose(
  files: SourceFile | readonly SourceFile[],
  variant: Variant,
  context: CheckContext,
): Promise<Finding[]> {
  const { flags, cache, snapshot } = context;
  try {
    const diagnostics = await cache.through(JSON.stringify([files, variant.defines]), snapshot, async (host) => {
      const compiler = await (loading ??= loadCompiler());
      const options = { ...compileOptions(flags, variant), host };
      return ('path' in files ? compiler.check(files, options) : compiler.compile(files, options)).diagnostics;
    });
    return inVariant(diagnostics, variant);
  } catch (error) {
    return [exceptionDiagnostic([files].flat()[0].path, error)];
  }
}

/** A sibling takes part only if it is an input too. A `#pragma link` partner always does, like an include. */
async function impliedPrograms(
  inputs: readonly ShaderInput[],
  { flags, cache, snapshot }: CheckContext,
): Promise<Program[]> {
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
    const files = await cache.through(key, snapshot, (host) => {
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

  for (const { files, variants } of link ? [...listedHere, ...(await impliedPrograms(inputs, context))] : []) {
    const members = files.map(({ path }) => resolve(path));
    for (const variant of variants) {
      const found = await diagnose(files, variant, context);
      diagnostics.push(...found);
      if (!found.some(isError)) members.forEach((path) => done.add(keyOf(path, variant)));
      for (const { file, includedFrom } of found.filter(isError)) {
        const culprit = resolve(includedFrom.at(-1)?.file ?? file);
        const blamed = mine.has(culprit) ? [culprit] : members;
        blamed.forEach((path) => failed.add(path));
      }
    }
  }

  for (const { path, stage } of inputs) {
    const own = listed.filter(({ paths }) => paths.includes(resolve(path))).flatMap(({ variants }) => variants);
    for (const variant of own.length > 0 ? own : project.variants) {
      if (done.has(keyOf(path, variant))) continue;
      const found = await diagnose({ path, stage }, variant, context);
      diagnostics.push(...found);
      if (found.some(isError)) failed.add(resolve(path));
    }
  }

  return {
    files: inputs.map(({ path }) => ({ path, ok: !failed.has(resolve(path)) })),
    diagnostics: distinctDiagnostics(diagnostics),
  };
}
