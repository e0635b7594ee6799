// WGSL lays out some types unlike std140, and naga drops the strides and offsets that would tell it so. A block
// therefore holds stand-ins that both lay out alike, with its gaps spelled out, and each read converts back.
import { alignmentOf, fieldsOf, sizeOf, type Field } from '../link/std140.js';
import type { Span } from '../source/source-text.js';
import { code } from '../tree/build.js';
import {
  baseType,
  holdsNumbers,
  numeric,
  range,
  typeCode,
  type NumericType,
  type StructType,
  type Type,
} from '../tree/data-types.js';
import type { Expression } from '../tree/tree.js';
import type { Helpers } from './helpers.js';

/** How a value sits in its block. */
export interface Storage {
  readonly rowMajor: boolean;
  readonly inArray: boolean;
}

function storedNumeric(type: NumericType, { rowMajor, inArray }: Storage): NumericType {
  if (type.columns === 1)
    return numeric(type.scalar === 'bool' ? 'uint' : type.scalar, inArray && type.rows < 3 ? 4 : type.rows);
  const [count, length] = rowMajor ? [type.rows, type.columns] : [type.columns, type.rows];
  return numeric('float', length === 2 ? 4 : length, count);
}

export class StoredTypes {
  constructor(private readonly helpers: Helpers) {}

  /** The members of a block or struct of `size` bytes, with padding wherever WGSL would leave none. */
  members(fields: readonly Field[], size: number, at: Span): string {
    let end = 0;
    const padTo = (offset: number): string[] => {
      const pads = [];
      while (end < offset) {
        const vectors = end % 16 === 0 ? Math.floor((offset - end) / 16) : 0;
        pads.push(vectors > 0 ? `vec4 bp_pad${end}[${vectors}];` : `float bp_pad${end};`);
        end += 16 * vectors || 4;
      }
      return pads;
    };
    const lines = fields.flatMap(({ glsl, type, offset, rowMajor }) => {
      const natural = baseType(type).kind !== 'struct' && offset - end < alignmentOf(type);
      const pads = natural ? [] : padTo(offset);
      end = offset + sizeOf(type, rowMajor);
      return [...pads, `${this.typeOf(type, { rowMajor, inArray: false }, at)} ${glsl};`];
    });
    return [...lines, ...padTo(size)].join(' ');
  }

  /** Converts what is stored at `place` to the user's type. */
  load(place: Expression, type: Type, storage: Storage): Expression {
    const [before, after] = this.conversion(type, storage, place.at);
    return code(place.at, type)`${before}${place}${after}`;
  }

  private typeOf(type: Type, storage: Storage, at: Span): string {
    if (type.kind === 'numeric') return typeCode(storedNumeric(type, storage));
    if (type.kind === 'array') {
      return this.typeOf(type.element, { ...storage, inArray: true }, at).replace(/\[|$/, `[${type.length}]$&`);
    }
    const fields = fieldsOf(type as StructType, storage.rowMajor);
    const members = this.members(fields, sizeOf(type, storage.rowMajor), at);
    return this.helpers.need(`Stored ${members}`, at, (name) => `struct ${name} { ${members} };`);
  }

  /** The text before and after a stored value that converts it. */
  private conversion(type: Type, storage: Storage, at: Span): [string, string] {
    const wanted = typeCode(type);
    const stored = this.typeOf(type, storage, at);
    if (type.kind === 'numeric' && type.columns > 1 && storage.rowMajor) {
      return [`transpose(${typeCode(numeric('float', type.columns, type.rows))}(`, '))'];
    }
    if (stored === wanted && !(storage.rowMajor && type.kind === 'array')) return ['', ''];
    if (type.kind === 'numeric') return [`${wanted}(`, ')'];

    const convert = (place: string, part: Type, inArray: boolean): string =>
      this.conversion(part, { ...storage, inArray }, at).join(place);
    const write = (name: string): string => {
      const start = `${wanted} ${name}(${stored} bp_stored) {`;
      if (type.kind === 'array' && type.length > 4) {
        const copy = `bp_value[bp_i] = ${convert('bp_stored[bp_i]', type.element, true)};`;
        return `${start} ${wanted} bp_value; for (int bp_i = 0; bp_i < ${type.length}; bp_i++) ${copy} return bp_value; }`;
      }
      const parts =
        type.kind === 'array'
          ? range(type.length).map((index) => convert(`bp_stored[${index}]`, type.element, true))
          : (type as StructType).members
              .filter((member) => holdsNumbers(member.type))
              .map((member) => convert(`bp_stored.${member.glsl}`, member.type, false));
      return `${start} return ${wanted}(${parts.join(', ')}); }`;
    };
    return [`${this.helpers.need(`load ${wanted} ${storage.rowMajor}`, at, write)}(`, ')'];
  }
}
