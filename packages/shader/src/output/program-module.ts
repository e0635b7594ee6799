import type { CompiledProgram } from '@biprism/device';
import type { StandaloneProgram } from '../contract/standalone-program.js';
import { minify, withoutSpaces } from './minify.js';
import { standaloneModule } from './standalone-module.js';

/**
 * The text of an ES module whose default export is the program. It imports nothing.
 *
 * @example
 * await writeFile('lit.js', programModule(program, { minify: true }));
 */
export function programModule(
  program: CompiledProgram | StandaloneProgram,
  options: { readonly minify?: boolean } = {},
): string {
  // A file's name must not be able to end an inline script.
  const json = (value: unknown): string =>
    JSON.stringify(value, null, options.minify ? 0 : 2).replace(/<(?=[/!])/g, '\\u003c');
  if (!('target' in program)) return `export default ${json(options.minify ? minify(program) : program)};\n`;
  // A page may look its names up, so they stay.
  return standaloneModule(program, (value) =>
    json(options.minify && typeof value === 'string' ? withoutSpaces(value) : value),
  );
}
