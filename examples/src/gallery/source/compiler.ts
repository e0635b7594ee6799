// Imported at the first edit, or by the page for pasting. Nothing else in the gallery reaches the compiler.
import { createCompiler, type CompileResult, type Target } from '@biprism/shader';
import library from 'virtual:glsl-library';

export async function compile(
  inputs: readonly string[],
  texts: ReadonlyMap<string, string>,
  target?: Target,
): Promise<CompileResult> {
  const readFile = (path: string): string | undefined =>
    texts.get(path) ?? (Object.hasOwn(library, path) ? library[path] : undefined);
  return (await createCompiler({ host: { readFile } })).compile(inputs, { target });
}
