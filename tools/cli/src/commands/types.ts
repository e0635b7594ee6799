import { createCompiler, programDeclaration, type Diagnostic } from '@biprism/shader';
import { UsageError } from '../errors.js';
import { writeFiles } from '../files.js';
import { compileOptions, inputsOrConfigured, targetOf, type TargetFlags } from '../shaders/compiler-flags.js';
import { distinctDiagnostics, exceptionDiagnostic, isError } from '../shaders/diagnostics.js';
import { findShaders, nothingMatched } from '../shaders/find-shaders.js';
import { programOf, withoutIncludeFiles } from '../shaders/programs.js';
import { Snapshot } from '../shaders/snapshot.js';
import { logDiagnostics } from '../terminal.js';

export default async function types(args: string[], flags: TargetFlags): Promise<number> {
  const { inputs, unmatched } = findShaders(inputsOrConfigured(args, flags), flags.stage);
  if (unmatched.length > 0) throw new UsageError(unmatched.map(nothingMatched).join('\nerror: '));
  const options = { ...compileOptions(flags), target: targetOf(flags), host: new Snapshot() };
  const shaders = withoutIncludeFiles(inputs, options.host, options.prelude);
  if (shaders.length === 0) throw new UsageError('Nothing to declare: no file with a stage matched.');

  const compiler = await createCompiler();
  const outputs = new Map<string, string>();
  const errors: Diagnostic[] = [];
  for (const input of shaders) {
    try {
      const { program, standalone, diagnostics } = compiler.compile(programOf(input, options), options);
      const compiled = program ?? standalone;
      if (compiled) outputs.set(`${input.path}.d.ts`, programDeclaration(compiled, { path: input.path }));
      // A shared vertex shader is no program, so it has nothing to declare.
      errors.push(...diagnostics.filter((one) => isError(one) && one.code !== 'stage/no-fragment'));
    } catch (error) {
      errors.push(exceptionDiagnostic(input.path, error));
    }
  }

  logDiagnostics(distinctDiagnostics(errors));
  writeFiles(outputs);
  for (const path of outputs.keys()) console.log(path);
  return errors.length > 0 ? 1 : 0;
}
