// WGSL has no fall-through, and each of its cases is a scope. A case that falls through gets a copy of what follows.
// Where that would be long, a switch first only picks the group of statements to start at; a second switch, there for
// `break` to leave, then runs that group and those after it.
import { leaves } from '../simplify/dead-code.js';
import {
  assignment,
  binary,
  block,
  branch,
  declaration,
  jump,
  literal,
  statement,
  use,
  variableOf,
} from '../tree/build.js';
import { numeric } from '../tree/data-types.js';
import type { Statement, Variable } from '../tree/tree.js';
import { mapStatements, visitExpressions } from '../tree/walk.js';

export interface Group {
  readonly labels: Statement[];
  readonly body: Statement[];
}

export function groupsOf(body: readonly Statement[]): Group[] {
  const groups: Group[] = [];
  body.forEach((node, index) => {
    if (index === 0 || (node.kind === 'case' && body[index - 1].kind !== 'case')) groups.push({ labels: [], body: [] });
    groups.at(-1)![node.kind === 'case' ? 'labels' : 'body'].push(node);
  });
  return groups;
}

/** Moves out of the groups what one declares and a later one names. */
function hoistShared(groups: readonly Group[]): Statement[] {
  const later = new Set<Variable>();
  const hoisted: Statement[] = [];
  for (const { body, labels } of groups.toReversed()) {
    const own = body.splice(0);
    for (const node of own.toReversed()) {
      const moves = node.kind === 'declaration' && (later.has(node.variable) || node.variable.value);
      if (moves) hoisted.unshift(node.variable.value ? node : declaration(node.variable));
      if (!moves) body.unshift(node);
      else if (!node.variable.value) body.unshift(...node.expressions.map((value) => assignment(node.variable, value)));
    }
    for (const node of [...labels, ...own])
      visitExpressions(node, (one) => one.kind === 'variable' && later.add(one.variable));
  }
  return hoisted;
}

/** Copies may double a switch, and add this many nodes to that. */
const smallCopy = 100;

function sizeOf(groups: readonly Group[]): number {
  let size = 0;
  for (const { body } of groups) for (const node of body) visitExpressions(node, () => size++);
  return size;
}

export function lowerSwitchFallThrough(body: readonly Statement[]): Statement[] {
  return mapStatements(body, (node) => {
    if (node.kind !== 'switch') return node;
    const { at } = node;
    const groups = groupsOf(node.body);
    const hoisted = hoistShared(groups);
    const whole = groups.reduceRight<Group[]>((later, { labels, body: own }) => {
      return [{ labels, body: leaves(own.at(-1)) ? own : [...own, ...(later[0]?.body ?? [])] }, ...later];
    }, []);
    if (sizeOf(whole) <= 2 * sizeOf(groups) + smallCopy)
      return [...hoisted, { ...node, body: whole.flatMap((group) => [...group.labels, ...group.body]) }];

    const start = variableOf(at, 'start', numeric('int'));
    const picks = groups.flatMap(({ labels }, index) => [
      ...labels,
      assignment(start, literal(at, 'int', index)),
      jump(at, 'break'),
    ]);
    const runs = groups.map((group, index) => branch(binary('<=', use(start), literal(at, 'int', index)), group.body));
    return block(at, [
      ...hoisted,
      declaration(start, literal(at, 'int', groups.length)),
      { ...node, body: picks },
      statement('switch', at, [literal(at, 'int', 0)], [statement('case', at, []), ...runs]),
    ]);
  });
}
