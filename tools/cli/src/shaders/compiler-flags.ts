import type { CompileOptions, Stage } from '@biprism/shader';
import { statOf } from '../files.js';

/** The flags of every command that compiles. */
export interface CompilerFlags {
  readonly include?: readonly string[];
  readonly define?: Readonly<Record<string, string>>;
  readonly stage?: Stage;
}

export function compileOptions({ include = [], define = {} }: CompilerFlags): CompileOptions {
  for (const folder of include) {
    if (!statOf(folder)?.isDirectory()) console.error(`warning: -I ${folder}: no such folder.`);
  }
  return { includeDirectories: include, defines: define };
}
