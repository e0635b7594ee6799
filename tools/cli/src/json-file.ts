import { readFileSync } from 'node:fs';
import { parseTree, printParseErrorCode, type Node, type ParseError } from 'jsonc-parser';

function decode(bytes: Uint8Array, path: string): string {
  // JSON starts with ASCII, so a zero byte marks UTF-16 even without a byte-order mark.
  const bigEndian = bytes[0] === 0xfe || bytes[0] === 0;
  const encoding = bigEndian ? 'utf-16be' : bytes[0] === 0xff || bytes[1] === 0 ? 'utf-16le' : 'utf-8';
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch (cause) {
    throw new Error(`${path}: this is not UTF-8 or UTF-16 text. Save it as UTF-8.`, { cause });
  }
}

export interface JsonFile {
  readonly root: Node;
  /** As `file:line:column`. */
  placeOf(node: { offset: number }): string;
  textOf(node: Node): string;
}

export const entriesOf = (object: Node): [string, Node][] =>
  object.children!.map(({ children }) => [children![0].value as string, children![1]]);

/** JSON, with comments and trailing commas allowed, in which every value knows its place. */
export function readJsonFile(path: string): JsonFile {
  const text = decode(readFileSync(path), path);
  const placeOf = ({ offset }: { offset: number }): string => {
    const lines = text.slice(0, offset).split(/\r\n?|\n/);
    return `${path}:${lines.length}:${lines.at(-1)!.length + 1}`;
  };
  const errors: ParseError[] = [];
  const root = parseTree(text, errors, { allowTrailingComma: true });
  if (root && errors.length === 0)
    return { root, placeOf, textOf: ({ offset, length }) => text.slice(offset, offset + length) };
  const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
  throw new Error(`${placeOf(errors[0])}: this is not valid JSON: ${cause.toLowerCase()}.`);
}
