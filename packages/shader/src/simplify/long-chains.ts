// Browsers count each `else if` as a level of nesting, and allow only so many. A long chain is cut into runs, each of
// which sets a flag when none of its branches is taken.
import { assignment, block, branch, declaration, literal, use, variableOf } from '../tree/build.js';
import { numeric } from '../tree/data-types.js';
import type { Statement } from '../tree/tree.js';
import { leaves } from './dead-code.js';

const longestRun = 16;

/** The `if` that ends this one's `else`. Any statements before it work out its condition. */
function nextInChain({ body: [, otherwise] }: Statement): Statement | undefined {
  const last = otherwise?.body.at(-1);
  return last?.kind === 'if' ? last : undefined;
}

export function splitLongChains(node: Statement): Statement {
  const links = [node];
  for (let next; node.kind === 'if' && (next = nextInChain(links.at(-1)!));) links.push(next);
  if (links.length <= longestRun)
    return node.body.length === 0 ? node : { ...node, body: node.body.map(splitLongChains) };

  const { at } = node;
  const untaken = variableOf(at, 'untaken', numeric('bool'));
  const set = (value: number): Statement => assignment(untaken, literal(at, 'bool', value));
  // What one run declares, the later ones can see.
  const hoisted: Statement[] = [];
  const before = links.map((_, index) =>
    (links[index - 1]?.body[1].body.slice(0, -1) ?? []).flatMap((inner): Statement | Statement[] => {
      if (inner.kind !== 'declaration') return splitLongChains(inner);
      hoisted.push(inner.variable.value ? inner : declaration(inner.variable));
      return inner.variable.value ? [] : inner.expressions.map((value) => assignment(inner.variable, value));
    }),
  );
  // Where every branch jumps away, reaching a run says as much, and a function is still seen to end in a `return`.
  const flagged = !links.every((link) => leaves(link.body[0], false));
  const runs: Statement[] = [];
  for (let start = 0; start < links.length; start += longestRun) {
    const isLast = start + longestRun >= links.length;
    const run = links
      .slice(start, start + longestRun)
      .reduceRight<readonly Statement[]>(
        (otherwise, link, index) => [
          ...before[start + index],
          branch(link.expressions[0], link.body[0].body.map(splitLongChains), otherwise),
        ],
        isLast ? (links.at(-1)!.body[1]?.body.map(splitLongChains) ?? []) : flagged ? [set(1)] : [],
      );
    runs.push(...(start === 0 || !flagged ? run : [branch(use(untaken), [set(0), ...run])]));
  }
  return block(at, [...(flagged ? [declaration(untaken, literal(at, 'bool', 0))] : []), ...hoisted, ...runs]);
}
