import { assignmentOperators } from '../tokens/operators.js';
import { textureFunction } from '../tree/builtin-functions.js';
import type { Type } from '../tree/data-types.js';
import type { Expression, Statement, Variable } from '../tree/tree.js';

/** These statements and all inside them, in the order of the source. */
export function everyStatement(body: readonly Statement[]): Statement[] {
  return body.flatMap((statement) => [statement, ...everyStatement(statement.body)]);
}

/** Whether it is a constant expression by its form, with `alsoConstant` counted among the constants. */
export function isConstant(expression: Expression, alsoConstant?: ReadonlySet<Variable>): boolean {
  if (expression.kind === 'variable')
    return expression.variable.storage === 'const' || !!alsoConstant?.has(expression.variable);
  if (expression.kind === 'call') return false;
  if (expression.kind === 'builtin' && (textureFunction(expression.name) || /^(dFd|fwidth)/.test(expression.name)))
    return false;
  if (expression.kind === 'binary' && expression.operator === ',') return false;
  return !changedBy(expression) && expression.operands.every((operand) => isConstant(operand, alsoConstant));
}

/** What an assignment, `++` or `--` changes. */
export function changedBy(expression: Expression): Expression | undefined {
  const changes =
    'operator' in expression &&
    (assignmentOperators.has(expression.operator) || /^(\+\+|--)$/.test(expression.operator));
  return changes ? expression.operands[0] : undefined;
}

export function holdsArray(type: Type | undefined): boolean {
  return type?.kind === 'array' || (type?.kind === 'struct' && type.members.some((member) => holdsArray(member.type)));
}

export const isIntegral = (type: Type | undefined): boolean =>
  type?.kind === 'numeric' && (type.scalar === 'int' || type.scalar === 'uint');
