import { MeshError, quote } from '../../io/mesh-error.js';
import type { Scanner } from '../../io/scanner.js';
import { typeBytes, type PlyElement, type PlyHeader } from './header.js';

/** The data after a header, one value at a time. */
export interface PlyValues {
  readonly at: number;
  readonly size: number;
  startRow(element: PlyElement, row: number): void;
  next(type: number): number;
  endRow(): void;
  /** At the value last read. */
  fail(reason: string): never;
}

/** Fails where the header's counts cannot fit in the file, before anything is allocated for them. */
export function openValues(scanner: Scanner, { format, elements }: PlyHeader): PlyValues {
  const ascii = format === 'ascii';
  const { length } = scanner.bytes;
  let needed = scanner.at - (ascii ? 1 : 0);
  for (const { name, count, properties, at } of elements) {
    if (count > 0 && properties.length === 0) scanner.fail(`the element ${quote(name)} has no properties.`, at);
    for (const { type, lengthType } of properties) {
      needed += count * (ascii ? 2 : typeBytes[lengthType < 0 ? type : lengthType]);
    }
    if (needed <= length) continue;
    const sizes = `${count} of ${quote(name)} need at least ${needed} bytes, but the file has ${length}`;
    scanner.fail(`${sizes}. It is cut short, or the count is wrong.`, at);
  }
  return ascii ? new AsciiValues(scanner) : new BinaryValues(scanner, format === 'binary_little_endian');
}

class AsciiValues implements PlyValues {
  readonly size: number;
  readonly #scanner: Scanner;

  constructor(scanner: Scanner) {
    this.#scanner = scanner;
    this.size = scanner.bytes.length;
  }

  get at(): number {
    return this.#scanner.at;
  }

  startRow({ name, count }: PlyElement, row: number): void {
    const scanner = this.#scanner;
    while (scanner.nextWord() && !scanner.more()) scanner.skipLine();
    if (scanner.done) this.fail(`the file ends after ${row} of ${count} of ${quote(name)}. It is cut short.`);
  }

  next(): number {
    return this.#scanner.number('a number for each property');
  }

  endRow(): void {
    if (this.#scanner.more()) this.#scanner.expected('no more values than the header has properties');
  }

  fail(reason: string): never {
    return this.#scanner.fail(reason);
  }
}

class BinaryValues implements PlyValues {
  at: number;
  readonly size: number;
  readonly #name: string;
  readonly #view: DataView;
  readonly #littleEndian: boolean;
  #last = 0;

  constructor({ bytes, name, at }: Scanner, littleEndian: boolean) {
    this.at = at;
    this.size = bytes.length;
    this.#name = name;
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#littleEndian = littleEndian;
  }

  startRow(): void {}

  next(type: number): number {
    const at = (this.#last = this.at);
    this.at += typeBytes[type];
    if (this.at > this.size) this.fail(`the file ends at ${this.size} bytes, within its data. It is cut short.`);
    const view = this.#view;
    const littleEndian = this.#littleEndian;
    if (type === 6) return view.getFloat32(at, littleEndian);
    if (type === 1) return view.getUint8(at);
    if (type === 4) return view.getInt32(at, littleEndian);
    if (type === 5) return view.getUint32(at, littleEndian);
    if (type === 7) return view.getFloat64(at, littleEndian);
    if (type === 3) return view.getUint16(at, littleEndian);
    return type === 2 ? view.getInt16(at, littleEndian) : view.getInt8(at);
  }

  endRow(): void {}

  fail(reason: string): never {
    throw new MeshError(this.#name, { byte: this.#last }, reason);
  }
}
