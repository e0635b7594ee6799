// The entry outside Node. It differs from index.ts only in its platform.
import type { CompiledProgram } from '@biprism/device';
import { declareProgram } from './output/program-declaration.js';
import { platform } from './platform/browser.js';
import { Files } from './source/files.js';
import { findProgramFiles } from './source/program-files.js';
import type { CompileOptions, Compiler, CompilerHost } from './types.js';

export { formatDiagnostic } from './output/format-diagnostic.js';
export { programModule } from './output/program-module.js';
export { stageOfPath } from './source/stage-of-path.js';
export type * from './types.js';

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

/** As in Node, but there is no installation to look at. */
export function programDeclaration(program: CompiledProgram): string {
  return declareProgram(program, '@biprism/device');
}
