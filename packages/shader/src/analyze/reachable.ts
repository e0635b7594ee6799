// This folder works out facts about a lowered stage, and changes nothing but to mark what it finds.
import { declaration } from '../tree/build.js';
import { baseType, holdsNumbers, type StructType, type Type } from '../tree/data-types.js';
import type { Expression, Signature, Statement, StatementOf, Variable } from '../tree/tree.js';
import { isDefinition, visitExpressions, visitStatements } from '../tree/walk.js';

/** A stage in an order that every target takes: each thing comes after all that it names. */
export interface Module {
  readonly structs: readonly StructType[];
  readonly globals: readonly StatementOf<'declaration'>[];
  readonly functions: readonly StatementOf<'function'>[];
}

export const definitionsIn = (body: readonly Statement[]): Map<Signature, StatementOf<'function'>> =>
  new Map(body.filter(isDefinition).map((item) => [item.signature, item]));

/** What the roots reach. A variable that nothing declares is a global that a pass made. */
export function reachable(body: readonly Statement[], roots: readonly (Signature | Variable)[]): Module {
  const definitions = definitionsIn(body);
  const declarations = new Map<Variable, StatementOf<'declaration'>>();
  for (const item of body) if (item.kind === 'declaration') declarations.set(item.variable, item);
  const structs = new Set<StructType>();
  const seen = new Set<Signature | Variable>();
  const made: StatementOf<'declaration'>[] = [];
  const functions: StatementOf<'function'>[] = [];

  function addType(type: Type | undefined): void {
    const base = type && baseType(type);
    if (base?.kind !== 'struct' || structs.has(base) || !holdsNumbers(base)) return;
    for (const member of base.members) addType(member.type);
    structs.add(base);
  }

  function addLocal(variable: Variable): void {
    seen.add(variable);
    addType(variable.type);
  }

  function visit(node: Expression): void {
    if (node.kind === 'variable') addGlobal(node.variable);
    else if (node.kind === 'call') addFunction(node.signature);
    else if (node.kind === 'let') addLocal(node.variable);
    else if (node.kind === 'construct') addType(node.type);
  }

  function addGlobal(variable: Variable): void {
    if (seen.has(variable)) return;
    addLocal(variable);
    const item = declarations.get(variable);
    if (item) visitExpressions(item, visit);
    else made.push(declaration(variable));
  }

  function addFunction(signature: Signature): void {
    if (seen.has(signature)) return;
    seen.add(signature);
    addType(signature.returns);
    const item = definitions.get(signature);
    (item ?? signature).parameters.forEach(addLocal);
    if (item) {
      visitStatements(item, (inner) => inner.kind === 'declaration' && addLocal(inner.variable));
      visitExpressions(item, visit);
    }
    const { at, parameters } = signature;
    functions.push(item ?? { kind: 'function', at, signature, parameters, expressions: [], body: [] });
  }

  for (const root of roots) {
    if ('returns' in root) addFunction(root);
    else addGlobal(root);
  }
  const declared = [...declarations.values()].filter(({ variable }) => seen.has(variable));
  made.sort((a, b) => (a.variable.binding ?? Infinity) - (b.variable.binding ?? Infinity) || 0);
  return { structs: [...structs], globals: [...made, ...declared], functions };
}

/** The body without what the roots do not reach. */
export function prune(body: readonly Statement[], roots: readonly Signature[]): Statement[] {
  const { globals, functions } = reachable(body, roots);
  return [...globals, ...functions];
}
