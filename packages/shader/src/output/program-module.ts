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

/** Drops the spaces that part no tokens. Names stay, as the backends rely on some. */
function minify(code: string): string {
  const [, version, rest] = /^(#version.*\n)?([^]*)$/.exec(code)!;
  const joins = (pair: string): boolean => /^(\w\w|[-+*/%<>=!&|^]{2})$/.test(pair);
  return (
    (version ?? '') +
    rest
      .trim()
      .replace(/\s+/g, (space, at: number, text: string) => (joins(text[at - 1] + text[at + space.length]) ? ' ' : ''))
  );
}
