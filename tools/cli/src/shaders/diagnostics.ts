import { resolve } from 'node:path';
import type { Diagnostic } from '@biprism/shader';
import type { Variant } from '../config/project.js';
import { messageOf } from '../errors.js';

export interface Finding extends Diagnostic {
  readonly variant?: string;
}

export const inVariant = (diagnostics: readonly Diagnostic[], { name }: Variant): Finding[] =>
  diagnostics.map((diagnostic) => ({ ...diagnostic, variant: name }));

export const isError = (diagnostic: Diagnostic): boolean => diagnostic.severity === 'error';

/** Turns an exception into a diagnostic, so that one file cannot end the run for the others. */
export function exceptionDiagnostic(file: string, error: unknown): Diagnostic {
  const unreadable = error instanceof Error && 'syscall' in error;
  return {
    file,
    line: 1,
    column: 1,
    severity: 'error',
    code: unreadable ? 'file/unreadable' : 'internal/crash',
    message: unreadable ? messageOf(error) : `the compiler failed on this file: ${messageOf(error)}`,
    length: 0,
    lineText: '',
    includedFrom: [],
    notes: unreadable ? [] : ['This is a fault in Biprism. Please report it with the file.'],
  };
}

/** In order of place, and once each: a fault in a shared include is met through every file that includes it. */
export function distinctDiagnostics(findings: readonly Finding[]): Diagnostic[] {
  const distinct = new Map<string, { first: Diagnostic; variants: Set<string> }>();
  for (const { variant, ...diagnostic } of findings) {
    const { file, line, column, code, message } = diagnostic;
    const key = JSON.stringify([resolve(file), line, column, code, message]);
    if (!distinct.has(key)) distinct.set(key, { first: diagnostic, variants: new Set() });
    if (variant) distinct.get(key)!.variants.add(variant);
  }
  const merged = [...distinct.values()].map(({ first, variants }) => {
    const note = `in variant${variants.size > 1 ? 's' : ''} ${[...variants].join(', ')}`;
    return variants.size > 0 ? { ...first, notes: [...first.notes, note] } : first;
  });
  return merged.sort((a, b) => (a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1));
}
