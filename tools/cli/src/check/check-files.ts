import { resolve } from 'node:path';
import { createCompiler, type CompileOptions, type Compiler, type Diagnostic, type SourceFile } from '@biprism/shader';
import { distinctDiagnostics, exceptionDiagnostic, isError } from '../shaders/diagnostics.js';
import { stemOf, type ShaderInput } from '../shaders/find-shaders.js';
import { programKey, programOf } from '../shaders/programs.js';
import type { Snapshot } from '../shaders/snapshot.js';
import type { CheckCache } from './cache.js';

export interface Report {
  readonly files: readonly { readonly path: string; readonly ok: boolean }[];
  readonly diagnostics: readonly Diagnostic[];
}

export interface CheckContext {
  readonly options: CompileOptions;
  readonly link: boolean;
  readonly cache: CheckCache;
  readonly snapshot: Snapshot;
}

let loading: Promise<Compiler> | undefined;

/** Checks one file alone, or several as a program. */
async function diagnose(
  files: SourceFile[],
  { options, cache, snapshot }: CheckContext,
): Promise<readonly Diagnostic[]> {
  try {
    return await cache.through(JSON.stringify(files), snapshot, async (host) => {
      const compiler = await (loading ??= createCompiler());
      const settings = { ...options, host };
      return (files.length > 1 ? compiler.compile(files, settings) : compiler.check(files[0], settings)).diagnostics;
    });
  } catch (error) {
    return [exceptionDiagnostic(files[0].path, error)];
  }
}

/** A sibling takes part only if it is an input too. A `#pragma link` partner always does, like an include. */
function programsAmong(inputs: readonly ShaderInput[], { options, snapshot }: CheckContext): SourceFile[][] {
  const linkable = new Set(inputs.filter(({ stage }) => !stage).map(({ path }) => resolve(path)));
  const programs = new Map<string, SourceFile[]>();
  for (const input of inputs) {
    const files = programOf(input, { ...options, host: snapshot }).filter(
      ({ path }) => linkable.has(resolve(path)) || stemOf(path) !== stemOf(input.path),
    );
    if (files.length > 1) programs.set(programKey(files), files);
  }
  return [...programs.values()];
}

export async function checkFiles(inputs: readonly ShaderInput[], context: CheckContext): Promise<Report> {
  const diagnostics: Diagnostic[] = [];
  const linked = new Set<string>();
  const failed = new Set<string>();
  const inputPaths = new Set(inputs.map(({ path }) => resolve(path)));

  for (const files of context.link ? programsAmong(inputs, context) : []) {
    const found = await diagnose(files, context);
    diagnostics.push(...found);
    const members = files.map(({ path }) => resolve(path));
    const errors = found.filter(isError);
    if (errors.length === 0) members.forEach((path) => linked.add(path));
    for (const { file, includedFrom } of errors) {
      const culprit = resolve(includedFrom.at(-1)?.file ?? file);
      const blamed = members.includes(culprit) && inputPaths.has(culprit) ? [culprit] : members;
      blamed.forEach((path) => failed.add(path));
    }
  }

  // A file that is part of a sound program needs no second compilation.
  for (const { path, stage } of inputs.filter((input) => !linked.has(resolve(input.path)))) {
    const found = await diagnose([{ path, stage }], context);
    diagnostics.push(...found);
    if (found.some(isError)) failed.add(resolve(path));
  }

  return {
    files: inputs.map(({ path }) => ({ path, ok: !failed.has(resolve(path)) })),
    diagnostics: distinctDiagnostics(diagnostics),
  };
}
