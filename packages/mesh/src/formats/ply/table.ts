import { Floats, Integers } from '../../io/growing.js';
import { sliceBytes, type Reading } from '../../io/reading.js';
import { typeBytes, type PlyElement } from './header.js';
import type { PlyValues } from './values.js';

/** All the values of one property. */
export interface Column {
  readonly name: string;
  readonly type: number;
  readonly lengthType: number;
  /** The lowest vertex index allowed, for a column of indices. */
  readonly lowestIndex: number | undefined;
  readonly finite: boolean;
  readonly floats: Floats;
  readonly indices: Integers;
  /** Of each row's list. */
  readonly lengths: Integers;
}

export type Table = readonly Column[];

const indexNames = /^(face|tristrips|edge) (vertex_ind(ex|ices|exes)|vertex_?[12])$/;

export async function readTable(
  values: PlyValues,
  element: PlyElement,
  vertices: number,
  reading: Reading,
): Promise<Table> {
  const columns = element.properties.map(({ name, type, lengthType }): Column => {
    const lowestIndex = !indexNames.test(`${element.name} ${name}`) ? undefined : element.name === 'tristrips' ? -1 : 0;
    const finite = element.name === 'vertex' && /^[xyz]$/.test(name);
    const [floats, indices, lengths] = [new Floats(), new Integers(), new Integers()];
    if (lengthType >= 0) lengths.reserve(element.count);
    else if (lowestIndex === undefined) floats.reserve(element.count);
    return { name, type, lengthType, lowestIndex, finite, floats, indices, lengths };
  });
  for (let row = 0; row < element.count;) {
    row = readRows(values, element, columns, row, vertices);
    await reading.progress((0.9 * values.at) / values.size);
  }
  return columns;
}

function readRows(values: PlyValues, element: PlyElement, columns: Table, row: number, vertices: number): number {
  for (const stop = values.at + sliceBytes; row < element.count && values.at < stop; row++) {
    values.startRow(element, row);
    for (let index = 0; index < columns.length; index++) {
      const column = columns[index];
      let length = 1;
      if (column.lengthType >= 0) {
        length = values.next(column.lengthType);
        if (length >>> 0 !== length || length > values.size - values.at) {
          values.fail(`a list of ${length} values cannot fit in the ${values.size - values.at} bytes that are left.`);
        }
        column.lengths.push(length);
      }
      for (; length > 0; length--) {
        const value = values.next(column.type);
        if (column.lowestIndex === undefined) {
          if (column.finite && Math.abs(value) > 3.4028235e38) values.fail(`a coordinate is ${value}.`);
          column.floats.push(value);
        } else {
          if ((value | 0) !== value || value < column.lowestIndex || value >= vertices) {
            values.fail(`vertex ${value}, of ${vertices} (counted from 0), is not there.`);
          }
          column.indices.push(value);
        }
      }
    }
    values.endRow();
  }
  return row;
}

/** The value of full intensity in a column of colours. Floats come as 0…1 or as 0…255. */
export function fullIntensity(columns: Table): number {
  const { type } = columns[0];
  if (type < 6) return typeBytes[type] === 2 && type & 1 ? 65535 : 255;
  return columns.some(({ floats }) => floats.view().some((value) => value > 2)) ? 255 : 1;
}
