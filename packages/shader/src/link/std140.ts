import type { UniformInfo } from '@biprism/device';
import {
  holdsNumbers,
  memberPath,
  range,
  scalarCount,
  type NumericType,
  type StructType,
  type Type,
} from '../tree/data-types.js';

/** A member of a block or a struct, in its place. */
export interface Field {
  readonly name: string;
  readonly type: Type;
  readonly offset: number;
  readonly rowMajor: boolean;
}

export const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;

export function alignmentOf(type: Type): number {
  return type.kind === 'numeric' && type.columns === 1 && type.rows < 3 ? 4 * type.rows : 16;
}

export function sizeOf(type: Type, rowMajor: boolean): number {
  if (type.kind === 'numeric') return type.columns === 1 ? 4 * type.rows : 16 * (rowMajor ? type.rows : type.columns);
  if (type.kind === 'array') return type.length * roundUp(sizeOf(type.element, rowMajor), 16);
  return type.kind === 'struct' ? roundUp(endOf(fieldsOf(type, rowMajor)), 16) : 0;
}

export function endOf(fields: readonly Field[]): number {
  const last = fields.at(-1);
  return last ? last.offset + sizeOf(last.type, last.rowMajor) : 0;
}

/** Lays out a struct or a block. Samplers take no room. */
export function fieldsOf({ members }: StructType, inheritedRowMajor: boolean): Field[] {
  const fields: Field[] = [];
  for (const { name, type, qualifiers } of members) {
    if (!holdsNumbers(type)) continue;
    const { layout } = qualifiers;
    const alignment = Math.max(alignmentOf(type), layout.get('align')?.value ?? 0);
    const offset = roundUp(layout.get('offset')?.value ?? endOf(fields), alignment);
    fields.push({ name, type, offset, rowMajor: inheritedRowMajor || layout.has('row_major') });
  }
  return fields;
}

/** The uniforms that OpenGL would report for a field. */
export function flatten(field: Field, initial?: readonly number[]): UniformInfo[] {
  const { name, type, offset, rowMajor } = field;
  let taken = 0;
  const take = (part: Type): readonly number[] | undefined => initial?.slice(taken, (taken += scalarCount(part)));
  if (type.kind === 'struct') {
    return fieldsOf(type, rowMajor).flatMap((inner) =>
      flatten({ ...inner, name: memberPath(name, inner), offset: offset + inner.offset }, take(inner.type)),
    );
  }
  if (type.kind === 'array' && type.element.kind !== 'numeric') {
    const stride = roundUp(sizeOf(type.element, rowMajor), 16);
    return range(type.length).flatMap((index) =>
      flatten(
        { ...field, name: `${name}[${index}]`, type: type.element, offset: offset + index * stride },
        take(type.element),
      ),
    );
  }
  const { scalar, columns, rows } = (type.kind === 'array' ? type.element : type) as NumericType;
  return [
    {
      name,
      scalar,
      columns,
      rows,
      offset,
      ...(type.kind === 'array' && { arrayLength: type.length }),
      ...(rowMajor && columns > 1 && { rowMajor }),
      ...(initial && { initial: scalar === 'float' ? initial.map(shortestFloat) : initial }),
    },
  ];
}

/** The shortest number that rounds to the same float. */
function shortestFloat(value: number): number {
  const short = Number(value.toPrecision(7));
  return (Math.fround(short) === value ? short : value) || 0;
}
