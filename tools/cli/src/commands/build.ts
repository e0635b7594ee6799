import { dirname, join, resolve } from 'node:path';
import {
  createCompiler,
  type CompileOptions,
  type Compiler,
  type CompileResult,
  type SourceFile,
} from '@biprism/shader';
import { planPrograms } from '../build/plan.js';
import { checkEmit, programOutputs } from '../build/program-outputs.js';
import { UsageError } from '../errors.js';
import { isWithin, refuseToOverwrite, statOf, withSlashes, writeFiles } from '../files.js';
import type { EmitKind } from '../option-values.js';
import { compileOptions, inputsOrConfigured, targetOf, type TargetFlags } from '../shaders/compiler-flags.js';
import { distinctDiagnostics, exceptionDiagnostic, inVariant, type Finding } from '../shaders/diagnostics.js';
import { findShaders, nothingMatched, type ShaderInput } from '../shaders/find-shaders.js';
import { withoutIncludeFiles } from '../shaders/programs.js';
import { Snapshot } from '../shaders/snapshot.js';
import { counted, logDiagnostics, note } from '../terminal.js';

interface BuildFlags extends TargetFlags {
  readonly output: string;
  readonly emit?: readonly EmitKind[];
  readonly minify?: boolean;
}

/** A vertex shader with no partner still builds, as it links in OpenGL: it draws depth alone. */
function compileProgram(compiler: Compiler, files: readonly SourceFile[], options: CompileOptions): CompileResult {
  const result = compiler.compile(files, options);
  if (!result.diagnostics.some(({ code }) => code === 'stage/no-fragment')) return result;
  note(`${files[0].path} has no fragment shader, so its program draws only depth.`);
  return compiler.compile([...files, { path: '<depth only>', stage: 'fragment', source: 'void main() {}' }], options);
}

export default async function build(args: string[], flags: BuildFlags): Promise<number> {
  const { output, emit = [] } = flags;
  const target = targetOf(flags);
  checkEmit(emit, target);
  if (statOf(output)?.isDirectory() === false) throw new UsageError(`-o ${output} is a file. Name a folder.`);
  const { inputs, unmatched } = findShaders(inputsOrConfigured(args, flags), flags.stage);
  if (unmatched.length > 0) throw new UsageError(unmatched.map(nothingMatched).join('\nerror: '));

  const options = { ...compileOptions(flags), target, host: new Snapshot() };
  const isEarlierOutput = ({ path, base }: ShaderInput): boolean =>
    /\.glsl$/.test(path) && isWithin(path, output) && !isWithin(base, output);
  const shaders = withoutIncludeFiles(
    inputs.filter((input) => !isEarlierOutput(input)),
    options.host,
    options.prelude,
  );
  if (shaders.length === 0) throw new UsageError('Nothing to build: only include files and earlier output matched.');
  const plan = planPrograms(shaders, flags.project, options);

  const sourceFolders = new Set(shaders.map(({ path }) => resolve(dirname(path))));
  const isAmongSources = [...plan.keys()].some((name) => sourceFolders.has(resolve(output, dirname(name))));
  // A lit.wgsl or a lit.json beside lit.frag may well be the user's own.
  const flag = target !== 'biprism' ? `--target ${target}` : emit.includes('glsl') && '--emit glsl';
  if (flag && isAmongSources)
    throw new UsageError(`${flag} would write among the sources, and replace or be taken for them. Choose another -o.`);

  const compiler = await createCompiler();
  const outputs = new Map<string, string | Uint8Array>();
  const diagnostics: Finding[] = [];
  const sources: string[] = [];
  let built = 0;
  for (const [name, { files, variant }] of plan) {
    try {
      const result = compileProgram(compiler, files, { ...options, ...compileOptions(flags, variant) });
      diagnostics.push(...inVariant(result.diagnostics, variant));
      sources.push(...result.dependencies);
      const program = result.program ?? result.standalone;
      if (!program) continue;
      for (const [suffix, content] of programOutputs(join(output, name), program, result, flags)) {
        outputs.set(join(output, name + suffix), content);
      }
      built++;
    } catch (error) {
      diagnostics.push(exceptionDiagnostic(files[0].path, error));
    }
  }

  logDiagnostics(distinctDiagnostics(diagnostics));
  refuseToOverwrite(outputs.keys(), sources);
  writeFiles(outputs);
  for (const path of outputs.keys()) console.log(withSlashes(path));
  console.error(`Built ${built} of ${counted(plan.size, 'program')}.`);
  return built === plan.size ? 0 : 1;
}
