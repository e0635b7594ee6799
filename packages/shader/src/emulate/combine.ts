// Neither API has geometry stages, and WebGL2 has no compute stages or storage blocks. This folder turns them into
// plain vertex and fragment stages, by joining the user's code with generated code that went through the same parser.
import type { Span } from '../source/source-text.js';
import { codeStatement } from '../tree/build.js';
import { baseType, voidType } from '../tree/data-types.js';
import type { Shader, Signature, Statement } from '../tree/tree.js';
import { aliasOf } from '../parse/words.js';

/** Parses generated desktop GLSL, which must also be valid as ES. */
export type Generate = (source: string, stage: 'vertex' | 'fragment') => Shader;

// Two zeros keep these apart from every other numbered name.
const series = { geometry: '001', fetch: '002', storage: '003', record: '004' };

/** Renames what a shader declares at its top level, so that it can share a stage with another. Uniforms are shared. */
export function isolate(shader: Shader, part: keyof typeof series): Shader {
  shader.body.forEach((item, index) => {
    const number = series[part] + index;
    if (item.kind === 'function') item.signature.glsl = aliasOf(item.signature.name, number);
    else if (item.kind === 'struct' && !item.type.name.startsWith('gl_'))
      item.type.glsl = aliasOf(item.type.name, number);
    else if (item.kind === 'declaration' && !item.variable.system) {
      const base = baseType(item.variable.type);
      item.variable.glsl = aliasOf(item.variable.name || (base.kind === 'struct' ? base.name : ''), number);
    }
  });
  return shader;
}

/** The lowered name of a function or global of generated code. */
export function nameIn({ body }: Shader, name: string): string {
  const declared = body.flatMap((item): { name: string; glsl: string }[] =>
    item.kind === 'function' ? [item.signature] : item.kind === 'declaration' ? [item.variable] : [],
  );
  return declared.find((one) => one.name === name)!.glsl;
}

/** Several parts may each declare the same built-in variable. */
export function withoutRepeats(body: readonly Statement[]): Statement[] {
  const seen = new Set<string>();
  return body.filter((item) => {
    const named = item.kind === 'declaration' ? item.variable : item.kind === 'struct' ? item.type : undefined;
    if (!named?.name.startsWith('gl_')) return true;
    return !seen.has(named.glsl) && seen.add(named.glsl);
  });
}

export function newMain(glsl: string, at: Span, lines: readonly string[]): { main: Signature; definition: Statement } {
  return {
    main: { name: 'main', glsl, at, returns: voidType, parameters: [], defined: true },
    definition: codeStatement(at, [`void ${glsl}() {`, ...lines, '}'].join('\n')),
  };
}

/** Reads one word of a word texture. See docs/program-format.md. */
export const wordFunction = `
uint word(usampler2D words, uint index) {
  return texelFetch(words, ivec2(index & 4095u, index >> 12u), 0).x;
}`;
