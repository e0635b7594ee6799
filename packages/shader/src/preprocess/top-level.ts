// Enough of the grammar to tell what a stretch of tokens declares at its top level, before it is parsed.
import type { Token } from '../tokens/lexer.js';

export interface TopLevel {
  readonly tokens: Token[];
  readonly names: Token[];
}

const typeName = /^(void|bool|u?int|float|double|[biud]?vec\d|d?mat\d(x\d)?|[iu]?sampler\w*|uniform|in|out|layout)$/;

/** How a token changes the depth of brackets. */
export const nesting = ({ text }: Token): number => (/^[([{]$/.test(text) ? 1 : /^[)\]}]$/.test(text) ? -1 : 0);

/** Splits tokens into declarations and function definitions. */
export function topLevel(tokens: readonly Token[]): TopLevel[] {
  const items: TopLevel[] = [];
  let item: TopLevel | undefined;
  let depth = 0;
  let inInitializer = false;
  let isFunction = false;
  tokens.forEach((token, index) => {
    if (!item) items.push((item = { tokens: [], names: [] }));
    const before = item.tokens.at(-1);
    item.tokens.push(token);
    if (depth === 0) {
      const followsType = before?.kind === 'name' || /^[\]},]$/.test(before?.text ?? '');
      const isDeclared = token.kind === 'name' && followsType && /^[;,=[({]$/.test(tokens[index + 1]?.text);
      if (isDeclared && !inInitializer && !typeName.test(token.text)) item.names.push(token);
      if (token.text === '{') isFunction = before?.text === ')' && !inInitializer;
      if (/^[=,;]$/.test(token.text)) inInitializer = token.text === '=';
    }
    depth = Math.max(0, depth + nesting(token));
    if (depth === 0 && (token.text === ';' || (token.text === '}' && isFunction))) item = undefined;
  });
  return items;
}

/** The runs of tokens between the commas that no bracket encloses. */
export function splitAtCommas(tokens: readonly Token[]): Token[][] {
  const parts: Token[][] = [[]];
  let depth = 0;
  for (const token of tokens) {
    depth += nesting(token);
    if (depth === 0 && token.text === ',') parts.push([]);
    else parts.at(-1)!.push(token);
  }
  return parts;
}

/** What two declarations must not share: a variable's name, or a function's with its parameters' types. */
export function declaredKeys({ tokens, names }: TopLevel): string[] {
  return names.map((name) => {
    const open = tokens.indexOf(name) + 1;
    if (tokens[open].text !== '(') return name.text;
    const close = tokens.findIndex(({ text }, index) => index > open && text === ')');
    const types = splitAtCommas(tokens.slice(open + 1, close)).map(
      (part) => part.find(({ text }) => !/^(const|in|out|inout|void|(low|medium|high)p)$/.test(text))?.text,
    );
    return `${name.text}(${types})`;
  });
}
