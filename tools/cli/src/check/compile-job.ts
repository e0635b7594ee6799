import {
  createCompiler,
  type CompileOptions,
  type Compiler,
  type CompilerHost,
  type Diagnostic,
  type SourceFile,
} from '@biprism/shader';

/** A file to check alone, or a list of files to check as a program. It can be sent to another thread. */
export interface CompileJob {
  readonly files: SourceFile | readonly SourceFile[];
  readonly options: CompileOptions;
}

let loading: Promise<Compiler> | undefined;

export async function runJob({ files, options }: CompileJob, host: CompilerHost): Promise<readonly Diagnostic[]> {
  const compiler = await (loading ??= createCompiler());
  const withHost = { ...options, host };
  return ('path' in files ? compiler.check(files, withHost) : compiler.compile(files, withHost)).diagnostics;
}
