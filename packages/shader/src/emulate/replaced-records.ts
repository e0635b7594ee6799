// A record that is always written whole and never read need not be loaded first. That spares WebGL2 a fetch for each
// of its words, and a copy of the whole buffer into a texture before each dispatch.
import { strideOf } from '../link/std430.js';
import { structOf } from '../link/storage.js';
import { scalarCount } from '../tree/data-types.js';
import type { Shader, Statement, Variable } from '../tree/tree.js';
import { rootOf, visitExpressions } from '../tree/walk.js';
import type { Records } from './own-records.js';

const mayReturn = (item: Statement): boolean =>
  (item.kind === 'jump' && item.keyword === 'return') || item.body.some(mayReturn);

const unwrap = (item: Statement): Statement[] => (item.kind === 'block' ? item.body.flatMap(unwrap) : [item]);

/** The blocks that are named only once, in an assignment of the whole record that `main` always reaches. */
export function replacedBlocks(shader: Shader, { byBlock, writes }: Records): Set<Variable> {
  const mentions: Variable[] = [];
  for (const item of shader.body) {
    visitExpressions(item, (node) => {
      if (node.kind === 'variable' && byBlock.has(node.variable)) mentions.push(node.variable);
    });
  }
  const main = shader.body.find((item) => item.kind === 'function' && item.signature === shader.main && item.body[0]);
  const replaced = new Set<Variable>();
  for (const item of main?.body.flatMap(unwrap) ?? []) {
    if (mayReturn(item)) break;
    const [node] = item.kind === 'expression' ? item.expressions : [];
    if (!node || !('operator' in node) || node.operator !== '=' || !writes.has(node.operands[0])) continue;
    const root = rootOf(node.operands[0]);
    if (root.kind !== 'variable' || mentions.indexOf(root.variable) !== mentions.lastIndexOf(root.variable)) continue;
    const { element, elements } = byBlock.get(root.variable)!;
    // Padding keeps its old bytes, and so does a record whose write breaks a pragma's promise.
    const promised = shader.recordSizes.has(structOf(root.variable).name);
    if (elements === 1 && !promised && scalarCount(element) === strideOf(element)) replaced.add(root.variable);
  }
  return replaced;
}
