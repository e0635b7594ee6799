import type { Signature, Statement, StatementOf } from '../tree/tree.js';
import { mapExpressions, type Rewrite } from '../tree/walk.js';

type Key = string | number | boolean | object | undefined;

/** The functions that a pass adds, each written once. */
export class Helpers {
  readonly functions: StatementOf<'function'>[] = [];
  private readonly known = new Map<string, Signature>();
  private readonly ids = new Map<object, number>();

  /** The helper with this key, which `write` defines the first time. Objects in a key count by identity. */
  need(key: readonly Key[], write: () => StatementOf<'function'>): Signature {
    const text = key.map((part) => this.spell(part)).join();
    if (!this.known.has(text)) {
      const item = write();
      this.functions.push(item);
      this.known.set(text, item.signature);
    }
    return this.known.get(text)!;
  }

  private spell(part: Key): string {
    if (typeof part !== 'object') return String(part);
    if ('element' in part && 'length' in part) return `${this.spell(part.element as object)}[${part.length}]`;
    if (!this.ids.has(part)) this.ids.set(part, this.ids.size);
    return `#${this.ids.get(part)}`;
  }

  /** Rewrites a body and adds the helpers, which may themselves need the rewrite and other helpers. */
  rewrite(body: readonly Statement[], rewrite: Rewrite): Statement[] {
    const result = body.map((item) => mapExpressions(item, rewrite));
    for (const item of this.functions) result.push(mapExpressions(item, rewrite));
    return result;
  }
}
