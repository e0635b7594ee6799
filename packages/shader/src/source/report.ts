import type { Diagnostic, SourceLocation } from '../contract/types.js';
import type { Code } from './codes.js';
import type { Span } from './source-text.js';

/** A fault that the current stage cannot go on from. */
export class Failure extends Error {
  constructor(readonly diagnostic: Diagnostic) {
    super(diagnostic.message);
  }
}

export function fail(code: Code, message: string, at: Span, notes: readonly string[] = []): never {
  throw new Failure(diagnose('error', code, message, at, notes));
}

export function failToTranslate(at: Span): never {
  return fail('unsupported/translation', 'this stage could not be translated', at, [
    'that is a fault in Biprism, not in the shader: please report it, with this file',
  ]);
}

/** The diagnostics of one call. Text that two stages share is reported once. */
export class Report {
  private readonly seen = new Map<string, Diagnostic>();
  errorCount = 0;

  get diagnostics(): Diagnostic[] {
    return [...this.seen.values()];
  }

  error(code: Code, message: string, at: Span, notes: readonly string[] = []): void {
    this.add(diagnose('error', code, message, at, notes));
  }

  warn(code: Code, message: string, at: Span, notes: readonly string[] = []): void {
    this.add(diagnose('warning', code, message, at, notes));
  }

  /** Runs one step. It has a result only if it found no error. */
  attempt<T>(at: Span, step: () => T): T | undefined {
    const before = this.errorCount;
    try {
      const result = step();
      return this.errorCount === before ? result : undefined;
    } catch (error) {
      if (error instanceof Failure) this.add(error.diagnostic);
      else if (isStackOverflow(error)) this.error('limit/nesting', 'an expression is too long to compile', at);
      else throw error;
      return undefined;
    }
  }

  /** As `attempt`, for a step after parsing. Whatever else goes wrong there is about code that the user has never seen. */
  translating<T>(at: Span, step: () => T): T | undefined {
    return this.attempt(at, () => {
      try {
        return step();
      } catch (error) {
        if (error instanceof Failure || isStackOverflow(error)) throw error;
        return failToTranslate(at);
      }
    });
  }

  private add(diagnostic: Diagnostic): void {
    if (diagnostic.severity === 'error') this.errorCount++;
    const key = [diagnostic.file, diagnostic.line, diagnostic.column, diagnostic.message].join('\n');
    if (!this.seen.has(key)) this.seen.set(key, diagnostic);
  }
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /call stack size|too much recursion/i.test(error.message);
}

function diagnose(
  severity: Diagnostic['severity'],
  code: Code,
  message: string,
  at: Span,
  notes: readonly string[],
): Diagnostic {
  const { line, column, lineText } = at.source.locate(at.offset);
  const length = Math.max(1, Math.min(at.length, lineText.length - column + 1));
  if (at.macro) notes = [...notes, `in the macro '${at.macro.name}', defined at ${describePlace(at.macro.definedAt)}`];
  const includedFrom = includeChain(at);
  return { severity, code, message, file: at.source.path, line, column, length, lineText, includedFrom, notes };
}

function includeChain(at: Span): SourceLocation[] {
  const chain = [];
  for (let link = at.source.includedAt; link; link = link.source.includedAt) {
    const { line, column } = link.source.locate(link.offset);
    chain.push({ file: link.source.path, line, column });
  }
  return chain;
}

/** A related place for a note: `varyings.glsl:2:10, included from lit.vert:3`. */
export function describePlace(at: Span): string {
  const { line, column } = at.source.locate(at.offset);
  const chain = includeChain(at).map((link) => `, included from ${link.file}:${link.line}`);
  return `${at.source.path}:${line}:${column}${chain.join('')}`;
}
