import type { SourceText, Span } from '../source/source-text.js';
import type { Token } from '../tokens/lexer.js';
import type { Dialect } from './dialect.js';
import type { Outline } from './outline.js';
import { declaredKeys, topLevel } from './top-level.js';

/** What a host puts around one stage of a file. */
export interface Frame {
  /** For a file that states none. */
  readonly version?: Dialect;
  /** The file and the caller may define them otherwise. */
  readonly macros?: Readonly<Record<string, string | number>>;
  /** Each declaration gives way to the file's own of that name. */
  readonly declarations?: string;
  /** The user's files that come first. */
  readonly preludes?: readonly Outline[];
  /** The host's `main`, for a file without one. Its faults are those of the function that it calls, which is named `at`. */
  readonly main?: { readonly code: string; readonly at: Span };
  /** Has the first say on an `#include <name>`. */
  readonly findInclude?: (name: string, at: Span) => SourceText | undefined;
  /** Whether `#pragma glslify` is read. */
  readonly glslify?: boolean;
}

/** The first `count` tokens are a host's. Leaves out what the others declare too, and any output that they never name. */
export function withoutOverridden(tokens: readonly Token[], count: number): Token[] {
  const own = tokens.slice(count);
  const declared = new Set(topLevel(own).flatMap(declaredKeys));
  const kept = topLevel(tokens.slice(0, count)).filter((item) => {
    const isOutput = item.tokens.some(({ text }) => text === 'layout');
    if (isOutput && !own.some(({ text }) => text === item.names[0].text)) return false;
    return !declaredKeys(item).some((key) => declared.has(key) || declared.has(key.split('(')[0]));
  });
  return kept.flatMap((item) => item.tokens).concat(own);
}
