import { formatDiagnostic, type Diagnostic } from '@biprism/shader';

export function usesColor(stream: NodeJS.WriteStream): boolean {
  const { NO_COLOR, FORCE_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  return FORCE_COLOR ? !['0', 'false'].includes(FORCE_COLOR) : Boolean(stream.isTTY) && TERM !== 'dumb';
}

/** For commands whose result is a file, so that diagnostics are not their output. */
export function logDiagnostics(diagnostics: readonly Diagnostic[]): void {
  const color = usesColor(process.stderr);
  for (const diagnostic of diagnostics) console.error(`${formatDiagnostic(diagnostic, { color }).trimEnd()}\n`);
}

export const counted = (count: number, noun: string): string => `${count} ${noun}${count === 1 ? '' : 's'}`;

export function note(text: string): void {
  console.error(`note: ${text}`);
}

export function warn(text: string): void {
  console.error(`warning: ${text}`);
}
