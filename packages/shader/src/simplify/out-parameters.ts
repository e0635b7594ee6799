// An `out` parameter starts at zero on both backends. WebGL2 promises that too, but browsers miss some.
import { assignment, constant, prepend } from '../tree/build.js';
import { scalarCount } from '../tree/data-types.js';
import { directionOf, type Expression, type Statement, type Variable } from '../tree/tree.js';
import { isDefinition, someExpression, someStatement } from '../tree/walk.js';

/** Whether the first statement that could touch the variable, or leave, gives all of it a value. */
function startsByAssigning(body: readonly Statement[], variable: Variable): boolean {
  const names = (node: Statement['expressions'][number]): boolean =>
    someExpression(node, (one) => one.kind === 'variable' && one.variable === variable);
  const first = body.find((node) =>
    someStatement(node, (inner) => inner.kind === 'jump' || inner.expressions.some(names)),
  );
  const [node] = first?.kind === 'expression' ? first.expressions : [];
  const [target, value] = node?.kind === 'binary' && node.operator === '=' ? node.operands : [];
  return target?.kind === 'variable' && target.variable === variable && !names(value);
}

const spelledZero = ({ at, type }: Variable): Expression =>
  constant(at, type, Array<number>(scalarCount(type)).fill(0));

export function zeroOutParameters(body: readonly Statement[], zeroOf = spelledZero): Statement[] {
  return body.map((item) => {
    if (!isDefinition(item)) return item;
    const unset = item.parameters.filter(
      (one) => directionOf(one.qualifiers) === 'out' && !startsByAssigning(item.body[0].body, one),
    );
    return unset.length > 0
      ? prepend(
          item,
          unset.map((one) => assignment(one, zeroOf(one))),
        )
      : item;
  });
}
