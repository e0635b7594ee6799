import { element, field } from '../tree/build.js';
import { elementOf, range, type NumericType } from '../tree/data-types.js';
import type { Expression, Qualifiers } from '../tree/tree.js';

/** A scalar or vector within an input or output. Each fits one location. */
export interface Vector {
  readonly access: Expression;
  readonly type: NumericType;
  readonly words: Qualifiers['words'];
}

export function vectorsIn(access: Expression, words: Qualifiers['words']): Vector[] {
  const type = access.type!;
  if (type.kind === 'numeric' && type.columns === 1) return [{ access, type, words }];
  if (type.kind === 'struct') {
    return type.members.flatMap((member) =>
      vectorsIn(field(access, member), type.block ? member.qualifiers.words : words),
    );
  }
  return range(elementOf(type)!.count).flatMap((index) => vectorsIn(element(access, index), words));
}
