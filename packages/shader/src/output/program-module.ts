import type { CompiledProgram } from '@biprism/device';

/**
 * The text of an ES module whose default export is the program. It imports nothing.
 *
 * @example
 * await writeFile('lit.js', programModule(program, { minify: true }));
 */
export function programModule(program: CompiledProgram, options: { readonly minify?: boolean } = {}): string {
  const data = options.minify
    ? { ...program, wgsl: minifyStages(program.wgsl), glsl: minifyStages(program.glsl) }
    : program;
  // A file's name must not be able to end an inline script.
  const json = JSON.stringify(data, null, options.minify ? 0 : 2).replace(/<(?=[/!])/g, '\\u003c');
  return `export default ${json};\n`;
}

function minifyStages(stages: Readonly<Record<string, string>>): Record<string, string> {
  return Object.fromEntries(Object.entries(stages).map(([stage, code]) => [stage, minify(code)]));
}

/** Drops the spaces that part no tokens. Names stay, and so do the lines that docs/program-format.md promises. */
function minify(code: string): string {
  const joins = (pair: string): boolean => /^(\w\w|[-+*/%<>=!&|^]{2})$/.test(pair);
  const squeeze = (text: string): string =>
    text
      .trim()
      .replace(/\s+/g, (space, at: number, whole: string) =>
        joins(whole[at - 1] + whole[at + space.length]) ? ' ' : '',
      );
  return code
    .split(/^(#.*|layout\(location = \d+\) in .*)$/m)
    .map((piece, index) => (index % 2 === 1 ? piece : squeeze(piece)))
    .filter(Boolean)
    .join('\n');
}
