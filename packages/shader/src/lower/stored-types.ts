// WGSL lays out some types unlike std140, and GLSL ES cannot state an offset. A block therefore holds stand-ins that
// both lay out alike, with its gaps spelled out, and each read converts back.
import { limits } from '../limits.js';
import { alignmentOf, fieldsOf, sizeOf, type Field } from '../link/std140.js';
import type { Span } from '../source/source-text.js';
import { field, memberOf } from '../tree/build.js';
import {
  arrayOf,
  baseType,
  numeric,
  structDepth,
  type Member,
  type NumericType,
  type StructType,
  type Type,
} from '../tree/data-types.js';
import type { Expression } from '../tree/tree.js';

function storedNumeric(type: NumericType, rowMajor: boolean, inArray: boolean): NumericType {
  if (type.columns === 1)
    return numeric(type.scalar === 'bool' ? 'uint' : type.scalar, inArray && type.rows < 3 ? 4 : type.rows);
  const [count, length] = rowMajor ? [type.rows, type.columns] : [type.columns, type.rows];
  return numeric('float', length === 2 ? 4 : length, count);
}

/** WebGL2 counts the block as one of the structs that may lie within each other. A deeper field is stored as words. */
export const isStoredAsWords = (type: Type): boolean => structDepth(type) >= limits.structDepth;

export class StoredTypes {
  private readonly structs = [new Map<StructType, StructType>(), new Map<StructType, StructType>()];
  private readonly offsets = new Map<Member, number>();

  /** The members of a block or struct of `size` bytes, with padding wherever WGSL would leave none. */
  members(fields: readonly Field[], size: number, at: Span): Member[] {
    const members: Member[] = [];
    let end = 0;
    const padTo = (offset: number): void => {
      while (end < offset) {
        const vectors = end % 16 === 0 ? Math.floor((offset - end) / 16) : 0;
        const pair = end % 8 === 0 && offset - end >= 8;
        const type = vectors > 0 ? arrayOf(numeric('float', 4), vectors) : numeric('float', pair ? 2 : 1);
        members.push(memberOf(at, 'padding', type));
        end += sizeOf(type, false);
      }
    };
    for (const { name, type, offset, rowMajor } of fields) {
      if (baseType(type).kind === 'struct' || offset - end >= alignmentOf(type)) padTo(offset);
      end = offset + sizeOf(type, rowMajor);
      const stored = isStoredAsWords(type)
        ? arrayOf(numeric('uint', 4), (end - offset) / 16)
        : this.typeOf(type, rowMajor, false);
      members.push(memberOf(at, name || 'row', stored));
      this.offsets.set(members.at(-1)!, offset);
    }
    padTo(size);
    return members;
  }

  /** The member of a stored struct that starts at a byte. */
  at(stored: Expression, offset: number): Expression {
    const { members } = stored.type as StructType;
    return field(
      stored,
      members.find((member) => this.offsets.get(member) === offset)!,
    );
  }

  private typeOf(type: Type, rowMajor: boolean, inArray: boolean): Type {
    if (type.kind === 'numeric') return storedNumeric(type, rowMajor, inArray);
    if (type.kind === 'array') return arrayOf(this.typeOf(type.element, rowMajor, true), type.length);
    const struct = type as StructType;
    const known = this.structs[Number(rowMajor)];
    if (!known.has(struct)) {
      const members = this.members(fieldsOf(struct, rowMajor), sizeOf(type, rowMajor), struct.at);
      known.set(struct, { ...struct, name: `Stored${struct.name.replace('gl_', '')}`, members });
    }
    return known.get(struct)!;
  }
}
