// Where large values live. WGSL guarantees only so many bytes for a function's variables, and as many for the globals.
import { limits } from '../contract/limits.js';
import { evaluate } from '../evaluate/evaluate.js';
import { wordsIn } from '../link/std430.js';
import type { Span } from '../source/source-text.js';
import { assignment, binary, constant, declaration, element, literal, once, use, variableOf } from '../tree/build.js';
import { arrayOf, scalarCount, type NumericType, type Type } from '../tree/data-types.js';
import type { Expression, Statement, StatementOf, Variable } from '../tree/tree.js';
import {
  indicesOf,
  mapStatements,
  rewriteAll,
  rootVariable,
  visitExpressions,
  visitStatements,
  writtenVariables,
} from '../tree/walk.js';

/** For the ports, and for what a variant adds. */
const spareBytes = 1024;

export const bytesOf = ({ type }: Variable): number => 4 * wordsIn(type);
export const isPrivate = ({ storage, value }: Variable): boolean =>
  storage === 'const' ? !value : storage !== 'uniform' && storage !== 'buffer' && storage !== 'shared';

/** WGSL's `T()`. */
export const zero = (at: Span, type: Type): Expression => ({ kind: 'construct', at, type, operands: [] });

export function declarationsIn(item: Statement): StatementOf<'declaration'>[] {
  const found: StatementOf<'declaration'>[] = [];
  visitStatements(item, (node) => node.kind === 'declaration' && found.push(node));
  return found;
}

function roomIn(body: readonly Statement[]): number {
  const globals = body.flatMap((item) =>
    item.kind === 'declaration' && isPrivate(item.variable) ? item.variable : [],
  );
  return globals.reduce((room, variable) => room - bytesOf(variable), limits.variableBytes - spareBytes);
}

/** A table with more values than a constructor takes becomes rows of them. */
function inRows(body: readonly Statement[]): Statement[] {
  const rowLength = 1024;
  const tables = new Map<Variable, StatementOf<'declaration'>>();
  const written = writtenVariables(body);
  for (const { variable, expressions } of body.flatMap(declarationsIn)) {
    const { at, name, type } = variable;
    const given = type.kind === 'array' && type.length > limits.arrayValues && !written.has(variable) && expressions[0];
    const values = given && evaluate(given);
    if (!values) continue;
    const rows = arrayOf(arrayOf(type.element, rowLength), Math.ceil(type.length / rowLength));
    const value = Array.from({ length: scalarCount(rows) }, (_, index) => values[index] ?? 0);
    tables.set(
      variable,
      declaration(variableOf(at, name, rows, { storage: 'const', value }), constant(at, rows, value)),
    );
  }
  if (tables.size === 0) return [...body];
  const indexed = rewriteAll(body, (node) => {
    const [base, index] = node.operands;
    const table = node.kind === 'index' && base.kind === 'variable' && tables.get(base.variable);
    if (!table) return node;
    const value = evaluate(node);
    if (value) return constant(node.at, node.type!, value);
    const number = (count: number): Expression => literal(node.at, (index.type as NumericType).scalar, count);
    return once('index', index, (own) =>
      element(
        element(use(table.variable), binary('>>', own, number(Math.log2(rowLength)))),
        binary('&', own, number(rowLength - 1)),
      ),
    );
  });
  const named = new Set<Variable>();
  for (const item of indexed) visitExpressions(item, (node) => node.kind === 'variable' && named.add(node.variable));
  const isGone = (node: Statement): boolean =>
    node.kind === 'declaration' && tables.has(node.variable) && !named.has(node.variable);
  return [...tables.values(), ...mapStatements(indexed, (node) => (isGone(node) ? [] : node))];
}

/** A browser may copy a constant array for each index that is not constant. One global copy is faster, while it fits. */
export function placeTables(given: readonly Statement[]): Statement[] {
  const body = inRows(given);
  let room = roomIn(body);
  const tables = new Map<Variable, Variable>();
  for (const item of body) {
    visitExpressions(item, (node) => {
      const root = node.kind === 'index' && node.operands[0].type!.kind === 'array' && rootVariable(node);
      if (!root || root.storage !== 'const' || !root.value || tables.has(root) || bytesOf(root) > room) return;
      if (indicesOf(node).every((index) => evaluate(index))) return;
      room -= bytesOf(root);
      tables.set(root, variableOf(root.at, root.name, root.type));
    });
  }
  if (tables.size === 0) return body;

  const rewrite = (node: Expression, mustBeConstant: boolean): Expression => {
    const table = tables.get(rootVariable(node)!);
    const value = table && (mustBeConstant || node.type!.kind === 'numeric') && evaluate(node);
    if (value) return constant(node.at, node.type!, value);
    if (node.kind === 'variable') return table ? { ...node, variable: table } : node;
    return { ...node, operands: node.operands.map((operand) => rewrite(operand, mustBeConstant)) };
  };
  const rest = mapStatements(body, (node) => {
    if (node.kind === 'declaration' && tables.has(node.variable)) return [];
    const isConstant = node.kind === 'declaration' && (!!node.variable.value || body.includes(node));
    return { ...node, expressions: node.expressions.map((one) => rewrite(one, isConstant)) };
  });
  return [
    ...[...tables].map(([{ at, type, value }, table]) => declaration(table, constant(at, type, value!))),
    ...rest,
  ];
}

/** No function calls itself, so a local that does not fit in its function can be a global. */
export function spillLocals(body: readonly Statement[]): Statement[] {
  let room = roomIn(body);
  return body.map((item) => {
    const locals =
      item.kind === 'function'
        ? declarationsIn(item)
            .map(({ variable }) => variable)
            .filter(isPrivate)
        : [];
    let excess = locals.reduce((sum, variable) => sum + bytesOf(variable), spareBytes - limits.variableBytes);
    if (excess <= 0) return item;
    const spilled = new Set<Variable>();
    for (const variable of locals.sort((a, b) => bytesOf(b) - bytesOf(a))) {
      if (excess <= 0 || bytesOf(variable) > room || variable.type.kind === 'numeric') continue;
      spilled.add(variable);
      [excess, room] = [excess - bytesOf(variable), room - bytesOf(variable)];
    }
    return mapStatements([item], (node) =>
      node.kind === 'declaration' && spilled.has(node.variable)
        ? assignment(node.variable, node.expressions[0] ?? zero(node.at, node.variable.type))
        : node,
    )[0];
  });
}
