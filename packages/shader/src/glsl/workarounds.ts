// Valid GLSL that ANGLE, the compiler behind WebGL2 in every browser, refuses or gets wrong.
import { Effects } from '../analyze/effects.js';
import { evaluate } from '../evaluate/evaluate.js';
import type { Rules } from '../simplify/lift.js';
import { block, branch, constant, jump, use, variableOf } from '../tree/build.js';
import { numeric, sameType, type Type } from '../tree/data-types.js';
import type { Expression, Statement } from '../tree/tree.js';
import { escapesOf, isAccess, isJump, mapOperands, rewriteAll, writtenOperands } from '../tree/walk.js';

const holdsArray = (type: Type | undefined): boolean =>
  type?.kind === 'array' || (type?.kind === 'struct' && type.members.some((member) => holdsArray(member.type)));
const isAwkward = (type: Type | undefined): boolean => type?.kind === 'void' || holdsArray(type);

// WebGL2 allows neither `?:` nor the comma on arrays or on nothing. ANGLE refuses `?:` on structs too, and crashes on a
// swizzle of a comma that ends in one.
export const rules: Rules = {
  plainStatements: false,
  lifts: (node) =>
    node.kind === 'conditional'
      ? node.type?.kind !== 'numeric'
      : node.kind === 'binary' &&
        node.operator === ',' &&
        node.operands.some(({ kind, type }) => isAwkward(type) || kind === 'swizzle'),
  passes: ({ signature, operands }, index) => sameType(signature.parameters[index].type, operands[index].type!),
};

export function avoidInStatement(node: Statement): Statement {
  const { kind, at, expressions, body } = node;
  // It wants a statement after the last label, and counts none that it can drop.
  if (kind === 'switch' && body.length > 0 && body.at(-1)!.kind !== 'jump')
    return { ...node, body: [...body, jump(at, 'break')] };
  // It refuses a loop that it sees no end to, even one that never runs.
  const isEndless =
    (kind === 'loop' || kind === 'do') &&
    expressions[0].operands.length === 0 &&
    escapesOf(body[0]).every((one) => isJump(one, 'continue'));
  if (!isEndless || evaluate(expressions[0])?.[0] === 0) return node;
  const exit = branch(use(variableOf(at, 'never', numeric('bool'))), [jump(at, 'break')]);
  return { ...node, body: [block(at, [exit, ...body[0].body])] };
}

export function avoidInExpression(node: Expression, isIndexed = false): Expression {
  // ANGLE gives wrong values for a whole array that is taken from a constant.
  const value = !isIndexed && isAccess(node) && holdsArray(node.type) && evaluate(node);
  if (value) return constant(node.at, node.type!, value);
  const own = mapOperands(node, (operand) =>
    avoidInExpression(operand, isAccess(node) && operand === node.operands[0]),
  );
  // `round` may take a half either way, and WGSL's takes it to the even side.
  return own.kind === 'builtin' && own.name === 'round' ? { ...own, name: 'roundEven' } : own;
}

/** ANGLE may read a variable that is an argument only after the later arguments, which is wrong where they change it. */
export function readArgumentsInOrder(body: readonly Statement[]): Statement[] {
  const effects = new Effects(body);
  return rewriteAll(body, (node) => {
    const { kind, operands } = node;
    if (kind !== 'call' && kind !== 'builtin' && kind !== 'construct') return node;
    const changing = operands.findLastIndex((one) => !effects.isPure(one));
    if (changing < 1) return node;
    const read = (one: Expression, index: number): Expression => {
      const changers = operands.slice(index + 1, changing + 1);
      if (writtenOperands(node).includes(one) || !changers.some((later) => effects.conflict(one, later))) return one;
      if (one.kind !== 'variable' && !isAccess(one)) return one;
      const variable = variableOf(one.at, 'argument', one.type!);
      return { kind: 'let', at: one.at, type: one.type, variable, operands: [one, use(variable)] };
    };
    return { ...node, operands: operands.map(read) };
  });
}
