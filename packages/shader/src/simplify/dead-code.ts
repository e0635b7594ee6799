// Drops the statements that cannot run and the braces that do nothing, and ends each function that has a result with
// a `return`.
import { evaluate } from '../evaluate/evaluate.js';
import { block, constant, declaration, jump, use, variableOf } from '../tree/build.js';
import { scalarCount, type Type } from '../tree/data-types.js';
import type { Span } from '../source/source-text.js';
import type { Statement } from '../tree/tree.js';
import { escapesOf, isJump, isLoopScope } from '../tree/walk.js';

/** Whether it never goes on to the next statement. In WGSL, a discarded fragment does. */
export function leaves(node: Statement | undefined, byDiscard = true): boolean {
  if (node?.kind === 'block') return leaves(node.body.at(-1), byDiscard);
  if (node?.kind === 'if') return leaves(node.body[0], byDiscard) && leaves(node.body[1], byDiscard);
  if (node?.kind === 'switch') {
    const { body } = node;
    const goesOn = (one: Statement): boolean =>
      escapesOf(one).some((exit) => isJump(exit, 'break')) || (leaves(one) && !leaves(one, byDiscard));
    const hasDefault = body.some(({ kind, expressions }) => kind === 'case' && expressions.length === 0);
    return hasDefault && leaves(body.at(-1), byDiscard) && !body.some(goesOn);
  }
  return node?.kind === 'jump' && (byDiscard || !isJump(node, 'discard'));
}

function tidyList(list: readonly Statement[], inSwitch: boolean): Statement[] {
  const result: Statement[] = [];
  let reached = !inSwitch;
  list.forEach((given, index) => {
    reached ||= given.kind === 'case';
    // A later label still sees what is declared here.
    if (!reached && inSwitch && given.kind === 'declaration')
      result.push(given.variable.value ? given : declaration(given.variable));
    if (!reached) return;
    const node = tidy(given);
    const isFor = given.body.at(-1)?.at === given.at && isLoopScope(node);
    const needsScope = node.body.some(({ kind }) => kind === 'declaration') && (inSwitch || index < list.length - 1);
    if (node.kind === 'block' && !isFor && !needsScope) result.push(...node.body);
    else result.push(node);
    reached = !leaves(node);
  });
  return result;
}

function tidy(node: Statement): Statement {
  const { kind, at, expressions, body } = node;
  if (kind === 'block' || kind === 'switch') return { ...node, body: tidyList(body, kind === 'switch') };
  const test = (kind === 'if' || kind === 'loop') && evaluate(expressions[0]);
  if (test && kind === 'if') return tidy(body[test[0] ? 0 : 1] ?? block(at, []));
  if (test && !test[0]) return block(at, []);
  const parts = body.map(tidy);
  return body.length === 0 ? node : { ...node, body: parts[1]?.body.length === 0 ? [parts[0]] : parts };
}

export function returnZero(at: Span, type: Type): Statement[] {
  if (type.kind === 'void') return [jump(at, 'return')];
  if (type.kind === 'numeric') return [jump(at, 'return', constant(at, type, new Array(scalarCount(type)).fill(0)))];
  const none = variableOf(at, 'none', type);
  return [declaration(none), jump(at, 'return', use(none))];
}

export function dropDeadCode(body: readonly Statement[]): Statement[] {
  return body.map(tidy).map((item) => {
    if (item.kind !== 'function' || item.signature.returns.kind === 'void' || leaves(item.body[0], false)) return item;
    return { ...item, body: [block(item.at, [...item.body[0].body, ...returnZero(item.at, item.signature.returns)])] };
  });
}
