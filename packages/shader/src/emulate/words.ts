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

/** A row holds 4,096 words, or 2,048 where textures are no wider. */
export const wordFunction = (at: Span): StatementOf<'function'> =>
  quote(at).function('word')`
    uint f(usampler2D words, uint index) {
      uint bits = textureSize(words, 0).x > 2048 ? 12u : 11u;
      return texelFetch(words, ivec2(index & ((1u << bits) - 1u), index >> bits), 0).x;
    }`;
