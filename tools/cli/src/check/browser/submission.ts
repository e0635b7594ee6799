// `check --browser`: what the compiler passes goes on to a headless browser's own compilers. Threads make submissions
// as they compile, one browser gives remarks on each, and the remarks become diagnostics on the user's files.
import type { CompiledProgram } from '@biprism/device';
import {
  stageOfPath,
  type CheckResult,
  type CompileOptions,
  type Compiler,
  type CompileResult,
  type CompilerHost,
  type SourceFile,
  type Stage,
} from '@biprism/shader';
import { isError } from '../../shaders/diagnostics.js';
import { isWgsl } from '../../shaders/find-shaders.js';

export type Translation = Pick<CompiledProgram, 'wgsl' | 'glsl' | 'reflection'>;

/** `file` is the user's, and `stageFiles` has a better one for some stages. */
export type Submission = { readonly file: string } & (
  | { readonly kind: 'wgsl'; readonly source: string }
  | { readonly kind: 'program'; readonly translation: Translation; readonly stageFiles: Partial<Record<Stage, string>> }
  | { readonly kind: 'none'; readonly reason: string }
);

export function programSubmission(files: readonly SourceFile[], result: CompileResult): Submission {
  const file = files[0].path;
  if (!result.program) return { kind: 'none', file, reason: result.diagnostics.find(isError)?.message ?? '' };
  const { wgsl, glsl, reflection } = result.program;
  const fileOf = (stage: Stage): string | undefined =>
    files.find((one) => one.stage === stage && one.source === undefined)?.path ??
    result.dependencies.find((path) => stageOfPath(path) === stage);
  const stageFiles = Object.fromEntries(result.stages.map((stage) => [stage, fileOf(stage)]));
  return { kind: 'program', file, translation: { wgsl, glsl, reflection }, stageFiles };
}

/** A stage that is checked alone has no translation, so stand-ins make a program of it. */
export function fileSubmission(
  file: SourceFile,
  { stages }: CheckResult,
  compiler: Compiler,
  options: CompileOptions & { readonly host: CompilerHost },
): Submission {
  const { path } = file;
  if (isWgsl(path)) return { kind: 'wgsl', file: path, source: decode(options.host.readFile(path) ?? '') };
  const files = [file];
  // The compiler says what is missing, as a `#pragma link` may supply it.
  const lacks = (code: string): boolean => result.diagnostics.some((diagnostic) => diagnostic.code === code);
  let result = compiler.compile(files, options);
  if (stages.includes('geometry') && lacks('link/stages')) {
    files.push({ path: '<stand-in vertex>', stage: 'vertex', source: 'void main() { gl_Position = vec4(0.0); }' });
    result = compiler.compile(files, options);
  }
  if (lacks('stage/no-fragment')) {
    files.push({ path: '<stand-in fragment>', stage: 'fragment', source: 'void main() {}' });
    result = compiler.compile(files, options);
  }
  return programSubmission(files, result);
}

/** As the compiler reads a file: UTF-8 or UTF-16, with any line ending. */
function decode(content: string | Uint8Array): string {
  if (typeof content === 'string') return content;
  const [first, second] = content;
  const encoding = first === 0xff || second === 0 ? 'utf-16le' : first === 0xfe || first === 0 ? 'utf-16be' : 'utf-8';
  return new TextDecoder(encoding).decode(content).replace(/\r\n?/g, '\n');
}
