// The entry outside Node. It differs from index.ts, which has the declarations that users see, only in its platform.
import type { CompiledProgram } from '@biprism/device';
import type { StandaloneProgram } from './contract/standalone-program.js';
import type { CompileOptions, Compiler, CompilerHost } from './contract/types.js';
import { findProgramFiles } from './inputs/program-files.js';
import { declareProgram } from './output/program-declaration.js';
import { standaloneDeclaration } from './output/standalone-module.js';
import { platform } from './platform/browser.js';
import { Files } from './source/files.js';

export { formatDiagnostic } from './output/format-diagnostic.js';
export { programModule } from './output/program-module.js';
export { stageOfPath } from './source/stage-of-path.js';
export type * from './contract/standalone-program.js';
export type * from './contract/types.js';

export async function createCompiler(options: { readonly host?: CompilerHost } = {}): Promise<Compiler> {
  const { loadCompiler } = await import('./compiler.js');
  return loadCompiler(platform, options.host);
}

export function programFiles(path: string, options: CompileOptions = {}): string[] {
  return findProgramFiles(
    path,
    new Files(options.host ?? platform.host, platform.workingDirectory(), options.includeDirectories),
  );
}

/** As in Node, but there is no installation to look at. */
export function programDeclaration(program: CompiledProgram | StandaloneProgram): string {
  return 'target' in program ? standaloneDeclaration(program) : declareProgram(program, '@biprism/device');
}
