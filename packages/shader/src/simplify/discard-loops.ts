// A discarded fragment may run on, for its neighbours' derivatives: always in WGSL, and with some WebGL2 drivers.
// A loop that counts on `discard` to end it, or to keep bad values from it, would then never stop. A loop that
// surely ends is left alone, as on Direct3D a `break` makes the textures in it read level 0.
import { Effects } from '../analyze/effects.js';
import { counterOf } from '../analyze/ranges.js';
import { steadyValues } from '../analyze/steady.js';
import { assignment, block, branch, jump, literal, use, variableOf } from '../tree/build.js';
import { numeric } from '../tree/data-types.js';
import type { Signature, Statement } from '../tree/tree.js';
import { isJump, mapStatements, visitExpressions } from '../tree/walk.js';

export function stopLoopsAfterDiscard(body: readonly Statement[], main: Signature): Statement[] {
  const effects = new Effects(body);
  if (!effects.ofCall(main).discards) return [...body];
  const isSteady = steadyValues(body, effects);
  const atRisk = new Set<Statement>();
  const entered = [new Set<Signature>(), new Set<Signature>()];
  let discarded = false;

  function enter(signature: Signature): void {
    const seen = entered[Number(discarded)];
    if (!seen.has(signature)) visit(effects.definitions.get(signature)!);
    seen.add(signature);
    discarded ||= effects.ofCall(signature).discards;
  }

  function visit(node: Statement, scope?: Statement): void {
    if (node.kind === 'loop' || node.kind === 'do') {
      discarded ||= effects.of(node).discards;
      const counter = scope?.body.at(-1) === node && counterOf(scope);
      if (discarded && !(counter && isSteady(counter.start) && isSteady(counter.bound))) atRisk.add(node.body[0]);
    }
    discarded ||= isJump(node, 'discard') || node.expressions.some((one) => effects.of(one).discards);
    for (const one of node.expressions)
      visitExpressions(one, (inner) => inner.kind === 'call' && enter(inner.signature));
    for (const inner of node.body) visit(inner, node);
  }

  enter(main);
  if (atRisk.size === 0) return [...body];
  const { at } = main;
  const flag = variableOf(at, 'discarded', numeric('bool'));
  const guard = (node: Statement): Statement => {
    const inner = node.body.map(guard);
    return atRisk.has(node)
      ? block(node.at, [branch(use(flag), [jump(at, 'break')]), ...inner])
      : { ...node, body: inner };
  };
  return mapStatements(body.map(guard), (node) =>
    isJump(node, 'discard') ? [assignment(flag, literal(at, 'bool', 1)), node] : node,
  );
}
