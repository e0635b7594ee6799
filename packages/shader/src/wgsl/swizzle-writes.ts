// WGSL assigns to a whole vector or to one component, but not to several.
import { Effects, isShared } from '../analyze/effects.js';
import { assign, binary, construct, declaration, swizzle, use, variableOf } from '../tree/build.js';
import { range, type NumericType } from '../tree/data-types.js';
import { swizzleIndices } from '../tree/infer.js';
import type { Expression, Statement } from '../tree/tree.js';
import { isAssignment, mapStatements, rootVariable } from '../tree/walk.js';

/** By now each assignment is a statement, and evaluating its target changes nothing. */
export function lowerSwizzleWrites(body: readonly Statement[]): Statement[] {
  const effects = new Effects(body);
  return mapStatements(body, (item) => {
    const [node] = item.kind === 'expression' ? item.expressions : [];
    const [target, given] = node?.kind === 'binary' && isAssignment(node) ? node.operands : [];
    if (node?.kind !== 'binary' || target?.kind !== 'swizzle' || target.letters.length === 1) return item;
    const [vector] = target.operands;
    const { rows } = vector.type as NumericType;
    const value = node.operator === '=' ? given : binary(node.operator.slice(0, -1), target, given);
    const indices = swizzleIndices(target.letters, 4)!;
    const part = (from: number, to: number): Expression[] =>
      from < to ? [swizzle(vector, 'xyzw'.slice(from, to))] : [];

    // Another invocation may be writing the other components.
    const isRun = indices.every((index, place) => index === indices[0] + place);
    if (isRun && !isShared(rootVariable(vector)!) && !effects.conflict(vector, value)) {
      const parts = [...part(0, indices[0]), value, ...part(indices.at(-1)! + 1, rows)];
      return assign(vector, parts.length === 1 ? value : construct(vector.type!, ...parts));
    }
    const kept = variableOf(node.at, 'parts', target.type!);
    const writes = range(indices.length).map((place) =>
      assign(swizzle(vector, target.letters[place]), swizzle(use(kept), 'xyzw'[place])),
    );
    return [declaration(kept, value), ...writes];
  });
}
