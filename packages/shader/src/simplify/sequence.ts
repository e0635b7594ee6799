// Makes room in each statement for what its expressions must lift out.
import { Effects } from '../analyze/effects.js';
import {
  assignment,
  block,
  branch,
  declaration,
  jump,
  literal,
  not,
  statement,
  use,
  variableOf,
} from '../tree/build.js';
import { numeric } from '../tree/data-types.js';
import type { Statement } from '../tree/tree.js';
import { mapStatements } from '../tree/walk.js';
import { splitDeepExpressions } from './deep-expressions.js';
import { Lifter, type Rules } from './lift.js';
import { splitLongChains } from './long-chains.js';

/** With `plainStatements`, a loop's step becomes a second block, and a `do` becomes a loop that ends with its test. */
export function sequence(given: readonly Statement[], rulesFor: (effects: Effects) => Rules): Statement[] {
  const body = splitDeepExpressions(given);
  const effects = new Effects(body);
  const rules = rulesFor(effects);
  const lifter = new Lifter(effects, rules);

  function loop(node: Statement): Statement | Statement[] {
    const { at, expressions } = node;
    if (!rules.plainStatements && !expressions.some((one) => lifter.needs(one))) return node;
    const [always, own] = [literal(at, 'bool', 1), node.body[0].body];
    const test: Statement[] = [];
    let condition = lifter.value(expressions[0], test);
    if (test.length > 0 || node.kind === 'do') {
      test.push(branch(not(condition), [jump(at, 'break')]));
      condition = always;
    }
    const step = node.kind === 'do' ? test.splice(0) : expressions.slice(1).flatMap((one) => lifter.effectOf(one));
    if (rules.plainStatements)
      return statement('loop', at, [condition], [block(at, [...test, ...own]), block(at, step)]);
    if (condition !== always) test.push(branch(not(condition), [jump(at, 'break')]));
    // `continue` must reach the step, so that starts each turn but the first.
    const again = variableOf(at, 'again', numeric('bool'));
    const turn = [branch(use(again), step), assignment(again, always), ...test, ...own];
    return [declaration(again, literal(at, 'bool', 0)), statement('loop', at, [always], [block(at, turn)])];
  }

  function visit(node: Statement): Statement | Statement[] {
    const [first] = node.expressions;
    if (!first) return node;
    if (node.kind === 'loop' || node.kind === 'do') return loop(node);
    if (node.kind === 'expression') return lifter.effectOf(first);
    if (!lifter.needs(first)) return node;
    if (node.kind === 'declaration' && first.kind === 'conditional')
      return [declaration(node.variable), ...lifter.effectOf(assignment(node.variable, first).expressions[0])];
    const out: Statement[] = [];
    if (first.type?.kind === 'void') return [...lifter.effectOf(first), { ...node, expressions: [] }];
    const value = lifter.value(first, out);
    return [...out, { ...node, expressions: [value] }];
  }
  return mapStatements(body, visit).map(splitLongChains);
}
