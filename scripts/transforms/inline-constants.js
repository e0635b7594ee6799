import ts from 'typescript';

const { factory } = ts;

/**
 * Turns `gl.TEXTURE_2D` into its number, with the name in a comment. It goes by types: the property must be a read-only
 * number that TypeScript's own library declares with its value, on an object that can be named without side effects.
 */
export function inlineConstants(program) {
  const checker = program.getTypeChecker();
  const isPlainPath = (node) =>
    ts.isIdentifier(node) ||
    node.kind === ts.SyntaxKind.ThisKeyword ||
    (ts.isPropertyAccessExpression(node) && isPlainPath(node.expression));

  function literalOf(node) {
    if (!ts.isPropertyAccessExpression(node) || ts.isOptionalChain(node) || !isPlainPath(node)) return undefined;
    const declaration = checker.getSymbolAtLocation(node.name)?.valueDeclaration;
    if (!declaration || !program.isSourceFileDefaultLibrary(declaration.getSourceFile())) return undefined;
    const isReadonly = ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly;
    const literal = declaration.type?.literal;
    return isReadonly && literal && ts.isNumericLiteral(literal) ? literal : undefined;
  }

  return (context) => {
    const visit = (node) => {
      const literal = literalOf(node);
      if (!literal) return ts.visitEachChild(node, visit, context);
      const number = factory.createNumericLiteral(literal.text);
      return ts.addSyntheticTrailingComment(number, ts.SyntaxKind.MultiLineCommentTrivia, ` ${node.name.text} `);
    };
    return visit;
  };
}
