import {
  createCompiler,
  type CompileOptions,
  type Compiler,
  type CompilerHost,
  type Diagnostic,
  type SourceFile,
} from '@biprism/shader';
import { isError } from '../shaders/diagnostics.js';
import type { Submission } from './browser/submission.js';

/** A file to check alone, or a list of files to check as a program. It can be sent to another thread. */
export interface CompileJob {
  readonly files: SourceFile | readonly SourceFile[];
  readonly options: CompileOptions;
  /** Asks for a submission. */
  readonly forBrowser?: boolean;
}

export interface JobResult {
  readonly diagnostics: readonly Diagnostic[];
  /** What the browser is to compile, where the compiler found no error. */
  readonly submission?: Submission;
}

let loading: Promise<Compiler> | undefined;

export async function runJob({ files, options, forBrowser }: CompileJob, host: CompilerHost): Promise<JobResult> {
  const compiler = await (loading ??= createCompiler());
  const withHost = { ...options, host };
  const result = 'path' in files ? compiler.check(files, withHost) : compiler.compile(files, withHost);
  const { diagnostics } = result;
  if (!forBrowser || diagnostics.some(isError)) return { diagnostics };
  const { fileSubmission, programSubmission } = await import('./browser/submission.js');
  const submission =
    'path' in files ? fileSubmission(files, result, compiler, withHost) : programSubmission(files, result);
  return { diagnostics, submission };
}
