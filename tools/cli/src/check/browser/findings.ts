import type { Diagnostic } from '@biprism/shader';
import type { Remark } from './page.js';
import type { Submission } from './submission.js';

type Code = 'browser/wgsl' | 'browser/translation' | 'browser/failed' | 'browser/unchecked';

export function onFile(file: string, code: Code, message: string, notes: readonly string[] = []): Diagnostic {
  const severity = code === 'browser/unchecked' ? 'warning' : 'error';
  return { file, line: 1, column: 1, length: 0, lineText: '', includedFrom: [], severity, code, message, notes };
}

const linesOf = (message: string): string[] =>
  message
    .replaceAll('\0', '')
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);

/** The browser's errors and warnings, each at its own place. */
export function wgslFindings(
  { file, source }: Submission & { kind: 'wgsl' },
  remarks: readonly Remark[],
): Diagnostic[] {
  const lines = source.split('\n');
  const findings: (Diagnostic & { notes: string[] })[] = [];
  for (const { type, message, line = 1, column = 1, length = 0 } of remarks) {
    const [headline = '', ...notes] = linesOf(message);
    if (type === 'info') findings.at(-1)?.notes.push(`${headline}, at ${file}:${line}:${column}`);
    else {
      const lineText = lines[line - 1] ?? '';
      const place = { line, column, lineText, length: Math.min(length, lineText.length - column + 1) };
      findings.push({ ...onFile(file, 'browser/wgsl', headline), ...place, severity: type, notes });
    }
  }
  return findings;
}

/** The browser's errors alone, as the user can do nothing about a warning in code that we wrote. */
export function translationFindings(
  { file, stageFiles, translation }: Submission & { kind: 'program' },
  remarks: readonly Remark[],
): Diagnostic[] {
  return remarks
    .filter(({ type }) => type === 'error')
    .map(({ api, stage, message, line }) => {
      const [headline, ...notes] = linesOf(message);
      const [language, kind] = api === 'WebGPU' ? (['WGSL', 'wgsl'] as const) : (['GLSL ES', 'glsl'] as const);
      const texts: Partial<Record<string, string>> = translation[kind];
      const text = stage && line && texts[stage]?.split('\n')[line - 1];
      if (text) notes.push(`at line ${line} of the ${language}: ${text.trim().slice(0, 200)}`);
      notes.push(`'biprism build --emit ${kind}' writes the translation`);
      const subject = stage ? `${stage} stage` : 'program';
      const culprit = (stage ? stageFiles[stage] : stageFiles.fragment) ?? file;
      return onFile(culprit, 'browser/translation', `${api} refuses the translated ${subject}: ${headline}`, notes);
    });
}
