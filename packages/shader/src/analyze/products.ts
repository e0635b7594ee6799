// Far from the origin, a world position in floats has lost what the view matrix would bring back. Which uniforms are
// the model and the view is known only at run time, so this describes the products of 4 × 4 matrices by the uniforms
// that their sides come from, through variables and calls. See "Products" in docs/program-format.md.
import type { ProductInfo, ProductSource } from '@biprism/device/backend';
import { evaluate } from '../evaluate/evaluate.js';
import { binary } from '../tree/build.js';
import { numeric } from '../tree/data-types.js';
import { directionOf, type Expression, type Signature, type Statement, type Variable } from '../tree/tree.js';
import {
  isJump,
  mapExpressions,
  mapOperands,
  rewriteAll,
  rootVariable,
  someStatement,
  visitExpressions,
  writtenOperands,
  type Rewrite,
} from '../tree/walk.js';
import { Effects } from './effects.js';

const [matrix, vector] = [numeric('float', 4, 4), numeric('float', 4)];

/** Products whose results meet in one value share a store. */
interface Store {
  joined?: Store;
  readonly columns: number;
}

interface Value {
  /** It is exactly the product of these uniforms. A variant relies on this. */
  readonly factors?: readonly string[];
  /** The uniform that was last applied to it, and the product that did so. A wrong guess costs only precision. */
  readonly uniform?: string;
  readonly store?: Store;
}

interface Site {
  readonly store: Store;
  left: Value;
  right: Value;
}

const leader = (store: Store): Store => (store.joined ? leader(store.joined) : store);
const inexact = ({ uniform, store }: Value): Value => ({ uniform, store });

function merge(a: Value, b: Value): Value {
  if (a.store && b.store && a.uniform === b.uniform && a.store.columns === b.store.columns) {
    if (leader(a.store) !== leader(b.store)) leader(b.store).joined = leader(a.store);
  }
  return inexact((b.store && !a.store) || !a.uniform ? b : a);
}

const agree = (a: Value, b: Value): Value => (a.factors && a.factors.join() === b.factors?.join() ? a : merge(a, b));

const isProduct = (node: Expression): boolean =>
  node.kind === 'binary' &&
  node.operator === '*' &&
  node.operands[0].type === matrix &&
  (node.type === matrix || node.type === vector) &&
  node.operands[1].type === node.type;

/** A direction has no position to lose. */
function isDirection({ kind, type, operands }: Expression): boolean {
  return kind === 'construct' && type === vector && operands.length > 1 && evaluate(operands.at(-1)!)?.at(-1) === 0;
}

/** Follows the code in order, into its calls. */
class Tracer {
  readonly sites = new Map<Expression, Site>();
  private readonly values = new Map<Variable, Value>();
  private result: Value | undefined;
  /** A tree of calls may be far larger than its source. */
  callsLeft = 2000;

  constructor(private readonly effects: Effects) {}

  enter(signature: Signature, given: readonly Value[]): Value {
    if (this.callsLeft-- <= 0) return {};
    const item = this.effects.definitions.get(signature)!;
    const outer = this.result;
    this.result = undefined;
    item.parameters.forEach((parameter, index) => this.values.set(parameter, given[index]));
    const { body } = item.body[0];
    for (const inner of body) this.run(inner);
    const isReturn = (inner: Statement): boolean => isJump(inner, 'return');
    if (body.some((inner) => !isReturn(inner) && someStatement(inner, isReturn))) this.blur(item);
    const result = this.result ?? {};
    this.result = outer;
    return result;
  }

  /** What this may or may not have written is no longer known exactly. */
  private blur(node: Statement | Expression): void {
    for (const variable of this.effects.of(node).writes)
      this.values.set(variable, inexact(this.values.get(variable) ?? {}));
  }

  private run(node: Statement): void {
    if (node.body.length > 0 && node.kind !== 'block') {
      this.blur(node);
      const before = new Map(this.values);
      for (const part of [...node.expressions.slice(0, 1), ...node.body, ...node.expressions.slice(1)]) {
        if ('operands' in part) this.value(part);
        else this.run(part);
        this.blur(node);
        for (const [variable, value] of this.values) {
          const earlier = before.get(variable);
          if (earlier && earlier !== value) this.values.set(variable, merge(value, earlier));
          before.set(variable, this.values.get(variable)!);
        }
      }
      return;
    }
    const [value = {}] = node.expressions.map((expression) => this.value(expression));
    if (node.kind === 'declaration') this.values.set(node.variable, value);
    if (isJump(node, 'return')) this.result = this.result ? agree(this.result, value) : value;
    for (const inner of node.body) this.run(inner);
  }

  private write(target: Expression, value: Value, replaces: boolean): void {
    const variable = rootVariable(target)!;
    const whole = replaces && target.kind === 'variable';
    this.values.set(variable, whole ? value : merge(this.values.get(variable) ?? {}, value));
  }

  private value(node: Expression): Value {
    if (node.kind === 'variable') return this.values.get(node.variable) ?? {};
    if (node.kind === 'slot') {
      const uniform = node.name.slice(node.name.indexOf(' ') + 1);
      return node.type === matrix ? { factors: [uniform], uniform } : {};
    }
    const mayBeSkipped = node.kind === 'conditional' || (node.kind === 'binary' && node.type === numeric('bool'));
    const operands = node.operands.map((operand) => {
      const value = this.value(operand);
      if (mayBeSkipped && !this.effects.isPure(operand)) this.blur(operand);
      return value;
    });
    const [left, right] = operands;
    if (isProduct(node)) return this.product(node, left, right);
    if (node.kind === 'call') {
      const result = this.enter(node.signature, operands);
      this.effects.definitions.get(node.signature)!.parameters.forEach((parameter, index) => {
        if (directionOf(parameter.qualifiers) !== 'in')
          this.write(node.operands[index], this.values.get(parameter) ?? {}, true);
      });
      return result;
    }
    if (node.kind === 'binary' && node.operator === '=') return (this.write(node.operands[0], right, true), right);
    const mixed = operands.reduce(merge, {});
    for (const target of writtenOperands(node)) this.write(target, mixed, false);
    return mixed;
  }

  private product(node: Expression, left: Value, right: Value): Value {
    if (isDirection(node.operands[1])) return {};
    const earlier = this.sites.get(node);
    const site = earlier ?? { store: { columns: node.type === matrix ? 4 : 1 }, left, right };
    if (earlier) [site.left, site.right] = [agree(earlier.left, left), agree(earlier.right, right)];
    this.sites.set(node, site);
    const factors = left.factors && right.factors && [...left.factors, ...right.factors];
    return { factors, uniform: left.uniform, store: site.store };
  }
}

/** Gives slots to the products that could join a view to a model, and describes them in that order. */
export function markProducts(
  given: readonly Statement[],
  main: Signature,
): { body: Statement[]; products: ProductInfo[] } {
  let reads = false;
  for (const item of given) visitExpressions(item, (node) => (reads ||= node.kind === 'slot' && node.type === matrix));
  if (!reads) return { body: [...given], products: [] };
  const effects = new Effects(given);
  const body = rewriteAll(given, (node) => {
    const [target, factor] = node.operands;
    const compound = node.kind === 'binary' && node.operator === '*=' && target.kind === 'variable';
    return compound && target.type === matrix && factor.type === matrix && effects.isPure(factor)
      ? binary('=', target, binary('*', target, factor))
      : node;
  });
  const tracer = new Tracer(new Effects(body));
  tracer.enter(main, []);
  if (tracer.callsLeft < 0) return { body, products: [] };

  const sites = [...tracer.sites];
  const joins = ({ left, right }: Site): boolean => !!left.factors && !!right.uniform;
  const wanted = new Set<Store>();
  const want = ({ store }: Value): void => {
    if (!store || wanted.has(leader(store))) return;
    wanted.add(leader(store));
    for (const [, site] of sites) if (leader(site.store) === leader(store)) want(site.left);
  };
  for (const [, site] of sites) if (joins(site)) want(site.right);
  const stores = [...wanted];
  const sourceOf = ({ uniform, store, factors }: Value): ProductSource | undefined => {
    const place = store ? stores.indexOf(leader(store)) : -1;
    return uniform
      ? { uniform, ...(place >= 0 && { store: place }), ...(factors?.length === 1 && { exact: true }) }
      : undefined;
  };

  const marks = new Map<Expression, string>();
  const products = sites.flatMap(([node, site]): ProductInfo[] => {
    const store = stores.indexOf(leader(site.store));
    const keeps = store >= 0 && site.left.uniform;
    if (!keeps && !joins(site)) return [];
    marks.set(node, String(marks.size));
    return [
      {
        columns: site.store.columns,
        ...(joins(site) && { factors: site.left.factors, right: sourceOf(site.right) }),
        ...(keeps && { store, left: sourceOf(site.left) }),
      },
    ];
  });
  const mark: Rewrite = (node) =>
    marks.has(node) ? { ...mapOperands(node, mark), slot: marks.get(node) } : mapOperands(node, mark);
  return { body: body.map((item) => mapExpressions(item, mark)), products };
}
