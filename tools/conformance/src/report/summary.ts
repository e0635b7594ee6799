import { type Test, versions } from '../piglit/corpus.js';
import { type Verdict, outcomes } from '../verdict.js';
import type { Column, Results } from './results.js';

export interface SummaryOptions {
  /** Those of the shader tests. */
  readonly columns: readonly Column[];
  /** How many causes to show. */
  readonly causes: number;
  /** Shows every failure in full. */
  readonly verbose?: boolean;
}

const titles = { shader: 'Shader tests', valid: 'Valid shaders to accept', invalid: 'Invalid shaders to reject' };

export function markdownTable(rows: readonly (readonly string[])[]): string {
  const widths = rows[0].map((_, i) => Math.max(3, ...rows.map((row) => row[i].length)));
  const rule = widths.map((width, i) => (i ? `${'-'.repeat(width - 1)}:` : '-'.repeat(width)));
  const pad = (cell: string, i: number): string => (i ? cell.padStart(widths[i]) : cell.padEnd(widths[i]));
  return [rows[0], rule, ...rows.slice(1)].map((row) => `| ${row.map(pad).join(' | ')} |`).join('\n');
}

function table(tests: readonly Test[], results: Results, column: Column): string {
  const outcomeOf = ({ name }: Test): string => results[name]?.[column]?.outcome ?? 'not run';
  const always = tests[0].kind === 'shader' && column !== 'compile' ? 3 : 1;
  const shown = [...outcomes, 'not run'].filter(
    (one, i) => i < always || tests.some((test) => outcomeOf(test) === one),
  );
  const row = (label: string, some: readonly Test[]): string[] => {
    const counts = shown.map((outcome) => some.filter((test) => outcomeOf(test) === outcome).length);
    // Rounded down, so that a near miss never reads as the goal.
    const share = Math.floor((1000 * counts[0]) / some.length) / 10;
    return [label, String(some.length), ...counts.map(String), `${share.toFixed(1)}%`];
  };
  const rows = versions.flatMap((version) => {
    const some = tests.filter((test) => test.version === version);
    return some.length > 0 ? [row(version, some)] : [];
  });
  const fixed = tests.filter(({ fixedFunction }) => fixedFunction);
  const parts = fixed.length > 0 && fixed.length < tests.length ? [row('of which fixed-function', fixed)] : [];
  return markdownTable([['GLSL', 'tests', ...shown, 'share'], ...rows, row('all', tests), ...parts]);
}

/** Names and numbers vary between failures of one cause. */
function generalise({ outcome, cause = '' }: Verdict): string {
  const line = cause.split('\n')[0];
  const general = line.replace(/(['"])(?!gl_|GL_)[^'"\s]*\1/g, '$1…$1').replace(/\b\d+\b/g, 'N');
  return `${outcome}: ${(outcome === 'inexpressible' ? line : general).slice(0, 200)}`;
}

function causes(
  tests: readonly Test[],
  results: Results,
  columns: readonly Column[],
  options: SummaryOptions,
): string[] {
  const groups = new Map<string, { name: string; verdict: Verdict }[]>();
  for (const { name } of tests) {
    const failures = columns.flatMap((column) => {
      const verdict = results[name]?.[column];
      return verdict && verdict.outcome !== 'pass' ? [{ column, verdict, cause: generalise(verdict) }] : [];
    });
    const alike = failures.length === columns.length && failures.every(({ cause }) => cause === failures[0].cause);
    for (const { column, verdict, cause } of alike ? failures.slice(0, 1) : failures) {
      // Pictures and missed errors have no message to go by, so their folder stands in.
      const folder = /^(wrong-picture|accepted)/.test(cause)
        ? ` in ${name.replace(/^.*?glsl-[^/]*\/|[^/]*$/g, '') || './'}`
        : '';
      const key = `${alike ? '' : `(${column}) `}${cause}${folder}`;
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)?.push({ name, verdict });
    }
  }
  const sorted = [...groups].sort((a, b) => b[1].length - a[1].length);
  const shown = options.verbose ? sorted : sorted.slice(0, options.causes);
  const lines = shown.flatMap(([key, members]) => [
    `${String(members.length).padStart(5)}  ${key}`,
    ...(options.verbose ? members : members.slice(0, 1)).flatMap(({ name, verdict: { cause = '', detail = '' } }) => {
      const notes = options.verbose
        ? [
            ...(key.includes(cause) || detail.includes(cause.replace(/^[^:]*: /, '')) ? [] : [cause]),
            ...detail.split('\n'),
          ]
        : [detail.split('\n')[0].slice(0, 160)];
      return [`         ${name}`, ...notes.filter(Boolean).map((note) => `           ${note}`)];
    }),
  ]);
  if (shown.length < sorted.length) lines.push(`       and ${sorted.length - shown.length} more causes`);
  return lines.length > 0 ? [lines.join('\n')] : [];
}

export function columnsOf({ kind }: Pick<Test, 'kind'>, shaderColumns: readonly Column[]): readonly Column[] {
  return kind === 'shader' ? shaderColumns : ['compile', 'strict'];
}

/** Failures by cause, then a table for each kind of test and backend. */
export function summarise(tests: readonly Test[], results: Results, options: SummaryOptions): string {
  const failures: string[] = [];
  const tables: string[] = [];
  for (const kind of ['shader', 'valid', 'invalid'] as const) {
    const some = tests.filter((test) => test.kind === kind);
    const columns = columnsOf({ kind }, options.columns);
    if (some.length === 0) continue;
    failures.push(...causes(some, results, columns, options).map((text) => `${titles[kind]}: failures\n\n${text}`));
    for (const column of columns) {
      const drawn = column === 'compile' ? ', compiled but not drawn' : ` on ${column}`;
      const where = kind === 'shader' ? drawn : column === 'strict' ? ', with --strict' : '';
      const builds = new Set(some.flatMap(({ name }) => results[name]?.[column]?.build ?? [])).size;
      tables.push(`${titles[kind]}${where}${builds > 1 ? ` (from ${builds} different builds)` : ''}`);
      tables.push(table(some, results, column));
    }
  }
  return [...failures, ...tables].join('\n\n');
}
