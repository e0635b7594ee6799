// naga nests each `else if` inside the one before, and WGSL allows only about 60 levels. A long chain is cut into
// runs, and each run sets a flag when none of its branches is taken.
import { block, code, codeStatement, statement } from '../tree/build.js';
import type { Statement } from '../tree/tree.js';

const longestRun = 24;

/** The `if` that is all of this one's `else`. */
function nextInChain({ kind, body: [, otherwise] }: Statement): Statement | undefined {
  return kind === 'if' && otherwise?.body.length === 1 && otherwise.body[0].kind === 'if'
    ? otherwise.body[0]
    : undefined;
}

export function splitLongChain(first: Statement): Statement {
  const run = [first];
  for (let next; run.length <= longestRun && (next = nextInChain(run.at(-1)!));) run.push(next);
  if (run.length <= longestRun) return first;
  const { at } = first;
  const rest = run.pop()!;
  const head = run.reduceRight<Statement>(
    (otherwise, link) => ({ ...link, body: [link.body[0], block(at, [otherwise])] }),
    codeStatement(at, 'bp_untaken = true;'),
  );
  const tail = statement('if', at, [code(at)`bp_untaken`], [block(at, [rest])]);
  return block(at, [codeStatement(at, 'bool bp_untaken = false;'), head, tail]);
}
