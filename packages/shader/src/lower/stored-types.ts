// WGSL and Metal lay out some types unlike std140, and GLSL ES cannot state an offset. A block therefore holds stand-ins
// that all three lay out alike, with its gaps spelled out, and each read converts back. Where Metal's layout differs,
// WebGL2 repacks the buffer after each write.
import type { ScalarType } from '@biprism/device';
import { limits } from '../contract/limits.js';
import { alignmentOf, fieldsOf, sizeOf, type Field } from '../link/std140.js';
import type { Span } from '../source/source-text.js';
import { builtin, field, memberOf, swizzle } from '../tree/build.js';
import {
  arrayOf,
  baseType,
  numeric,
  range,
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

const isNarrow = ({ type }: Field): boolean => type.kind === 'numeric' && type.columns === 1 && type.rows < 4;
const scalarOf = ({ type }: Field): ScalarType => storedNumeric(type as NumericType, false, false).scalar;

/**
 * Makes one vector of the fields that share 16 bytes. Metal gives a `vec3` all 16, so that is always done for one. In an
 * array it is done where it is free, as browsers load 16 bytes for each member that is read.
 */
function inVectors(fields: readonly Field[], inArray: boolean): Field[] {
  const rows = new Map<number, Field[]>();
  for (const one of fields) rows.set(one.offset >> 4, [...(rows.get(one.offset >> 4) ?? []), one]);
  return [...rows].flatMap(([row, own]) => {
    if (!own.every(isNarrow)) return own;
    const isAlike = own.every((one) => scalarOf(one) === scalarOf(own[0]));
    if ((own[0].type as NumericType).rows < 3 && !(inArray && isAlike && own.length > 1)) return own;
    // A GPU may change the bits of an integer that it reads as a float, but not the other way round.
    const type = numeric(isAlike ? scalarOf(own[0]) : 'uint', 4);
    return { name: own.map((one) => one.name).join('_'), type, offset: 16 * row, rowMajor: false };
  });
}

export class StoredTypes {
  private readonly structs = range(4).map(() => new Map<StructType, StructType>());
  private readonly offsets = new Map<Member, number>();

  /** @param merges Whether fields may share a vector, which costs them their names. */
  constructor(private readonly merges: boolean) {}

  /** The members of a block or struct of `size` bytes, with padding wherever WGSL would leave none. */
  members(fields: readonly Field[], size: number, at: Span, inArray = false): Member[] {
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
    for (const { name, type, offset, rowMajor } of this.merges ? inVectors(fields, inArray) : fields) {
      if (baseType(type).kind === 'struct' || offset - end >= alignmentOf(type)) padTo(offset);
      end = offset + sizeOf(type, rowMajor);
      const stored = isStoredAsWords(type)
        ? arrayOf(numeric('uint', 4), (end - offset) / 16)
        : this.typeOf(type, rowMajor, false);
      members.push(
        memberOf(at, name || 'row', stored, name.startsWith('bp_') && !this.merges ? { spelling: name } : {}),
      );
      this.offsets.set(members.at(-1)!, offset);
    }
    padTo(size);
    return members;
  }

  /** Where a stored struct holds a field. */
  at(stored: Expression, { offset, type }: Field): Expression {
    const member = (stored.type as StructType).members.findLast(
      (one) => (this.offsets.get(one) ?? Infinity) <= offset,
    )!;
    const [whole, first] = [field(stored, member), (offset - this.offsets.get(member)!) / 4];
    if (type.kind !== 'numeric' || type.columns > 1) return whole;
    const part = swizzle(whole, 'xyzw'.slice(first, first + type.rows));
    const isBits = type.scalar === 'float' && (part.type as NumericType).scalar === 'uint';
    return isBits ? builtin(part.at, 'uintBitsToFloat', type, [part]) : part;
  }

  private typeOf(type: Type, rowMajor: boolean, inArray: boolean): Type {
    if (type.kind === 'numeric') return storedNumeric(type, rowMajor, inArray);
    if (type.kind === 'array') return arrayOf(this.typeOf(type.element, rowMajor, true), type.length);
    const struct = type as StructType;
    const known = this.structs[Number(rowMajor) + 2 * Number(inArray)];
    if (!known.has(struct)) {
      const members = this.members(fieldsOf(struct, rowMajor), sizeOf(type, rowMajor), struct.at, inArray);
      known.set(struct, { ...struct, name: `Stored${struct.name.replace('gl_', '')}`, members });
    }
    return known.get(struct)!;
  }
}
