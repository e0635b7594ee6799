import type { Expression, Statement } from './tree.js';

export type Rewrite = (expression: Expression) => Expression;

export function mapOperands(expression: Expression, rewrite: Rewrite): Expression {
  return expression.operands.length === 0
    ? expression
    : { ...expression, operands: expression.operands.map((operand) => rewrite(operand)) };
}

/** Rewrites each outermost expression of a statement and of those inside it. */
export function mapExpressions(statement: Statement, rewrite: Rewrite): Statement {
  return {
    ...statement,
    expressions: statement.expressions.map((expression) => rewrite(expression)),
    body: statement.body.map((inner) => mapExpressions(inner, rewrite)),
  };
}

/** Makes a rewrite of one node into one of a whole expression, operands first. */
export function everywhere(rewrite: Rewrite): Rewrite {
  const visit: Rewrite = (expression) => rewrite(mapOperands(expression, visit));
  return visit;
}

export function visitExpressions(statement: Statement, visit: (expression: Expression) => void): void {
  const descend = (expression: Expression): void => {
    visit(expression);
    expression.operands.forEach(descend);
  };
  statement.expressions.forEach(descend);
  for (const inner of statement.body) visitExpressions(inner, visit);
}

/** The expression at the start of a chain of members, indices and swizzles. */
export function rootOf(expression: Expression): Expression {
  const { kind } = expression;
  return kind === 'member' || kind === 'index' || kind === 'swizzle' ? rootOf(expression.operands[0]) : expression;
}
