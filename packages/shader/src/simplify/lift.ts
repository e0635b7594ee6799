// Turns the parts of an expression that a target cannot write in place into statements before it. What was evaluated
// earlier is kept in a temporary where those statements could change it, so the order stays GLSL's: left to right.
import type { Effects } from '../analyze/effects.js';
import { binary, branch, converted, declaration, literal, not, run, use, variableOf } from '../tree/build.js';
import type { NumericType } from '../tree/data-types.js';
import { directionOf, type Expression, type ExpressionOf, type Statement, type Variable } from '../tree/tree.js';
import { indicesOf, isAccess, isAssignment, isStep, rootOf, withIndices, writtenOperands } from '../tree/walk.js';

export interface Rules {
  /** Whether this very node must become a statement. */
  lifts(node: Expression): boolean;
  /** Whether this argument of a call can be passed out as it is. */
  passes(call: ExpressionOf<'call'>, index: number): boolean;
  /** A statement can be only an assignment or a call. */
  readonly plainStatements: boolean;
}

const isLogical = (node: Expression): boolean =>
  node.kind === 'binary' && (node.operator === '&&' || node.operator === '||');

export class Lifter {
  private readonly needing = new Map<Expression, boolean>();

  constructor(
    private readonly effects: Effects,
    private readonly rules: Rules,
  ) {}

  needs(node: Expression): boolean {
    if (node.operands.length === 0 && node.kind !== 'call') return false;
    let needs = this.needing.get(node);
    if (needs === undefined) {
      needs = this.lifts(node) || node.operands.some((operand) => this.needs(operand));
      this.needing.set(node, needs);
    }
    return needs;
  }

  private lifts(node: Expression): boolean {
    return node.kind === 'let' || this.rules.lifts(node) || this.copiedArguments(node).length > 0;
  }

  private copiedArguments(node: Expression): number[] {
    if (node.kind !== 'call') return [];
    const { parameters } = node.signature;
    return parameters.flatMap(({ qualifiers }, index) =>
      directionOf(qualifiers) === 'in' || this.rules.passes(node, index) ? [] : index,
    );
  }

  /** What is left of an expression, to evaluate straight after the statements that it adds to `out`. */
  value(node: Expression, out: Statement[]): Expression {
    if (!this.needs(node)) return node;
    const [first, second] = node.operands;
    if (node.kind === 'let') {
      out.push(declaration(node.variable, this.value(first, out)));
      return this.value(second, out);
    }
    if (isStep(node) || isAssignment(node)) return this.write(node, out, true);
    if (node.kind === 'binary' && node.operator === ',') return (this.effect(first, out), this.value(second, out));
    if (node.kind === 'conditional' || (isLogical(node) && this.needs(second))) return this.choose(node, out);
    if (node.kind === 'call' || node.kind === 'builtin') return this.call(node, out, true);
    // An array must not be copied for the sake of its index.
    if (isAccess(node) && rootOf(node).kind === 'variable')
      return withIndices(node, this.inOrder(indicesOf(node), out));
    return { ...node, operands: this.inOrder(node.operands, out) };
  }

  /** Evaluates an expression whose value is not used. */
  effect(node: Expression, out: Statement[]): void {
    const [first, second, third] = node.operands;
    if (!this.rules.plainStatements && !this.needs(node)) out.push(run(node));
    else if (this.effects.isPure(node)) return;
    else if (node.kind === 'let') {
      out.push(declaration(node.variable, this.value(first, out)));
      this.effect(second, out);
    } else if (isStep(node) || isAssignment(node)) this.write(node, out, false);
    else if (node.kind === 'conditional')
      out.push(branch(this.value(first, out), this.effectOf(second), this.effectOf(third)));
    else if (node.kind === 'binary' && isLogical(node)) {
      const test = this.value(first, out);
      out.push(branch(node.operator === '&&' ? test : not(test), this.effectOf(second)));
    } else if (this.effects.acts(node)) this.call(node, out, false);
    else for (const operand of node.operands) if (!this.effects.isPure(operand)) this.effect(operand, out);
  }

  effectOf(node: Expression): Statement[] {
    const out: Statement[] = [];
    this.effect(node, out);
    return out;
  }

  private keep(value: Expression, out: Statement[], name = 'value'): Expression {
    const variable = variableOf(value.at, name, value.type!);
    out.push(declaration(variable, value));
    return use(variable);
  }

  /** @param pinned Says which values must be kept in any case. */
  private inOrder(nodes: readonly Expression[], out: Statement[], pinned?: (index: number) => boolean): Expression[] {
    const values: Expression[] = [];
    const kept = new Set<number>();
    nodes.forEach((node, index) => {
      const own: Statement[] = [];
      let value = this.value(node, own);
      if (pinned?.(index) && kept.add(index)) value = this.keep(value, own, 'index');
      if (own.length > 0) {
        // One that is kept runs before those that stay, so it counts as a later one's statements do.
        const movers = [node];
        const moved = values
          .map((_, place) => place)
          .reverse()
          .filter((place) => {
            const moves = !kept.has(place) && movers.some((mover) => this.effects.conflict(values[place], mover));
            return moves && movers.push(values[place]);
          });
        for (const place of moved.reverse()) values[place] = (kept.add(place), this.keep(values[place], out));
      }
      out.push(...own);
      values.push(value);
    });
    return values;
  }

  private choose(node: Expression, out: Statement[]): Expression {
    const result = variableOf(node.at, node.kind === 'conditional' ? 'choice' : 'holds', node.type!);
    const set = (value: Expression): Statement[] => this.effectOf(binary('=', use(result), value));
    const [first, second] = node.operands;
    if (node.kind === 'binary') {
      out.push(declaration(result, this.value(first, out)));
      out.push(branch(node.operator === '&&' ? use(result) : not(use(result)), set(second)));
    } else {
      out.push(declaration(result));
      out.push(...set(node));
    }
    return use(result);
  }

  /** An assignment, `++` or `--`. */
  private write(node: Expression, out: Statement[], used: boolean): Expression {
    const [target, given] = node.operands;
    const { operator } = node as ExpressionOf<'prefix'>;
    if (operator === '=' && given.kind === 'conditional' && target.kind === 'variable' && this.needs(given)) {
      const [test, ...sides] = given.operands;
      const [yes, no] = sides.map((side) => this.effectOf(binary('=', target, side)));
      out.push(branch(this.value(test, out), yes, no));
      return target;
    }
    const indices = indicesOf(target);
    const pinned = (index: number): boolean => {
      const one = indices[index];
      if (!one) return operator !== '=' && this.effects.conflict(target, given) && !this.needs(given);
      return (
        !this.effects.isPure(one) ||
        (used ? this.effects.conflict(one, node) : !!given && this.effects.conflict(one, given))
      );
    };
    const values = this.inOrder(given ? [...indices, given] : indices, out, pinned);
    const place = withIndices(target, values);
    const result = used && node.kind === 'postfix' ? this.keep(place, out, 'before') : place;
    const { scalar, rows } = place.type as NumericType;
    if (given) out.push(run({ ...node, operands: [place, values[0]] }));
    else if (rows === 1 && scalar !== 'float') out.push(run({ ...node, kind: 'postfix', operator, operands: [place] }));
    else out.push(run(binary(`${operator[0]}=`, place, literal(node.at, scalar, 1))));
    return result;
  }

  /** A call. An argument that cannot be passed out as it is goes through a copy. */
  private call(node: Expression, out: Statement[], used: boolean): Expression {
    const written = new Set(writtenOperands(node));
    const copied = this.copiedArguments(node);
    const parts: Expression[] = [];
    const copyBack: Expression[] = [];
    // Each says how to make an argument from the values of its parts.
    const makers = node.operands.map((operand, index): ((values: Expression[]) => Expression) => {
      if (!written.has(operand)) return (parts.push(operand), (values) => values.shift()!);
      if (!copied.includes(index)) return (parts.push(...indicesOf(operand)), (values) => withIndices(operand, values));
      const before = parts.length;
      const declare = (variable: Variable, value: Expression): number =>
        parts.push({ kind: 'let', at: value.at, type: variable.type, variable, operands: [value, use(variable)] });
      const indices = indicesOf(operand).map((one) => {
        if (this.effects.isPure(one) && !this.needs(one) && !this.effects.conflict(one, node)) return one;
        const variable = variableOf(one.at, 'index', one.type!);
        return (declare(variable, one), use(variable));
      });
      const { name, type, qualifiers } = (node as ExpressionOf<'call'>).signature.parameters[index];
      const [copy, place] = [variableOf(operand.at, name || 'argument', type), withIndices(operand, indices)];
      if (directionOf(qualifiers) === 'inout') declare(copy, place);
      else out.push(declaration(copy));
      copyBack.push(
        binary('=', place, type.kind === 'numeric' ? converted(use(copy), place.type as NumericType) : use(copy)),
      );
      const count = parts.length - before;
      return (values) => (values.splice(0, count), use(copy));
    });
    const values = this.inOrder(parts, out);
    let result: Expression = { ...node, operands: makers.map((make) => make(values)) };
    if (!used) out.push(run(result));
    else if (this.lifts(node)) result = this.keep(result, out, 'result');
    out.push(...copyBack.map(run));
    return result;
  }
}
