import type { VertexFormat } from '@biprism/device';
import type { NumberType, VertexData } from '../script.js';
import { Inexpressible } from './inexpressible.js';
import { readBits, readWords } from './numbers.js';

const formats = { float: 'float32', int: 'sint32', uint: 'uint32' };

/** Reads a header of `name/type/size` columns, then a row for each vertex. */
export function parseVertexData(lines: readonly string[]): VertexData {
  const [header = '', ...rows] = lines.map((line) => line.replace(/#.*/, '').trim()).filter(Boolean);
  const layout: Record<string, VertexFormat> = {};
  const types = header.split(/\s+/).flatMap((column) => {
    const match = /^(\w+)\/(float|int|uint)\/([1-4])$/.exec(column);
    if (!match) throw new Inexpressible(`vertex data column '${column}'`);
    const type = match[2] as NumberType;
    layout[match[1]] = `${formats[type]}${match[3] === '1' ? '' : `x${match[3]}`}` as VertexFormat;
    return Array<NumberType>(Number(match[3])).fill(type);
  });
  const bits = rows.flatMap((row) => readWords(row, types.length).map((word, i) => readBits(word, types[i])));
  return { layout, bits };
}
