import { scalarCount, type Member, type StructType, type Type } from '../tree/data-types.js';
import { roundUp } from './std140.js';

// Sizes and offsets are in 32-bit words. WGSL lays out storage the same way.

export function alignmentOf(type: Type): number {
  if (type.kind === 'numeric') return type.rows === 3 ? 4 : type.rows;
  if (type.kind === 'array') return alignmentOf(type.element);
  return type.kind === 'struct' ? Math.max(...type.members.map((member) => alignmentOf(member.type))) : 1;
}

export function wordsIn(type: Type): number {
  if (type.kind === 'numeric') return type.columns === 1 ? scalarCount(type) : type.columns * alignmentOf(type);
  if (type.kind === 'array') return type.length * strideOf(type.element);
  return type.kind === 'struct' ? roundUp(endOfMembers(type), alignmentOf(type)) : 0;
}

/** From one element of an array, or one column of a matrix, to the next. */
export const strideOf = (element: Type): number => roundUp(wordsIn(element), alignmentOf(element));

export function offsetOf({ members }: StructType, wanted: Member): number {
  let offset = 0;
  for (const member of members) {
    offset = roundUp(offset, alignmentOf(member.type));
    if (member === wanted) break;
    offset += wordsIn(member.type);
  }
  return offset;
}

export function endOfMembers(struct: StructType): number {
  const last = struct.members.at(-1)!;
  return offsetOf(struct, last) + wordsIn(last.type);
}
