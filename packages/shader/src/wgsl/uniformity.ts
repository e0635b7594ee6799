// WGSL takes a barrier only where it can prove that the whole work group arrives. GLSL asks only that it does.
// This follows a kernel in order, and finds what lies between the two: see barriers.ts for what is done about it.
import { Effects, isShared } from '../analyze/effects.js';
import { fail, describePlace } from '../source/report.js';
import type { Span } from '../source/source-text.js';
import { use } from '../tree/build.js';
import { isAtomicFunction } from '../tree/builtin-functions.js';
import type { Expression, Signature, Statement, Variable } from '../tree/tree.js';
import {
  escapesOf,
  isDefinition,
  isJump,
  rootVariable,
  someExpression,
  someStatement,
  visitExpressions,
  visitStatements,
  writtenVariables,
} from '../tree/walk.js';
import { declarationsIn } from './memory.js';
import { isPointer } from './parameters.js';
import { groupsOf } from './switch-fall-through.js';

/** How alike a value is across a work group: as WGSL can prove, in fact, or perhaps not at all. */
const [proven, alike, varying] = [0, 1, 2];
type Levels = Map<Variable, number>;

export interface Findings {
  /** The branches and loops whose test all invocations agree on, though WGSL cannot tell. */
  readonly votes: Set<Statement>;
  /** The jumps that only some invocations take on their way to a barrier, each with the function or loop body it ends. */
  readonly exits: Map<Statement, Signature | Statement>;
  /** The statements that an invocation which took such a jump must pass by. */
  readonly guarded: Set<Statement>;
}

interface Scope {
  readonly signature: Signature;
  /** The innermost loop or switch that every invocation runs together. */
  readonly breaks?: Statement;
  readonly loop?: Statement;
  /** The levels at the jumps so far. */
  readonly escaped: Levels;
}

function join(into: Levels, from: Levels): boolean {
  let changed = false;
  for (const [variable, level] of from) {
    if (level > (into.get(variable) ?? proven)) changed = !!into.set(variable, level);
  }
  return changed;
}

class Analysis implements Findings {
  readonly votes = new Set<Statement>();
  readonly exits = new Map<Statement, Signature | Statement>();
  readonly guarded = new Set<Statement>();
  private levels: Levels = new Map();
  /** Some invocation may have returned by now. */
  private skipping = false;
  private readonly effects: Effects;
  private readonly locals: Set<Variable>;
  private readonly written: Set<Variable>;

  constructor(
    body: readonly Statement[],
    private readonly size: readonly number[],
  ) {
    this.effects = new Effects(body);
    this.written = writtenVariables(body);
    const own = body
      .filter(isDefinition)
      .flatMap((item) => [...item.parameters, ...declarationsIn(item).map(({ variable }) => variable)]);
    this.locals = new Set(own.filter((variable) => !isPointer(variable)));
  }

  private ofVariable(variable: Variable): number {
    if (variable.storage === 'const' && variable.value) return proven;
    if (variable.storage === 'uniform' || isShared(variable))
      return this.written.has(variable) || variable.storage === 'shared' ? alike : proven;
    return Math.max(this.levels.get(variable) ?? proven, this.locals.has(variable) ? proven : alike);
  }

  private of(node: Expression): number {
    if (node.kind === 'variable') return this.ofVariable(node.variable);
    const [base] = node.operands;
    // Along an axis of one invocation, they all have the same number.
    const isId =
      node.kind === 'swizzle' &&
      base.kind === 'variable' &&
      base.variable.system &&
      base.variable.name.endsWith('InvocationID');
    if (isId && [...node.letters].every((letter) => this.size[('xyzw' + 'rgba').indexOf(letter) % 4] === 1))
      return alike;
    let level = Math.max(proven, ...node.operands.map((operand) => this.of(operand)));
    if (node.kind === 'builtin')
      level = Math.max(level, isAtomicFunction(node.name) ? varying : node.name.startsWith('texture') ? alike : proven);
    if (node.kind !== 'call') return level;
    const { names, atomic } = this.effects.ofCall(node.signature);
    return Math.max(
      level,
      atomic ? varying : this.effects.isPure(node) ? proven : alike,
      ...[...names].map((one) => this.ofVariable(one)),
    );
  }

  private raise(variable: Variable, level: number): boolean {
    return join(this.levels, new Map([[variable, level]]));
  }

  /** A statement with no barrier. Its writes only ever raise a level, so repeating it settles them. */
  private loosely(node: Statement, control: number): boolean {
    let level = Math.max(control, ...node.expressions.map((one) => this.of(one)));
    let changed = node.kind === 'declaration' && this.raise(node.variable, level);
    for (const one of node.expressions)
      for (const variable of this.effects.of(one).writes) changed = this.raise(variable, level) || changed;
    // What follows a jump depends on every test that may lead to it.
    if (someStatement(node, ({ kind }) => kind === 'jump'))
      visitStatements(
        node,
        (inner) => inner.body.length > 0 && (level = Math.max(level, ...inner.expressions.map((one) => this.of(one)))),
      );
    return node.body.reduce((some, inner) => this.loosely(inner, level) || some, changed);
  }

  /** @param tail No barrier follows in this function, so a `return` can stay. */
  private region(node: Statement, scope: Scope, control: number, tail: boolean): void {
    const [first] = node.expressions;
    const isLeaf =
      node.kind === 'declaration' || (node.kind === 'expression' && first.kind === 'binary' && first.operator === '=');
    const [target, value] = node.kind === 'declaration' ? [use(node.variable), first] : (first?.operands ?? []);
    // A new value for all of a variable ends what the old one's level was.
    const replaces =
      isLeaf && target.kind === 'variable' && !isShared(target.variable) && (!value || this.effects.isPure(value));
    if (replaces) this.levels.set(target.variable, Math.max(control, value ? this.of(value) : proven));
    else while (this.loosely(node, control));
    const { writes } = this.effects.of(node);
    const escapes = escapesOf(node);
    const calls = someStatement(node, (inner) =>
      inner.expressions.some((one) => someExpression(one, ({ kind }) => kind === 'call')),
    );
    const isFree =
      escapes.length === 0 &&
      !calls &&
      [...writes].every((one) => this.ofVariable(one) === proven && this.locals.has(one));
    if ((this.skipping && !isFree) || control === varying) {
      this.guarded.add(node);
      while (this.loosely(node, alike));
    }
    if (escapes.length > 0) join(scope.escaped, this.levels);
    for (const jump of tail ? [] : escapes) {
      const isReturn = isJump(jump, 'return');
      if (isJump(jump, 'break')) this.refuse(scope.breaks!, jump.at, 'only some may leave the loop here');
      if (isReturn && jump.expressions.length > 0)
        this.refuse(this.effects.definitions.get(scope.signature)!, jump.at, 'only some may return a value here');
      this.exits.set(jump, isReturn ? scope.signature : scope.loop!);
      this.skipping ||= isReturn;
    }
  }

  private refuse(around: Statement, cause: Span, problem: string): never {
    let at: Span | undefined;
    const find = (node: Statement): void =>
      visitExpressions(node, (one) => {
        if (one.kind === 'builtin' && one.name === 'barrier') at ??= one.at;
        if (one.kind === 'call' && !at && this.effects.ofCall(one.signature).waits)
          find(this.effects.definitions.get(one.signature)!);
      });
    find(around);
    return fail(
      'compute/barrier',
      'not every invocation of the work group is sure to reach this barrier',
      at ?? cause,
      [
        `${problem}: ${describePlace(cause)}`,
        'move the barrier out of the branch or loop, or let that depend only on what the whole group shares',
      ],
    );
  }

  /** Statements that every invocation comes to together. */
  private together(list: readonly Statement[], scope: Scope, isFunction = false): void {
    const waits = list.map((node) => this.effects.of(node).waits);
    let continued: Statement | undefined;
    list.forEach((node, index) => {
      const tail = isFunction && !waits.includes(true, index);
      if (continued && waits[index]) this.refuse(node, continued.at, "only some may take this 'continue'");
      const isTested = node.kind === 'block' || (node.kind === 'if' && this.of(node.expressions[0]) < varying);
      const jumps = !tail && !continued && (node.kind === 'jump' || isTested) && escapesOf(node).length > 0;
      if (waits[index] || jumps) this.step(node, scope);
      else if (node.kind !== 'case') this.region(node, scope, continued ? varying : proven, tail);
      continued ??= escapesOf(node).find((jump) => isJump(jump, 'continue') && this.exits.has(jump));
    });
  }

  private test(node: Statement): void {
    const [condition] = node.expressions;
    const level = this.of(condition);
    if (level === varying) this.refuse(node, condition.at, 'this test may differ between them');
    // Once every invocation has returned, nothing else would end such a loop.
    if (level === alike || (this.skipping && node.kind === 'loop' && condition.kind === 'literal'))
      this.votes.add(node);
  }

  private step(node: Statement, scope: Scope): void {
    const [first] = node.expressions;
    if (node.kind === 'block') return this.together(node.body, scope);
    if (node.kind === 'jump') return void join(scope.escaped, this.levels);
    if (node.body.length === 0) {
      if (first.kind === 'call') this.call(first, node.kind === 'declaration' ? node.variable : undefined);
      return;
    }
    const before = new Map(this.levels);
    const escaped: Levels = new Map();
    for (let again = true; again;) {
      const { skipping } = this;
      this.test(node);
      const inner =
        node.kind === 'if'
          ? scope
          : { ...scope, escaped, breaks: node, loop: node.kind === 'loop' ? node : scope.loop };
      const ends: Levels = new Map(node.kind === 'if' && node.body.length === 2 ? [] : before);
      for (const part of node.kind === 'switch' ? groupsOf(node.body) : node.body) {
        if (node.kind !== 'loop') this.levels = new Map(before);
        this.together(part.body, inner);
        join(this.levels, escaped);
        join(ends, this.levels);
      }
      this.levels = ends;
      again = node.kind === 'loop' && (join(before, ends) || skipping !== this.skipping);
    }
    join(scope.escaped, escapesOf(node).length > 0 ? escaped : new Map());
  }

  private call(node: Expression & { kind: 'call' }, result?: Variable): void {
    const { signature, operands } = node;
    const { skipping } = this;
    this.enter(
      signature,
      operands.map((operand) => this.of(operand)),
    );
    this.skipping = skipping;
    const item = this.effects.definitions.get(signature)!;
    const exits = [...this.exits.values()].includes(signature);
    item.parameters.forEach(
      (one, index) =>
        isPointer(one) && this.raise(rootVariable(operands[index])!, exits ? varying : this.ofVariable(one)),
    );
    if (exits) for (const variable of this.effects.ofCall(signature).writes) this.raise(variable, varying);
    let level = alike;
    visitStatements(item, (inner) => {
      const decides = inner.kind === 'jump' || (inner.body.length > 0 && escapesOf(inner).length > 0);
      if (decides) level = Math.max(level, ...inner.expressions.map((one) => this.of(one)));
    });
    if (result) this.levels.set(result, level);
  }

  enter(signature: Signature, given: readonly number[]): void {
    const item = this.effects.definitions.get(signature)!;
    item.parameters.forEach((parameter, index) => this.levels.set(parameter, given[index]));
    const escaped: Levels = new Map();
    this.together(item.body[0].body, { signature, escaped }, true);
    join(this.levels, escaped);
  }
}

/** @param size That of the work group. */
export function analyzeUniformity(body: readonly Statement[], entry: Signature, size: readonly number[]): Findings {
  const analysis = new Analysis(body, size);
  analysis.enter(
    entry,
    entry.parameters.map(({ name }) => (name.includes('invocation') ? varying : proven)),
  );
  return analysis;
}
