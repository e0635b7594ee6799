import type { Diagnostic } from '../contract/types.js';

const widestLine = 160;

/**
 * A diagnostic as a code frame, without a final newline.
 *
 * @example
 * for (const diagnostic of result.diagnostics) console.error(formatDiagnostic(diagnostic, { color: true }));
 */
export function formatDiagnostic(diagnostic: Diagnostic, options: { readonly color?: boolean } = {}): string {
  const { severity, code, message, file, line, column, length, lineText, includedFrom, notes } = diagnostic;
  const paint = (style: string, text: string): string => (options.color ? `\x1b[${style}m${text}\x1b[0m` : text);
  const accent = severity === 'error' ? '1;31' : '1;33';
  const gutter = (text: string): string => paint('34', text);
  const margin = ' '.repeat(String(line).length);
  const lines = [
    `${paint(accent, `${severity}[${code}]`)}: ${paint('1', printable(message))}`,
    `${gutter(`${margin} ┌─`)} ${printable(file)}:${line}:${column}`,
  ];
  if (lineText.trim()) {
    const start = lineText.length > widestLine ? Math.max(0, column - 1 - widestLine / 2) : 0;
    const end = start + widestLine;
    const before = (start > 0 ? '…' : '') + printable(lineText.slice(start, column - 1));
    const rest = printable(lineText.slice(column - 1, end)) + (end < lineText.length ? '…' : '');
    const carets = '^'.repeat(Math.max(1, Math.min(length, end - column + 1)));
    lines.push(
      `${gutter(`${line} │`)} ${before}${rest}`,
      `${gutter(`${margin} │`)} ${' '.repeat(widthOf(before))}${paint(accent, carets)}`,
    );
  }
  const chain = includedFrom.map((link) => `included from ${link.file}:${link.line}`);
  for (const note of [...chain, ...notes]) lines.push(`${gutter(`${margin} =`)} ${printable(note)}`);
  return lines.join('\n');
}

/** The user's text must not steer the terminal. */
function printable(text: string): string {
  return text.replaceAll('\t', '    ').replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, '\ufffd');
}

/** Terminals give East Asian characters and emoji two cells. */
function widthOf(text: string): number {
  const wide = /[\u1100-\u115f\u2e80-\ua4cf\uac00-\ud7a3\uff01-\uff60\p{Emoji_Presentation}]/gu;
  return [...text.replace(/\p{M}/gu, '').replace(wide, '  ')].length;
}
