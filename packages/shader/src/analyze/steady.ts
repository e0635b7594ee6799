// Which values depend on nothing but uniforms and constants, through variables, parameters and loop counters.
import { directionOf, type Expression, type Statement, type Variable } from '../tree/tree.js';
import { someExpression, visitExpressions, visitStatements, writtenVariables } from '../tree/walk.js';
import type { Effects } from './effects.js';
import { counterOf } from './ranges.js';

/** Of variables that are made from each other. A longer one is taken to vary, rather than overflow the stack. */
const longestChain = 16;

/** Gives a test of whether an expression of `body` is the same for every fragment of a draw. */
export function steadyValues(body: readonly Statement[], { definitions }: Effects): (node: Expression) => boolean {
  const written = writtenVariables(body);
  const sources = new Map<Variable, Expression[]>();
  for (const item of body) {
    visitStatements(item, (node) => {
      const counter = counterOf(node);
      if (counter) sources.set(counter.variable, [counter.start, counter.bound]);
      if (node.kind === 'declaration' && node.expressions[0] && !written.has(node.variable))
        sources.set(node.variable, [node.expressions[0]]);
    });
    visitExpressions(item, (node) => {
      if (node.kind !== 'call') return;
      definitions.get(node.signature)!.parameters.forEach((parameter, index) => {
        if (written.has(parameter) || directionOf(parameter.qualifiers) !== 'in') return;
        if (!sources.get(parameter)?.push(node.operands[index])) sources.set(parameter, [node.operands[index]]);
      });
    });
  }

  const known = new Map<Variable, boolean>();
  function holdsSteady(variable: Variable, depth: number): boolean {
    if (variable.storage === 'uniform' || variable.value) return true;
    if (!known.has(variable)) {
      // A loop's bound may name its counter.
      known.set(variable, false);
      known.set(variable, depth < longestChain && !!sources.get(variable)?.every((one) => isSteady(one, depth + 1)));
    }
    return known.get(variable)!;
  }
  const isSteady = (node: Expression, depth: number): boolean =>
    !someExpression(
      node,
      (one) => one.kind === 'call' || (one.kind === 'variable' && !holdsSteady(one.variable, depth)),
    );
  return (node) => isSteady(node, 0);
}
