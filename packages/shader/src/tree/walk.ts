// The loops here count rather than iterate: a check is mostly over before the engine optimises them.
import { assignmentOperators } from '../tokens/operators.js';
import { outputsOf } from './builtin-functions.js';
import { directionOf, type Expression, type Statement, type StatementOf, type Variable } from './tree.js';

export type Rewrite = (expression: Expression) => Expression;

/** The same list where nothing changes, which spares the copies of all that holds it. */
function mapSame<T>(list: readonly T[], change: (item: T) => T): readonly T[] {
  let copy: T[] | undefined;
  for (let index = 0; index < list.length; index++) {
    const item = change(list[index]);
    if (item !== list[index]) (copy ??= [...list])[index] = item;
  }
  return copy ?? list;
}

export function mapOperands(expression: Expression, rewrite: Rewrite): Expression {
  const operands = mapSame(expression.operands, rewrite);
  return operands === expression.operands ? expression : { ...expression, operands };
}

/** Rewrites each outermost expression of a statement and of those inside it. */
export function mapExpressions(statement: Statement, rewrite: Rewrite): Statement {
  const expressions = mapSame(statement.expressions, rewrite);
  const body = mapSame(statement.body, (inner) => mapExpressions(inner, rewrite));
  return expressions === statement.expressions && body === statement.body
    ? statement
    : { ...statement, expressions, body };
}

/** Makes a rewrite of one node into one of a whole expression, operands first. */
export function everywhere(rewrite: Rewrite): Rewrite {
  const visit: Rewrite = (expression) => rewrite(mapOperands(expression, visit));
  return visit;
}

export function rewriteAll(body: readonly Statement[], rewrite: Rewrite): Statement[] {
  const whole = everywhere(rewrite);
  return body.map((item) => mapExpressions(item, whole));
}

/** Rewrites every statement, those inside it first. A block must become one block. */
export function mapStatements(
  list: readonly Statement[],
  rewrite: (statement: Statement) => Statement | readonly Statement[],
): Statement[] {
  const result: Statement[] = [];
  for (let index = 0; index < list.length; index++) {
    const item = list[index];
    const body = item.body.length > 0 ? mapStatements(item.body, rewrite) : item.body;
    const same = body.length === item.body.length && body.every((inner, place) => inner === item.body[place]);
    const given = rewrite(same ? item : { ...item, body });
    if (Array.isArray(given)) result.push(...given);
    else result.push(given as Statement);
  }
  return result;
}

export function visitStatements(statement: Statement, visit: (statement: Statement) => void): void {
  visit(statement);
  for (let index = 0; index < statement.body.length; index++) visitStatements(statement.body[index], visit);
}

function descend(list: readonly Expression[], visit: (expression: Expression) => void): void {
  for (let index = 0; index < list.length; index++) {
    const node = list[index];
    visit(node);
    if (node.operands.length > 0) descend(node.operands, visit);
  }
}

export function visitExpressions(node: Statement | Expression, visit: (expression: Expression) => void): void {
  if ('operands' in node) return descend([node], visit);
  descend(node.expressions, visit);
  for (let index = 0; index < node.body.length; index++) visitExpressions(node.body[index], visit);
}

export const someExpression = (node: Expression, test: (expression: Expression) => boolean): boolean =>
  test(node) || node.operands.some((operand) => someExpression(operand, test));

export const someStatement = (node: Statement, test: (statement: Statement) => boolean): boolean =>
  test(node) || node.body.some((inner) => someStatement(inner, test));

export const isJump = (node: Statement, keyword: string): boolean => node.kind === 'jump' && node.keyword === keyword;

/** The block that a `for` with a start is parsed into. */
export const isLoopScope = ({ kind, body }: Statement): boolean =>
  kind === 'block' && body.length > 1 && body.at(-1)!.kind === 'loop';

export const isDefinition = (item: Statement): item is StatementOf<'function'> =>
  item.kind === 'function' && item.body.length > 0;

export const isAccess = ({ kind }: Expression): boolean => kind === 'member' || kind === 'index' || kind === 'swizzle';

/** The expression at the start of a chain of members, indices and swizzles. */
export function rootOf(expression: Expression): Expression {
  return isAccess(expression) ? rootOf(expression.operands[0]) : expression;
}

/** The variable at the start of such a chain. */
export function rootVariable(expression: Expression): Variable | undefined {
  const root = rootOf(expression);
  return root.kind === 'variable' ? root.variable : undefined;
}

/** The indices of such a chain, in the order that they are evaluated. */
export function indicesOf(chain: Expression): Expression[] {
  return isAccess(chain) ? [...indicesOf(chain.operands[0]), ...chain.operands.slice(1)] : [];
}

/** The chain with other indices, which it takes from the front of the list. */
export function withIndices(chain: Expression, indices: Expression[]): Expression {
  if (!isAccess(chain)) return chain;
  const base = withIndices(chain.operands[0], indices);
  return { ...chain, operands: chain.kind === 'index' ? [base, indices.shift()!] : [base] };
}

export const isAssignment = (node: Expression): boolean =>
  node.kind === 'binary' && assignmentOperators.has(node.operator);

export const isStep = (node: Expression): boolean =>
  node.kind === 'postfix' || (node.kind === 'prefix' && (node.operator === '++' || node.operator === '--'));

const none: readonly Expression[] = [];

/** The operands that this very node writes to. */
export function writtenOperands(node: Expression): readonly Expression[] {
  const { operands } = node;
  if (node.kind === 'call') {
    const { parameters } = node.signature;
    return operands.filter((_, index) => directionOf(parameters[index].qualifiers) !== 'in');
  }
  if (node.kind === 'builtin') return outputsOf(node.name, operands);
  return isStep(node) || isAssignment(node) ? [operands[0]] : none;
}

/** Every variable that something assigns to, other than by its initialiser. */
export function writtenVariables(body: readonly Statement[]): Set<Variable> {
  const written = new Set<Variable>();
  for (const item of body) {
    visitExpressions(item, (node) => {
      if (node.operands.length > 0) for (const target of writtenOperands(node)) written.add(rootVariable(target)!);
    });
  }
  return written;
}

export function replaceVariables(body: readonly Statement[], others: ReadonlyMap<Variable, Variable>): Statement[] {
  return rewriteAll(body, (node) =>
    node.kind === 'variable' && others.has(node.variable) ? { ...node, variable: others.get(node.variable)! } : node,
  );
}

const details: Readonly<Record<string, string>> = {
  literal: 'value',
  variable: 'variable',
  member: 'member',
  swizzle: 'letters',
  binary: 'operator',
  prefix: 'operator',
  builtin: 'name',
  slot: 'name',
  construct: 'type',
  index: 'kind',
};

/** Whether two expressions are spelt alike, with no call or write in them. */
export function isSame(a: Expression, b: Expression): boolean {
  const detail = details[a.kind] as keyof Expression | undefined;
  if (!detail || a.kind !== b.kind || a[detail] !== b[detail] || a.operands.length !== b.operands.length) return false;
  return writtenOperands(a).length === 0 && a.operands.every((one, index) => isSame(one, b.operands[index]));
}

/** The jumps in a statement that lead out of it, apart from `discard`. */
export function escapesOf(node: Statement, own: readonly string[] = ['discard']): Statement[] {
  if (node.kind === 'jump') return own.includes(node.keyword) ? [] : [node];
  const inner =
    node.kind === 'loop' || node.kind === 'do'
      ? [...own, 'break', 'continue']
      : node.kind === 'switch'
        ? [...own, 'break']
        : own;
  return node.body.flatMap((one) => escapesOf(one, inner));
}
