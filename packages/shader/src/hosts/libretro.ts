import type { Outline } from '../preprocess/outline.js';
import type { Report } from '../source/report.js';
import { spell } from '../tokens/lexer.js';
import { chunksOf, directivesOf, type Host } from './host.js';

/** `#pragma parameter NAME "Label" default minimum maximum step` gives the uniform `NAME` its default. */
function defaultsOf(file: Outline, report: Report): Map<string, number[]> {
  const defaults = new Map<string, number[]>();
  for (const { hash, tokens } of chunksOf(file)) {
    if (!hash || tokens[0]?.text !== 'pragma' || tokens[1]?.text !== 'parameter') continue;
    const [, name, rest] = /^(\w+) ?"[^"]*"(.*)/.exec(spell(tokens.slice(2))) ?? [];
    const value = parseFloat(rest);
    if (Number.isFinite(value)) defaults.set(name, [value]);
    else {
      const fix = `write '#pragma parameter NAME "Label" default minimum maximum step'`;
      report.warn('dialect/default', 'this parameter has no default, so it starts as zero', tokens[1], [fix]);
    }
  }
  return defaults;
}

export const libretro: Host = {
  name: 'libretro',
  recognizes: (file) =>
    ['VERTEX', 'FRAGMENT'].every((macro) =>
      directivesOf(file).some((line) => RegExp(`^(el)?if.*\\b${macro}\\b`).test(line)),
    ),
  stages: () => ['vertex', 'fragment'],
  frame: (file, stage, _files, report) => ({
    version: { version: 130, es: false },
    macros: { [stage.toUpperCase()]: 1, PARAMETER_UNIFORM: 1 },
    defaults: defaultsOf(file, report),
  }),
};
