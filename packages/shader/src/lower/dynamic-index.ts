// Neither target can choose a sampler or a block at run time, so such an index becomes a choice among all its values.
import { evaluateInteger } from '../evaluate/evaluate.js';
import { binary, conditional, converted, literal, use, variableOf } from '../tree/build.js';
import { elementOf, numeric, type Type } from '../tree/data-types.js';
import type { Expression } from '../tree/tree.js';
import { mapOperands, type Rewrite } from '../tree/walk.js';

/** An index in an access chain that is not constant, and that picks among values for which `matters` holds. */
export function findDynamicIndex(chain: Expression, matters: (type: Type) => boolean): Expression | undefined {
  if (chain.kind === 'construct' && chain.type.kind === 'sampler')
    return chain.operands.map((half) => findDynamicIndex(half, matters)).find(Boolean);
  if (chain.kind !== 'index' && chain.kind !== 'member') return undefined;
  const dynamic =
    chain.kind === 'index' && chain.type && matters(chain.type) && evaluateInteger(chain.operands[1]) === undefined;
  return dynamic ? chain : findDynamicIndex(chain.operands[0], matters);
}

export function chooseByIndex(whole: Expression, indexing: Expression): Expression {
  const { at } = indexing;
  const [array, index] = indexing.operands;
  const int = numeric('int');
  const isPlain = index.kind === 'variable' && index.type === int;
  const chosen = isPlain ? index : use(variableOf(at, 'chosen', int));

  function choose(first: number, end: number): Expression {
    if (end - first > 1) {
      const middle = (first + end) >> 1;
      return conditional(binary('<', chosen, literal(at, 'int', middle)), choose(first, middle), choose(middle, end));
    }
    const fix: Rewrite = (node) =>
      node === indexing ? { ...node, operands: [array, literal(at, 'int', first)] } : mapOperands(node, fix);
    return fix(whole);
  }
  const choice = choose(0, elementOf(array.type)!.count);
  return isPlain ? choice : binary(',', binary('=', chosen, converted(index, int)), choice);
}
