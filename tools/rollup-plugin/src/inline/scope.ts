// What a name or an expression stands for, as far as a module's text says.
import * as t from '@babel/types';

/** An expression, with the nodes around it from the outermost in. */
export interface Scoped {
  readonly node: t.Node;
  readonly around: readonly t.Node[];
}

const binds = (node: t.Node | null | undefined, name: string): boolean =>
  !!node && name in t.getOuterBindingIdentifiers(t.isTSParameterProperty(node) ? node.parameter : node);

/** A `var` belongs to its function, from any depth of blocks. */
function hoists(node: t.Node, name: string): boolean {
  if (t.isVariableDeclaration(node)) return node.kind === 'var' && binds(node, name);
  const children = t.VISITOR_KEYS[node.type].flatMap((key) => Reflect.get(node, key) as t.Node | t.Node[] | null);
  return children.some((child) => !!child && !t.isFunction(child) && !t.isExpression(child) && hoists(child, name));
}

function statementsOf(node: t.Node): readonly (t.Node | null | undefined)[] {
  if (t.isBlock(node) || t.isStaticBlock(node)) return node.body;
  if (t.isSwitchStatement(node)) return node.cases.flatMap(({ consequent }) => consequent);
  return t.isForStatement(node) ? [node.init] : t.isForXStatement(node) ? [node.left] : [];
}

/** The declaration that a name refers to, or else the function or clause that binds it. */
export function declarationOf(name: string, around: readonly t.Node[]): Scoped | undefined {
  for (let depth = around.length; depth > 0; depth--) {
    const scope = around[depth - 1];
    const isOwn = t.isFunction(scope)
      ? scope.params.some((parameter) => binds(parameter, name)) || hoists(scope.body, name)
      : t.isCatchClause(scope) && binds(scope.param, name);
    const node = isOwn
      ? scope
      : statementsOf(scope)
          .map((one) => (t.isExportNamedDeclaration(one) ? one.declaration : one))
          .find((one) => t.isDeclaration(one) && binds(one, name));
    if (node) return { node, around: around.slice(0, depth) };
  }
  return undefined;
}

export function keyOf(node: t.Node): string | undefined {
  const key = t.isObjectMember(node) ? node.key : t.isMemberExpression(node) ? node.property : undefined;
  if (t.isStringLiteral(key)) return key.value;
  return t.isIdentifier(key) && !Reflect.get(node, 'computed') ? key.name : undefined;
}

const isTypeWrapper = (node: t.Node): node is t.TSAsExpression =>
  t.isTSAsExpression(node) || t.isTSSatisfiesExpression(node) || t.isTSNonNullExpression(node);

export const withoutTypes = (node: t.Node): t.Node => (isTypeWrapper(node) ? withoutTypes(node.expression) : node);

export class Values {
  /** The keys that the module assigns to, of whatever object. */
  private readonly assigned = new Set<string | undefined>();

  constructor(program: t.Program) {
    t.traverseFast(program, (node) => {
      if (t.isAssignmentExpression(node) && t.isMemberExpression(node.left)) this.assigned.add(keyOf(node.left));
    });
  }

  /** Follows constants, and the members of constant objects, to the expression that gives the value. */
  resolve({ node: written, around }: Scoped, seen: readonly t.Node[] = []): Scoped {
    const node = withoutTypes(written);
    const next = seen.includes(node) ? undefined : this.step({ node, around }, [...seen, node]);
    return next ? this.resolve(next, [...seen, node]) : { node, around };
  }

  private step({ node, around }: Scoped, seen: readonly t.Node[]): Scoped | undefined {
    if (t.isIdentifier(node)) {
      const found = declarationOf(node.name, around);
      if (!found || !t.isVariableDeclaration(found.node, { kind: 'const' })) return undefined;
      const init = found.node.declarations.find(({ id }) => t.isIdentifier(id, { name: node.name }))?.init;
      return init ? { node: init, around: found.around } : undefined;
    }
    const key = t.isMemberExpression(node) && keyOf(node);
    if (!key || this.assigned.has(key)) return undefined;
    const object = this.resolve({ node: node.object, around }, seen);
    if (!t.isObjectExpression(object.node)) return undefined;
    // A later spread or computed key may replace the member.
    const member = object.node.properties.findLast((one) => (keyOf(one) ?? key) === key);
    return t.isObjectProperty(member) && keyOf(member) ? { node: member.value, around: object.around } : undefined;
  }
}
