import { limits } from '../contract/limits.js';
import type { Files } from '../source/files.js';
import { fail } from '../source/report.js';
import type { SourceText, Span } from '../source/source-text.js';
import { lex, spell, type Chunk, type Token } from '../tokens/lexer.js';
import type { Frame } from './frame.js';
import type { Macros } from './macros.js';
import { nesting } from './top-level.js';

/** From the first of some tokens on a line to the last. */
export function spanOf(tokens: readonly Token[]): Span {
  const [{ source, offset }, last] = [tokens[0], tokens.at(-1)!];
  return { source, offset, length: last.offset + last.length - offset };
}

/** Finds the files that a stage includes, and keeps it from taking one too often. */
export class Includes {
  /** The identities of the files that say `#pragma once`. */
  readonly once = new Set<string>();
  private readonly guards = new Map<string, string | undefined>();
  /** Each file's identity, with the code that it gave at the top level. */
  private readonly given = new Set<string>();
  private count = 0;
  /** The depth of brackets after so many tokens of the output. */
  private measured = { count: 0, depth: 0 };

  /** @param run Reads chunks, and appends their code to `output`. */
  constructor(
    private readonly files: Files,
    private readonly macros: Macros,
    private readonly output: Token[],
    private readonly run: (chunks: readonly Chunk[]) => void,
  ) {}

  /** Takes the tokens after `#include`. */
  directive(directive: Token, rest: Token[], findInclude: Frame['findInclude']): void {
    const isMacro = rest[0]?.kind === 'name' && this.macros.has(rest[0].text);
    const text = spell(isMacro ? this.macros.expand(rest) : rest);
    // The last two spellings are vite-plugin-glsl's.
    const [, quoted, bracketed, apostrophes, bare] =
      /^(?:"([^"]+)"|<(.+)>|'([^']+)'|([^\s"'<>;]+)) ?;?$/.exec(text) ??
      fail('preprocess/directive', `expected a file, as in '#include "light.glsl"'`, rest[0] ?? directive);
    const at = spanOf(rest);
    const name = quoted ?? bracketed ?? apostrophes ?? bare;
    this.take((bracketed && findInclude?.(name, at)) || this.files.resolve(name, at, ['.glsl']));
  }

  /** Reads a file in, unless it would only declare again what it has declared. */
  take(source: SourceText): void {
    const { output } = this;
    const identity = this.files.identify(source.path);
    const guard = this.guards.get(identity);
    if (this.once.has(identity) || (guard && this.macros.has(guard))) return;
    const start = output.length;
    const atTop = this.depth() === 0 && /^[;}]$/.test(output.at(-1)?.text ?? ';');
    const chunks = this.enter(source);
    this.guards.set(identity, guardOf(chunks));
    this.run(chunks);
    if (!atTop) return;

    const added = output.slice(start);
    const key = [identity, ...added.flatMap((token) => (token.source === source ? token.text : []))].join(' ');
    if (!this.given.has(key) || !/[;}]$/.test(key)) return void this.given.add(key);
    output.length = start;
    for (const token of added) if (token.source !== source) output.push(token);
    this.measured = { count: start, depth: 0 };
  }

  /** Counts a file against the limits, and gives its chunks. */
  enter(source: SourceText): Chunk[] {
    const at = source.includedAt!;
    const chain = [source];
    for (let link: Span | undefined = at; link; link = link.source.includedAt) chain.unshift(link.source);
    // A file may be entered twice, as its own conditions can stop it the second time. A third time is a cycle.
    const visits = chain.filter(({ path }) => path === source.path);
    if (visits.length > 2) {
      const cycle = chain.slice(chain.indexOf(visits[0]), chain.indexOf(visits[1]) + 1).map(({ path }) => path);
      fail('preprocess/include-cycle', `files include each other: ${cycle.join(' → ')}`, visits[1].includedAt!, [
        "start each with '#pragma once', or move what they share to another file",
      ]);
    }
    if (chain.length > limits.includeDepth + 1) {
      fail('limit/includes', `includes are nested more than ${limits.includeDepth} deep`, at);
    }
    if (++this.count > limits.includes) fail('limit/includes', `more than ${limits.includes} includes`, at);
    return lex(source);
  }

  private depth(): number {
    const { output, measured } = this;
    while (measured.count < output.length) measured.depth += nesting(output[measured.count++]);
    return measured.depth;
  }
}

/** The macro of an `#ifndef` that spans the whole file, which then need not be read again. */
function guardOf(chunks: readonly Chunk[]): string | undefined {
  const words = chunks.map(({ hash, tokens }) => (hash && tokens[0]?.text) ?? '');
  if (words[0] !== 'ifndef') return undefined;
  let depth = 0;
  const end = words.findIndex((word) => {
    if (word.startsWith('if')) depth++;
    return word === 'endif' ? --depth === 0 : depth === 1 && word.startsWith('el');
  });
  return end === words.length - 1 ? chunks[0].tokens[1]?.text : undefined;
}
