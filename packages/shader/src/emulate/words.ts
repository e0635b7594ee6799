// A stage reads a buffer on both backends as a word texture. See docs/program-format.md.
import { quote } from '../parse/quote.js';
import type { Span } from '../source/source-text.js';
import { variableOf } from '../tree/build.js';
import { builtinType, type Type } from '../tree/data-types.js';
import type { StatementOf, Variable } from '../tree/tree.js';

/** A uniform that the device sets. */
export const deviceUniform = (at: Span, name: string, type: Type): Variable =>
  variableOf(at, `bp_${name}`, type, { storage: 'uniform' });

export const wordTexture = (at: Span, name: string): Variable => deviceUniform(at, name, builtinType('usampler2D')!);

export const wordFunction = (at: Span): StatementOf<'function'> =>
  quote(at).function('word')`
    uint f(usampler2D words, uint index) { return texelFetch(words, ivec2(index & 4095u, index >> 12u), 0).x; }`;
