import { quote } from '../../io/mesh-error.js';
import type { Scanner } from '../../io/scanner.js';

const valueTypes = ['int8', 'uint8', 'int16', 'uint16', 'int32', 'uint32', 'float32', 'float64'] as const;
const oldNames = ['char', 'uchar', 'short', 'ushort', 'int', 'uint', 'float', 'double'];

/** By type, which is an index into `valueTypes`. */
export const typeBytes = [1, 1, 2, 2, 4, 4, 4, 8];

export interface PlyProperty {
  readonly name: string;
  readonly type: number;
  /** The type of a list's length. −1 for a single value. */
  readonly lengthType: number;
}

export interface PlyElement {
  readonly name: string;
  readonly count: number;
  readonly properties: PlyProperty[];
  /** The byte where it is declared. */
  readonly at: number;
}

export interface PlyHeader {
  readonly format: 'ascii' | 'binary_little_endian' | 'binary_big_endian';
  readonly elements: readonly PlyElement[];
  readonly textureFiles: readonly string[];
}

const formats = ['ascii', 'binary_little_endian', 'binary_big_endian'] as const;
const LF = 10;
const CR = 13;

/** Leaves the scanner at the first byte of the data. */
export function readHeader(scanner: Scanner): PlyHeader {
  if (!scanner.nextWord() || !scanner.take('ply')) scanner.expected('"ply" at the start');
  scanner.skipLine();
  const crlf = scanner.bytes[scanner.at] === CR && scanner.bytes[scanner.at + 1] === LF;
  const loneCr = scanner.bytes[scanner.at] === CR && !crlf;
  const elements: PlyElement[] = [];
  const textureFiles: string[] = [];
  let format: PlyHeader['format'] | undefined;
  for (; ; scanner.skipLine()) {
    if (!scanner.nextWord()) scanner.expected('"end_header"');
    const { at } = scanner;
    const word = scanner.word();
    const keyword = word.toLowerCase();
    if (keyword === 'end_header') break;
    if (keyword === 'format') {
      const name = scanner.word();
      format = formats.find((known) => known === name.toLowerCase());
      if (!format) scanner.fail(`the format ${quote(name)} is none of ${formats.join(', ')}.`);
    } else if (keyword === 'element') {
      const [name, count] = [scanner.word().toLowerCase(), scanner.word()];
      if (!/^\d+$/.test(count)) scanner.fail(`the count of ${quote(name)} is ${quote(count)}, not a whole number.`);
      if (elements.some((other) => other.name === name)) scanner.fail(`the element ${quote(name)} is declared twice.`);
      elements.push({ name, count: Number(count), properties: [], at });
    } else if (keyword === 'property') {
      const element = elements.at(-1) ?? scanner.fail('a property comes before any element.');
      element.properties.push(readProperty(scanner));
    } else if (keyword === 'comment') {
      if (scanner.word().toLowerCase() === 'texturefile') textureFiles.push(scanner.rest());
    } else if (/format|element|property/.test(keyword)) {
      scanner.fail(`${quote(word)} is no keyword. Put plain spaces between the words of the header.`);
    } else if (/^[-+.\d]/.test(word)) {
      scanner.fail(`expected "end_header" before the data, but found ${quote(word)}.`);
    }
    // Other lines are remarks: exporters write them with no "comment" in front.
  }
  if (!format) scanner.fail('the header has no "format" line.');
  // Exactly one line end, since binary data may begin with the bytes of another.
  scanner.skipLine();
  scanner.at += !loneCr && scanner.bytes[scanner.at] === CR && scanner.bytes[scanner.at + 1] === LF ? 2 : 1;
  return { format, elements, textureFiles };
}

function readProperty(scanner: Scanner): PlyProperty {
  const typeOf = (word: string): number => {
    const type = Math.max(...[valueTypes, oldNames].map((names) => names.findIndex((n) => n === word.toLowerCase())));
    return type >= 0 ? type : scanner.fail(`the type ${quote(word)} is none of ${oldNames.join(', ')}.`);
  };
  const first = scanner.word();
  const lengthType = first.toLowerCase() === 'list' ? typeOf(scanner.word()) : -1;
  const type = typeOf(lengthType < 0 ? first : scanner.word());
  return { name: scanner.word().toLowerCase() || scanner.expected('the name of the property'), type, lengthType };
}
