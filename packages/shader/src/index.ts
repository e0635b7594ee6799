import type { CompiledProgram } from '@biprism/device';
import type { StandaloneProgram } from './contract/standalone-program.js';
import type { CompileOptions, Compiler, CompilerHost } from './contract/types.js';
import { findProgramFiles } from './inputs/program-files.js';
import { declareProgram } from './output/program-declaration.js';
import { standaloneDeclaration } from './output/standalone-module.js';
import { platform } from './platform/node.js';
import { Files } from './source/files.js';

export { formatDiagnostic } from './output/format-diagnostic.js';
export { programModule } from './output/program-module.js';
export { stageOfPath } from './source/stage-of-path.js';
export type * from './contract/standalone-program.js';
export type * from './contract/types.js';

/**
 * Loads the compiler and its WebAssembly. Files come from `options.host`; in Node, the default is the file system.
 *
 * @example
 * const compiler = await createCompiler();
 * const { program, diagnostics } = compiler.compile(['lit.vert', 'lit.frag']);
 */
export async function createCompiler(options: { readonly host?: CompilerHost } = {}): Promise<Compiler> {
  const { loadCompiler } = await import('./compiler.js');
  return loadCompiler(platform, options.host);
}

/**
 * The files to compile for the program that a file belongs to: the file alone if its sections or link pragmas
 * complete it, else with the stage files that share its folder and stem. It loads no WebAssembly.
 *
 * @example
 * programFiles('shaders/lit.frag'); // ['shaders/lit.vert', 'shaders/lit.frag']
 */
export function programFiles(path: string, options: CompileOptions = {}): string[] {
  return findProgramFiles(
    path,
    new Files(options.host ?? platform.host, platform.workingDirectory(), options.includeDirectories),
  );
}

/**
 * The `.d.ts` of the module that `programModule` writes. With it, a wrong name or type for a uniform, sampler or
 * attribute is a compile error. Given the `path` that it is for, it imports its types under the name that Biprism is
 * installed by there.
 *
 * @example
 * await writeFile('lit.d.ts', programDeclaration(program, { path: 'lit.d.ts' }));
 */
export function programDeclaration(
  program: CompiledProgram | StandaloneProgram,
  options: { readonly path?: string } = {},
): string {
  if ('target' in program) return standaloneDeclaration(program);
  const files = new Files(platform.host, platform.workingDirectory());
  return declareProgram(program, options.path === undefined ? '@biprism/device' : files.deviceModule(options.path));
}
