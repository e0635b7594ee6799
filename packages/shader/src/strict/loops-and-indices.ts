// Appendix A of GLSL ES 1.00: the only loops and indices that a driver has to take, and that WebGL 1 does take.
import type { Token } from '../tokens/lexer.js';
import { holdsSamplers } from '../tree/data-types.js';
import type { Expression, Statement, Variable } from '../tree/tree.js';
import { rootOf, visitExpressions } from '../tree/walk.js';
import type { Availability, StatedVersion } from './stated-version.js';
import { changedBy, everyStatement, isConstant } from './tree-queries.js';

const anyLoop: Availability = {
  es: 300,
  instead: "write 'for (int i = 0; i < N; i++)' with a constant N, and 'break'",
};
const anyIndex: Availability = { es: 300, instead: "index by constants and a 'for' loop's counter" };

export function checkLoopsAndIndices(
  tokens: readonly Token[],
  body: readonly Statement[],
  stated: StatedVersion,
): void {
  const whiles = new Set<unknown>(tokens.filter(({ text }) => text === 'while'));
  const counters = new Set<Variable>();
  for (const { at, body: inner } of everyStatement(body)) {
    // A loop stands last in a block of its own, after its start.
    const loop = inner.at(-1);
    if (loop?.kind !== 'loop' || whiles.has(loop.at)) continue;
    const counter = inner.length === 2 ? counterOf(inner[0], loop) : undefined;
    if (!counter) stated.require("a 'for' that does not count between constants", anyLoop, at);
    else {
      counters.add(counter);
      visitExpressions(loop.body[0], (expression) => {
        if (writtenBy(expression).some((target) => refersTo(target, counter)))
          stated.require("changing a loop's counter in its body", anyLoop, expression.at);
      });
    }
  }
  for (const token of tokens) if (whiles.has(token)) stated.require("'while'", anyLoop, token);

  for (const item of body) {
    visitExpressions(item, ({ kind, operands: [array, index] }) => {
      if (kind !== 'index' || isConstant(index, counters)) return;
      const root = rootOf(array);
      const isFree = stated.stage === 'vertex' && root.kind === 'variable' && root.variable.storage === 'uniform';
      if (!isFree || (array.type && holdsSamplers(array.type))) stated.require('a variable index', anyIndex, index.at);
    });
  }
}

const refersTo = (expression: Expression | undefined, variable: Variable): boolean =>
  expression?.kind === 'variable' && expression.variable === variable;

function counterOf(start: Statement, { expressions: [condition, step] }: Statement): Variable | undefined {
  if (start.kind !== 'declaration' || start.expressions.length === 0 || !isConstant(start.expressions[0])) return;
  const { variable } = start;
  const fits = (expression: Expression | undefined, operators: RegExp): boolean =>
    !!expression &&
    'operator' in expression &&
    operators.test(expression.operator) &&
    refersTo(expression.operands[0], variable) &&
    expression.operands.slice(1).every((operand) => isConstant(operand));
  return fits(condition, /^([<>]=?|[=!]=)$/) && fits(step, /^(\+\+|--|[-+]=)$/) ? variable : undefined;
}

function writtenBy(expression: Expression): (Expression | undefined)[] {
  if (expression.kind !== 'call') return [changedBy(expression)];
  return expression.operands.filter((_, index) => {
    const { words } = expression.signature.parameters[index].qualifiers;
    return words.has('out') || words.has('inout');
  });
}
