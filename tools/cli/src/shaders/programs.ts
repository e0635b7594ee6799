import { basename, resolve } from 'node:path';
import { programFiles, type CompileOptions, type CompilerHost, type SourceFile } from '@biprism/shader';
import { withSlashes } from '../files.js';
import type { ShaderInput } from './find-shaders.js';

/** Enough of a file to look for a word in, without loading the compiler. */
function roughCode(path: string, host: CompilerHost): string | undefined {
  try {
    const text = Buffer.from(host.readFile(path) ?? '').toString('latin1');
    // Dropping the zero bytes lets UTF-16 match too.
    return text.replaceAll('\0', '').replace(/\/\/.*|\/\*[^]*?(\*\/|$)/g, ' ');
  } catch {
    // Compiling it reports why it cannot be read.
    return undefined;
  }
}

/**
 * Leaves out the files that a search turned up and that are there only to be included: the prelude, and those whose name
 * gives no stage and which have no `main` and no stage pragma. A host's entry counts as `main` in one that none includes.
 */
export function withoutIncludeFiles(
  inputs: readonly ShaderInput[],
  host: CompilerHost,
  prelude?: string,
): ShaderInput[] {
  let directives: string | undefined;
  const isIncluded = (path: string): boolean => {
    directives ??= inputs
      .flatMap((input) => roughCode(input.path, host)?.match(/#\s*(include|pragma\s+glslify).*/g) ?? [])
      .join('\n');
    return directives.split(/[\s"'<>();,/\\]/).some((name) => [name, `${name}.glsl`].includes(basename(path)));
  };
  return inputs.filter(({ path, optional }) => {
    const code = optional ? roughCode(path, host) : undefined;
    if (code === undefined) return true;
    if (prelude !== undefined && resolve(path) === resolve(prelude)) return false;
    if (/\bmain\s*\(|#\s*pragma\s+(shader_)?stage\b/.test(code)) return true;
    return (
      /\b(main(Image|Sound|Cubemap)\s*\(|vec4\s+transition\s*\(\s*(in\s+)?vec2\s+\w+\s*\))/.test(code) &&
      !isIncluded(path)
    );
  });
}

export const hasLinkPragma = (path: string, host: CompilerHost): boolean =>
  /#\s*pragma\s+link\b/.test(roughCode(path, host) ?? '');

/** What to compile for the program that `input` belongs to. The compiler adds `#pragma link` partners itself. */
export function programOf({ path, stage }: ShaderInput, options: CompileOptions): SourceFile[] {
  // Its name says nothing true about its place in a program.
  if (stage) return [{ path, stage }];
  return programFiles(path, options).map((file) => ({ path: withSlashes(file) }));
}

/** The absolute paths of all of that program's stage files, the partners too, in order. */
export function membersOf(input: ShaderInput, options: CompileOptions & { host: CompilerHost }): string[] {
  const members = new Set([resolve(input.path)]);
  const readFile: CompilerHost['readFile'] = (path) => {
    const content = options.host.readFile(path);
    if (content !== undefined) members.add(resolve(path));
    return content;
  };
  programOf(input, { ...options, host: { readFile } });
  return [...members].sort();
}
