import { isAbsolute, relative, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { formatDiagnostic, type Diagnostic, type SourceLocation } from '@biprism/shader';
import { isWithin, withSlashes } from '../files.js';
import { isError } from '../shaders/diagnostics.js';
import { counted, usesColor } from '../terminal.js';
import { version } from '../version.js';
import type { Report } from './check-files.js';

export function summary({ files, diagnostics }: Report): string {
  const errors = diagnostics.filter(isError).length;
  const failed = files.filter(({ ok }) => !ok).length;
  const counts = [
    ...(errors ? [`${counted(errors, 'error')} in ${counted(failed, 'file')}`] : []),
    ...(diagnostics.length > errors ? [counted(diagnostics.length - errors, 'warning')] : []),
  ];
  return `Checked ${counted(files.length, 'file')}: ${counts.join(', ') || 'no problems'}.`;
}

function pretty(report: Report): string {
  const color = usesColor(process.stdout);
  const frames = report.diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, { color }).trimEnd());
  return `${[...frames, summary(report)].join('\n\n')}\n`;
}

function json({ files, diagnostics }: Report): string {
  const entries = diagnostics.map(({ file, line, column, severity, code, message, notes, includedFrom }) => {
    return { file, line, column, severity, code, message, notes, includedFrom };
  });
  return `${JSON.stringify({ files, diagnostics: entries }, null, 2)}\n`;
}

/** Code hosts place a result by its path from the repository's root. */
function repositoryPath(file: string): string {
  const root = [process.env.GITHUB_WORKSPACE, process.cwd()].find((folder) => folder && isWithin(file, folder));
  return withSlashes(root ? relative(root, file) : file);
}

function fullMessage({ message, notes, includedFrom }: Diagnostic): string {
  const chain = includedFrom.map(({ file, line }) => `included from ${repositoryPath(file)}:${line}`);
  return [message, ...notes, ...chain].join('\n');
}

function github({ diagnostics }: Report): string {
  const annotation = (diagnostic: Diagnostic): string => {
    const { file, line, column, length, severity, code } = diagnostic;
    const place = { file: repositoryPath(file), line, col: column, endColumn: column + Math.max(length - 1, 0) };
    const properties = Object.entries({ ...place, title: code }).map(
      ([name, value]) => `${name}=${String(value).replace(/[%\r\n:,]/g, encodeURIComponent)}`,
    );
    return `::${severity} ${properties.join(',')}::${fullMessage(diagnostic).replace(/[%\r\n]/g, encodeURIComponent)}\n`;
  };
  return diagnostics.map(annotation).join('');
}

function physicalLocation({ file, line, column }: SourceLocation, length = 1): object {
  const path = repositoryPath(file);
  const uri = isAbsolute(path) ? pathToFileURL(resolve(path)).href : path.split('/').map(encodeURIComponent).join('/');
  const region = { startLine: line, startColumn: column, endColumn: column + Math.max(length, 1) };
  return { artifactLocation: { uri }, region };
}

function sarif({ diagnostics }: Report): string {
  const codes = [...new Set(diagnostics.map(({ code }) => code))].sort();
  const results = diagnostics.map((diagnostic) => ({
    ruleId: diagnostic.code,
    ruleIndex: codes.indexOf(diagnostic.code),
    level: diagnostic.severity,
    // A `[text](target)` in a SARIF message would be a link.
    message: { text: fullMessage(diagnostic).replace(/\[([^[\]]*)\]\(/g, '\\[$1\\](') },
    locations: [{ physicalLocation: physicalLocation(diagnostic, diagnostic.length) }],
    relatedLocations: diagnostic.includedFrom.map((place, id) => ({
      id,
      physicalLocation: physicalLocation(place),
      message: { text: 'included from here' },
    })),
  }));
  const driver = { name: 'biprism', version: version(), rules: codes.map((id) => ({ id })) };
  const log = {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [{ tool: { driver }, columnKind: 'utf16CodeUnits', results }],
  };
  return `${JSON.stringify(log, null, 2)}\n`;
}

export const formats = { pretty, json, github, sarif };
