// Moves diagnostics from a string's value to where the string is written.
import type { Diagnostic, SourceLocation } from '@biprism/shader';

/** A stage that was compiled under a path of its own. */
export interface Embedded {
  readonly path: string;
  readonly text: string;
  /** What stands between its quotes, and where that starts in the module. */
  readonly raw: string;
  readonly start: number;
}

const lineBreak = /\r\n?|\n/g;

/** For each character of a string's value, the offset of what spells it. */
function spellings(raw: string): number[] {
  const pieces = raw.matchAll(/\\(?:u\{(\w+)\}|u\w{4}|x\w\w|(\r\n?|[\n\u2028\u2029])|[^])|\r\n|[^]/g);
  const offsets = [...pieces].flatMap(({ 1: point, 2: continuation, index }) =>
    continuation ? [] : point && parseInt(point, 16) > 0xffff ? [index, index] : index,
  );
  return [...offsets, raw.length];
}

export function placeInModule(
  diagnostic: Diagnostic,
  stages: readonly Embedded[],
  module: { readonly path: string; readonly code: string },
): Diagnostic {
  function move(place: SourceLocation): SourceLocation {
    const stage = stages.find(({ path }) => path === place.file);
    if (!stage) return place;
    const starts = [0, ...Array.from(stage.text.matchAll(lineBreak), (match) => match.index + match[0].length)];
    const offset = spellings(stage.raw).at(starts[place.line - 1] + place.column - 1) ?? 0;
    const lines = module.code.slice(0, stage.start + offset).split(lineBreak);
    return { file: module.path, line: lines.length, column: lines.at(-1)!.length + 1 };
  }
  const moveMentions = (text: string): string =>
    stages.reduce((whole, { path }) => {
      const [first, ...rest] = whole.split(path);
      const moved = rest.map((part) =>
        part.replace(/^:(\d+)(?::(\d+))?/, (_, line: string, column?: string) => {
          const place = move({ file: path, line: Number(line), column: Number(column ?? 1) });
          return `:${place.line}${column ? `:${place.column}` : ''}`;
        }),
      );
      return [first, ...moved].join(module.path);
    }, text);

  const { file, line, column } = move(diagnostic);
  return {
    ...diagnostic,
    ...(file !== diagnostic.file && { file, line, column, lineText: module.code.split(lineBreak)[line - 1] }),
    message: moveMentions(diagnostic.message),
    notes: diagnostic.notes.map(moveMentions),
    includedFrom: diagnostic.includedFrom.map(move),
  };
}
