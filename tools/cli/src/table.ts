/** Indented rows with their columns lined up. Names come from files, so control characters are shown as escapes. */
export function table(rows: readonly (readonly string[])[]): string {
  const escape = (character: string): string => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`;
  const cells = rows.map((row) => row.map((cell) => cell.replace(/\p{Cc}/gu, escape)));
  const widths: number[] = [];
  for (const row of cells) {
    row.slice(0, -1).forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  }
  return cells
    .map((row) => `  ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')}`.trimEnd())
    .join('\n');
}

export const whole = (count: number): string => count.toLocaleString('en-US');

export const figure = (value: number, digits = 6): string => `${Number(value.toPrecision(digits))}`;
