// What evaluating a piece of code reads, writes and does, through its calls too.
import { isAtomicFunction } from '../tree/builtin-functions.js';
import type { Expression, Signature, Statement, StatementOf, Variable } from '../tree/tree.js';
import { isJump, rootVariable, visitExpressions, visitStatements, writtenOperands } from '../tree/walk.js';
import { definitionsIn } from './reachable.js';

export interface Effect {
  /** Every variable that it names, whether to read or to write. */
  readonly names: Set<Variable>;
  readonly writes: Set<Variable>;
  discards: boolean;
  /** It holds a `barrier()`. */
  waits: boolean;
  /** It holds an atomic function, whose result differs from one invocation to the next. */
  atomic: boolean;
}

const overlap = (a: ReadonlySet<Variable>, b: ReadonlySet<Variable>): boolean => [...a].some((one) => b.has(one));

export const isShared = ({ storage }: Variable): boolean => storage === 'shared' || storage === 'buffer';

export class Effects {
  readonly definitions: ReadonlyMap<Signature, StatementOf<'function'>>;
  private readonly ofCalls = new Map<Signature, Effect>();
  private readonly purity = new Map<Expression, boolean>();

  constructor(body: readonly Statement[]) {
    this.definitions = definitionsIn(body);
  }

  of(node: Statement | Expression): Effect {
    const effect: Effect = { names: new Set(), writes: new Set(), discards: false, waits: false, atomic: false };
    if (!('operands' in node)) visitStatements(node, (inner) => (effect.discards ||= isJump(inner, 'discard')));
    visitExpressions(node, (inner) => {
      if (inner.kind === 'variable') effect.names.add(inner.variable);
      for (const target of writtenOperands(inner)) effect.writes.add(rootVariable(target)!);
      if (inner.kind === 'builtin') {
        effect.waits ||= inner.name === 'barrier';
        effect.atomic ||= isAtomicFunction(inner.name);
      }
      if (inner.kind !== 'call') return;
      const called = this.ofCall(inner.signature);
      for (const variable of called.names) effect.names.add(variable);
      for (const variable of called.writes) effect.writes.add(variable);
      for (const flag of ['discards', 'waits', 'atomic'] as const) effect[flag] ||= called[flag];
    });
    return effect;
  }

  /** What a function's callers see of it, apart from its `out` parameters. */
  ofCall(signature: Signature): Effect {
    if (!this.ofCalls.has(signature)) {
      const item = this.definitions.get(signature)!;
      const effect = this.of(item);
      const forget = (variable: Variable): boolean => effect.names.delete(variable) && effect.writes.delete(variable);
      item.parameters.forEach(forget);
      visitStatements(item, (inner) => inner.kind === 'declaration' && forget(inner.variable));
      visitExpressions(item, (inner) => inner.kind === 'let' && forget(inner.variable));
      this.ofCalls.set(signature, effect);
    }
    return this.ofCalls.get(signature)!;
  }

  /** Whether evaluating it changes nothing. */
  isPure(node: Expression): boolean {
    if (node.operands.length === 0 && node.kind !== 'call' && node.kind !== 'builtin') return true;
    let pure = this.purity.get(node);
    if (pure === undefined) {
      pure = !this.acts(node) && node.operands.every((operand) => this.isPure(operand));
      this.purity.set(node, pure);
    }
    return pure;
  }

  /** Whether this very node changes something, whatever its operands do. */
  acts(node: Expression): boolean {
    if (writtenOperands(node).length > 0) return true;
    if (node.kind === 'builtin') return node.type?.kind === 'void';
    const called = node.kind === 'call' && this.ofCall(node.signature);
    return called && (called.writes.size > 0 || called.discards || called.waits);
  }

  /** Whether it matters which of two is evaluated first. */
  conflict(first: Expression, second: Expression): boolean {
    if (this.isPure(first) && this.isPure(second)) return false;
    const [a, b] = [this.of(first), this.of(second)];
    const ordered = (one: Effect, other: Effect): boolean =>
      overlap(one.writes, other.names) || (one.waits && [...other.names].some(isShared));
    return ordered(a, b) || ordered(b, a);
  }
}
