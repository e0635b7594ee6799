import type { Outline } from '../preprocess/outline.js';
import { topLevel } from '../preprocess/top-level.js';
import type { Report } from '../source/report.js';
import { startOf } from '../source/source-text.js';
import { chunksOf, findToken, uniforms, type Host } from './host.js';

const declarations = `${uniforms('sampler2D', 'from to')}${uniforms('float', 'progress ratio')}varying vec2 _uv;
vec4 getFromColor(vec2 uv) { return texture2D(from, uv); }
vec4 getToColor(vec2 uv) { return texture2D(to, uv); }
`;

const afterName = /\s*\/\*\s*=([^]*?)\*\//y;
const afterDeclaration = /[ \t]*(?:\/\/\s*=([^;\n]*)|\/\*\s*=([^]*?)\*\/)/y;

/** A literal, or a constructor of literals. Words may follow it. */
function numbersIn(text: string): number[] | undefined {
  const [, list, single] =
    /^\s*(?:\w+\s*\(([^()]*)\)|(true|false|[-+]?[\d.]+(?:e[-+]?\d+)?)f?(?![\d.]|\s*[-+*/]\s*[\d.]))/.exec(text) ?? [];
  const parts = (list ?? single)?.split(',').map((part) => part.trim());
  const numbers = parts?.map((part) => (part === 'true' ? 1 : part === 'false' ? 0 : Number(part || NaN)));
  return numbers?.every(Number.isFinite) ? numbers : undefined;
}

/** A comment that starts with `=` gives a default: after a uniform's name, or for all of a declaration after its `;`. */
function defaultsOf(file: Outline, report: Report): Map<string, number[]> {
  const defaults = new Map<string, number[]>();
  const code = chunksOf(file).flatMap(({ hash, tokens }) => (hash ? [] : tokens));
  for (const { tokens, names } of topLevel(code).filter(({ tokens }) => tokens[0].text === 'uniform')) {
    for (const name of names) {
      afterName.lastIndex = name.offset + name.length;
      afterDeclaration.lastIndex = tokens.at(-1)!.offset + 1;
      const comment = afterName.exec(file.source.text) ?? afterDeclaration.exec(file.source.text);
      const numbers = comment && numbersIn(comment[1] ?? comment[2]);
      if (numbers) defaults.set(name.text, numbers);
      else if (comment && !tokens.some(({ text }) => text.startsWith('sampler'))) {
        const fix = "write a number, true, false, or a constructor of those, as in '// = vec2(0.5, 1.0)'";
        report.warn('dialect/default', `the default of '${name.text}' is not understood, so it starts as zero`, name, [
          fix,
        ]);
      }
    }
  }
  return defaults;
}

export const transition: Host = {
  name: 'transition',
  recognizes: (file) => !!findToken(file, /^transition$/, '(') && !findToken(file, /^main$/, '('),
  stages: () => ['fragment'],
  frame: (file, _stage, _files, report) => ({
    declarations,
    defaults: defaultsOf(file, report),
    main: {
      code: 'void main() { gl_FragColor = transition(_uv); }',
      at: findToken(file, /^transition$/, '(') ?? startOf(file.source),
    },
  }),
};
