import { elementOf, range, type NumericType, type Type } from '../tree/data-types.js';
import type { Qualifiers } from '../tree/tree.js';

/** A scalar or vector within an input or output. Each fits one location. */
export interface Vector {
  /** The lowered code that reaches it. */
  readonly access: string;
  readonly type: NumericType;
  readonly words: Qualifiers['words'];
}

export function vectorsIn(access: string, type: Type, words: Qualifiers['words']): Vector[] {
  if (type.kind === 'numeric' && type.columns === 1) return [{ access, type, words }];
  if (type.kind === 'struct') {
    return type.members.flatMap((member) =>
      vectorsIn(`${access}.${member.glsl}`, member.type, type.block ? member.qualifiers.words : words),
    );
  }
  const element = elementOf(type)!;
  return range(element.count).flatMap((index) => vectorsIn(`${access}[${index}]`, element.type, words));
}
