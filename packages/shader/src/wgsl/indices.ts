// WebGL2 clamps an index into its array. WGSL only keeps it from other memory: −1 may well read the last element.
import { Ranges } from '../analyze/ranges.js';
import { builtin, literal } from '../tree/build.js';
import { elementOf, numeric } from '../tree/data-types.js';
import type { Statement } from '../tree/tree.js';
import { rewriteAll } from '../tree/walk.js';

export function clampIndices(body: readonly Statement[]): Statement[] {
  const ranges = new Ranges(body);
  return rewriteAll(body, (node) => {
    const [base, index] = node.operands;
    const last = node.kind === 'index' ? elementOf(base.type)!.count - 1 : -1;
    if (last < 0 || ranges.isWithin(index, 0, last)) return node;
    const { at, type } = index;
    const clamped =
      type === numeric('uint')
        ? builtin(at, 'min', type, [index, literal(at, 'uint', last)])
        : builtin(at, 'clamp', type, [index, literal(at, 'int', 0), literal(at, 'int', last)]);
    return { ...node, operands: [base, last === 0 && index.kind === 'variable' ? literal(at, 'int', 0) : clamped] };
  });
}
