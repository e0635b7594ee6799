// Browsers limit how deep an expression may be, so a part that lies too deep is evaluated first, under a name.
import { evaluate } from '../evaluate/evaluate.js';
import { named } from '../tree/build.js';
import type { Expression, Statement } from '../tree/tree.js';
import { isAccess, mapExpressions, mapOperands } from '../tree/walk.js';

const deepest = 32;

function limit(node: Expression, depth: number): Expression {
  if (node.kind === 'slot') return node;
  const cut = depth >= deepest && node.operands.length > 0 && !isAccess(node) && node.type?.kind !== 'void';
  if (cut && evaluate(node)) return node;
  const inner = mapOperands(node, (operand) => limit(operand, cut ? 0 : depth + 1));
  return cut ? named('part', inner, (part) => part) : inner;
}

export const splitDeepExpressions = (body: readonly Statement[]): Statement[] =>
  body.map((item) => (item.kind === 'function' ? mapExpressions(item, (node) => limit(node, 0)) : item));
