import type { CompiledProgram } from '@biprism/device';
import { minify } from './minify.js';

/**
 * The text of an ES module whose default export is the program. It imports nothing.
 *
 * @example
 * await writeFile('lit.js', programModule(program, { minify: true }));
 */
export function programModule(program: CompiledProgram, options: { readonly minify?: boolean } = {}): string {
  const data = options.minify ? minify(program) : program;
  // A file's name must not be able to end an inline script.
  const json = JSON.stringify(data, null, options.minify ? 0 : 2).replace(/<(?=[/!])/g, '\\u003c');
  return `export default ${json};\n`;
}
