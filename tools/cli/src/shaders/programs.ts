import { resolve } from 'node:path';
import { programFiles, type CompileOptions, type CompilerHost, type SourceFile } from '@biprism/shader';
import { withSlashes } from '../files.js';
import type { ShaderInput } from './find-shaders.js';

/** A file that a search turned up, whose name gives no stage and which has neither `main` nor a stage pragma. */
export function isIncludeFile({ path, optional }: ShaderInput, host: CompilerHost): boolean {
  if (!optional) return false;
  try {
    // Dropping the zero bytes lets UTF-16 match too.
    const text = Buffer.from(host.readFile(path) ?? '')
      .toString('latin1')
      .replaceAll('\0', '');
    const code = text.replace(/\/\/.*|\/\*[^]*?(\*\/|$)/g, ' ');
    return !/\bmain\s*\(|#\s*pragma\s+(shader_)?stage\b/.test(code);
  } catch {
    // Checking it reports why it cannot be read.
    return false;
  }
}

/** The files of the program that `input` belongs to, in a fixed order. */
export function programOf({ path, stage }: ShaderInput, options: CompileOptions): SourceFile[] {
  // Its name says nothing true about its place in a program.
  if (stage) return [{ path, stage }];
  try {
    return programFiles(path, options)
      .map(withSlashes)
      .sort()
      .map((file) => ({ path: file }));
  } catch {
    // Compiling it reports why it cannot be read.
    return [{ path }];
  }
}

export const programKey = (files: readonly SourceFile[]): string =>
  JSON.stringify(files.map(({ path, stage }) => [resolve(path), stage]).sort());
