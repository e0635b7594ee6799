import { fail } from '../source/report.js';
import type { SourceText, Span } from '../source/source-text.js';

export interface Token extends Span {
  /** `other` is a character that GLSL has no use for; it is a fault only if it reaches the parser. */
  readonly kind: 'name' | 'number' | 'symbol' | 'string' | 'other' | 'end';
  readonly text: string;
  readonly spaceBefore: boolean;
  /** A macro's name that was met inside that macro, and so is never expanded. */
  readonly painted?: boolean;
}

/** A directive without its `#`, or all the code between two directives. */
export interface Chunk {
  readonly hash?: Token;
  readonly tokens: Token[];
}

const pattern =
  /([ \t\f\v]+|\/\/[^\n]*)|([A-Za-z_]\w*)|(0[xX]\w*|\.?\d(?:[eE][+-]|[\w.])*)|(\n)|(\/\*)|(<<=|>>=|\+\+|--|<<|>>|&&|\|\||\^\^|##|[-+*/%<>=!&|^]=|[-+*/%<>=!&|^~?:;,.(){}[\]#])|("[^"\n]*")|[^]/uy;

export function lex(source: SourceText): Chunk[] {
  const { text, originalOffset } = joinContinuedLines(source.text);
  const chunks: Chunk[] = [];
  let chunk: Chunk | undefined;
  let lineStart = true;
  let spaceBefore = false;
  for (let position = 0; position < text.length;) {
    pattern.lastIndex = position;
    const match = pattern.exec(text)!;
    const start = position;
    position = pattern.lastIndex;
    if (match[1] || match[4] || match[5]) {
      spaceBefore = true;
      if (match[4]) {
        lineStart = true;
        if (chunk?.hash) chunk = undefined;
      } else if (match[5]) {
        position = text.indexOf('*/', position) + 2;
        if (position === 1) {
          fail('syntax/comment', "this comment has no closing '*/'", {
            source,
            offset: originalOffset(start),
            length: 2,
          });
        }
      }
      continue;
    }
    const kind = match[2] ? 'name' : match[3] ? 'number' : match[6] ? 'symbol' : match[7] ? 'string' : 'other';
    const offset = originalOffset(start);
    const token: Token = { kind, text: match[0], spaceBefore, source, offset, length: match[0].length };
    if (lineStart && token.text === '#') chunks.push((chunk = { hash: token, tokens: [] }));
    else if (chunk) chunk.tokens.push(token);
    else chunks.push((chunk = { tokens: [token] }));
    lineStart = spaceBefore = false;
  }
  return chunks;
}

/** What kind of token a text is, if it is exactly one. */
export function kindOfText(text: string): Token['kind'] | undefined {
  pattern.lastIndex = 0;
  const match = pattern.exec(text);
  if (match?.[0] !== text) return undefined;
  return match[2] ? 'name' : match[3] ? 'number' : match[6] ? 'symbol' : undefined;
}

/** Tokens as text again, for messages and comparisons. */
export function spell(tokens: readonly Token[]): string {
  return tokens.map((token, index) => (index > 0 && token.spaceBefore ? ' ' : '') + token.text).join('');
}

/** `originalOffset` must be asked in rising order. */
function joinContinuedLines(original: string): { text: string; originalOffset(offset: number): number } {
  const cuts: number[] = [];
  const text = original.replace(/\\\n/g, (_, offset: number) => (cuts.push(offset - 2 * cuts.length), ''));
  let passed = 0;
  return {
    text,
    originalOffset(offset) {
      while (passed < cuts.length && cuts[passed] <= offset) passed++;
      return offset + 2 * passed;
    },
  };
}
