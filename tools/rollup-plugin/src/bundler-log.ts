import { formatDiagnostic, type Diagnostic } from '@biprism/shader';

interface BundlerLog {
  message: string;
  pluginCode: string;
  id: string;
  loc: { file: string; line: number; column: number };
  frame: string;
}

/** A log placed at the first diagnostic, whose frame shows them all: a bundler stops at its first error. */
export function bundlerLog(diagnostics: readonly Diagnostic[]): BundlerLog {
  const [{ file, line, column, code, message }] = diagnostics;
  const frames = diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, { color: false }));
  return {
    message: diagnostics.length > 1 ? `${message} (and ${diagnostics.length - 1} more)` : message,
    pluginCode: code,
    id: file,
    // Bundlers count columns from 0.
    loc: { file, line, column: column - 1 },
    // Vite's overlay shows a frame only if its gutter is an ASCII bar.
    frame: frames.join('\n\n').replace(/^([ \d]+)│/gm, '$1|'),
  };
}
