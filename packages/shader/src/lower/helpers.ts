import type { Span } from '../source/source-text.js';
import { codeStatement } from '../tree/build.js';
import type { Statement } from '../tree/tree.js';

/** The declarations that a pass adds. Each goes just before the first top-level item that needs it. */
export class Helpers {
  private readonly names = new Map<string, string>();
  private pending: Statement[] = [];

  /** `prefix` keeps the names of different passes apart. */
  constructor(private readonly prefix: string) {}

  /** The name of the helper with this key, which `write` declares the first time. */
  need(key: string, at: Span, write: (name: string) => string): string {
    if (!this.names.has(key)) {
      this.names.set(key, `bp_${this.prefix}${this.names.size}_${/^[a-z]*/i.exec(key)![0]}`);
      const text = write(this.names.get(key)!);
      this.pending.push(codeStatement(at, text));
    }
    return this.names.get(key)!;
  }

  /** A global `int` for one expression's own use. */
  temporary(at: Span): string {
    return this.need(`index ${this.names.size}`, at, (name) => `int ${name};`);
  }

  /** Rewrites each top-level item, with its helpers in front. */
  map(body: readonly Statement[], rewrite: (item: Statement) => Statement | Statement[]): Statement[] {
    return body.flatMap((item) => {
      const result = rewrite(item);
      const { pending } = this;
      this.pending = [];
      return pending.concat(result);
    });
  }
}
