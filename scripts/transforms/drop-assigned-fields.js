import ts from 'typescript';

/** The `a` of `this.a = …`. */
function assignedName(statement) {
  if (!ts.isExpressionStatement(statement) || !ts.isBinaryExpression(statement.expression)) return [];
  const { left, operatorToken } = statement.expression;
  const isOwn = ts.isPropertyAccessExpression(left) && left.expression.kind === ts.SyntaxKind.ThisKeyword;
  return isOwn && operatorToken.kind === ts.SyntaxKind.EqualsToken ? left.name.text : [];
}

/**
 * Drops the bare `width;` that TypeScript emits for a field which the constructor assigns anyway. Turning off
 * `useDefineForClassFields` would drop the other bare fields too, and objects would then change shape as they are used.
 */
export function dropAssignedFields(context) {
  const visit = (node) => {
    if (!ts.isClassLike(node)) return ts.visitEachChild(node, visit, context);
    const assigned = node.members.find(ts.isConstructorDeclaration)?.body.statements.flatMap(assignedName) ?? [];
    const isSpare = (member) =>
      ts.isPropertyDeclaration(member) &&
      ts.isIdentifier(member.name) &&
      !member.initializer &&
      !member.modifiers?.length &&
      assigned.includes(member.name.text);
    return ts.visitEachChild(node, (child) => (isSpare(child) ? undefined : visit(child)), context);
  };
  return visit;
}
