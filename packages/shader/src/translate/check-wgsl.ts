// A .wgsl file is only validated: naga judges it, and its report is said again in our form.
import type { Stage } from '../contract/types.js';
import { fail } from '../source/report.js';
import { startOf, type SourceText, type Span } from '../source/source-text.js';
import type { Naga } from './toolchain.js';

/** Gives the stages of the entry points. */
export function checkWgsl(source: SourceText, naga: Naga): Stage[] {
  let module;
  try {
    module = naga.parseWgsl(source.text);
    const info = naga.validate(module);
    // Written anew, it has no comments to mislead the search.
    const written = naga.writeWgsl(module, info);
    info.free();
    return (['vertex', 'fragment', 'compute'] as const).filter((stage) => written.includes(`@${stage}`));
  } catch (error) {
    const { kind, formatted } = error as { kind?: string; formatted?: string };
    if (!formatted) throw error;
    const [headline, ...lines] = formatted.split('\n');
    const notes = lines.flatMap((line) => /^\s*= (?:note: )?(.*)/.exec(line)?.[1] ?? []).map(withoutHandles);
    const message = withoutHandles(headline.replace(/^error: /, ''));
    return fail(kind === 'parse' ? 'wgsl/syntax' : 'wgsl/invalid', message, placeOf(formatted, source), notes);
  } finally {
    module?.free();
  }
}

const withoutHandles = (text: string): string => text.replace(/ ?(Some\()?\[\d+\]\)?/g, '');

/** The last line that naga underlines, or else its start of the report, or else the entry point that it names. */
function placeOf(report: string, source: SourceText): Span {
  const [, line, column] = /┌─ .*:(\d+):(\d+)/.exec(report)?.map(Number) ?? [];
  if (!line) {
    const name = /Entry point (\w+)/.exec(report)?.[1];
    const match = name && new RegExp(`(?<=\\bfn\\s+)${name}\\b`).exec(source.text);
    return match ? { source, offset: match.index, length: name.length } : startOf(source);
  }
  const mark = [...report.matchAll(/^ *(\d+) │ ([╭│ ] (?=.*\n *│ │))?.*\n *│ (│ )?( *)(\^+)/gm)].at(-1);
  const elsewhere = mark && Number(mark[1]) !== line;
  const lines = source.text.split('\n', elsewhere ? Number(mark[1]) : line);
  const text = lines.pop()!;
  // naga counts characters, not UTF-16 units.
  const before = [...text].slice(0, elsewhere ? mark[4].length : column - 1).join('');
  const offset = lines.reduce((sum, { length }) => sum + length + 1, before.length);
  return { source, offset, length: mark?.[5].length ?? 1 };
}
