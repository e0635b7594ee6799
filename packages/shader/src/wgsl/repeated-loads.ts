// Chromium loads a whole vector for each read of a uniform, and shares none whose index is not constant. A vector that
// a block of statements reads several times is loaded once, under a name.
import { isShared } from '../analyze/effects.js';
import { counterOf } from '../analyze/ranges.js';
import { declaration, use, variableOf } from '../tree/build.js';
import type { Expression, Statement, Variable } from '../tree/tree.js';
import {
  indicesOf,
  isAccess,
  isSame,
  mapExpressions,
  mapOperands,
  rootVariable,
  someExpression,
  visitExpressions,
  visitStatements,
  writtenVariables,
  type Rewrite,
} from '../tree/walk.js';

function nameOf(node: Expression): string {
  return node.kind === 'member' ? node.member.name : nameOf(node.operands[0]);
}

export function shareUniformLoads(body: readonly Statement[]): Statement[] {
  const changing = writtenVariables(body);

  function isLoad(node: Expression, unseen: ReadonlySet<Variable>): boolean {
    const isVector =
      node.type?.kind === 'numeric' && node.type.columns === 1 && node.operands[0]?.type?.kind !== 'numeric';
    if (!isVector || !isAccess(node) || rootVariable(node)?.storage !== 'uniform') return false;
    const indices = indicesOf(node);
    const varies = (one: Expression): boolean =>
      one.kind === 'call' ||
      one.kind === 'let' ||
      (one.kind === 'variable' && (changing.has(one.variable) || isShared(one.variable) || unseen.has(one.variable)));
    return indices.some(({ kind }) => kind !== 'literal') && !indices.some((index) => someExpression(index, varies));
  }

  function share(given: readonly Statement[]): Statement[] {
    let rest = [...given];
    const out: Statement[] = [];
    while (rest.length > 0) {
      const unseen = new Set<Variable>();
      visitStatements(rest[0], (node) => node.kind === 'declaration' && unseen.add(node.variable));
      const loads: Expression[] = [];
      visitExpressions(
        rest[0],
        (node) => isLoad(node, unseen) && !loads.some((one) => isSame(one, node)) && loads.push(node),
      );
      for (const load of loads) {
        let count = 0;
        for (const node of rest) visitExpressions(node, (one) => (count += Number(isSame(one, load))));
        if (count < 2) continue;
        const variable = variableOf(load.at, nameOf(load), load.type!);
        const rewrite: Rewrite = (node) => (isSame(node, load) ? use(variable) : mapOperands(node, rewrite));
        out.push(declaration(variable, load));
        rest = rest.map((node) => mapExpressions(node, rewrite));
      }
      out.push(visit(rest.shift()!));
    }
    return out;
  }

  function visit(node: Statement): Statement {
    if (node.body.length === 0) return node;
    const counter = counterOf(node);
    if (!counter) return { ...node, body: node.kind === 'block' ? share(node.body) : node.body.map(visit) };
    // Within one turn of its loop, a counter does not change.
    changing.delete(counter.variable);
    const inner = node.body.map(visit);
    changing.add(counter.variable);
    return { ...node, body: inner };
  }

  return body.map(visit);
}
