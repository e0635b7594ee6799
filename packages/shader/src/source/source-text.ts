/** The text of a file as people really save it: UTF-8 or UTF-16, with or without a mark, with any line ending. */
export function decodeSource(content: string | Uint8Array): string {
  const text = typeof content === 'string' ? content : new TextDecoder(encodingOf(content)).decode(content);
  // C programs leave a NUL at the end, and DOS a Ctrl-Z.
  let end = text.length;
  while (end > 0 && '\0\x1a'.includes(text[end - 1])) end--;
  return text
    .slice(0, end)
    .replace(/^\uFEFF+/, '')
    .replace(/\r\n?/g, '\n');
}

function encodingOf([first, second]: Uint8Array): string {
  // Without a mark, UTF-16 shows in the zero half of its first character.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** One reading of a file. A file that is included twice has two, each with its own way in. */
export class SourceText {
  private lineStarts?: number[];

  constructor(
    readonly path: string,
    readonly text: string,
    readonly includedAt?: Span,
  ) {}

  /** The line and column of an offset, from 1, and that line's text. */
  locate(offset: number): { line: number; column: number; lineText: string } {
    const starts = (this.lineStarts ??= [0, ...Array.from(this.text.matchAll(/\n/g), (match) => match.index + 1)]);
    let low = 0;
    for (let high = starts.length - 1; low < high;) {
      const middle = (low + high + 1) >> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    const lineText = this.text.slice(starts[low], (starts[low + 1] ?? this.text.length + 1) - 1);
    return { line: low + 1, column: offset - starts[low] + 1, lineText };
  }
}

/** A stretch of the user's own text. */
export interface Span {
  readonly source: SourceText;
  readonly offset: number;
  readonly length: number;
  /** The macro that is written here, when the code came out of one. */
  readonly macro?: { readonly name: string; readonly definedAt: Span };
}

/** The start of a file, for faults that have no better place. */
export function startOf(source: SourceText): Span {
  return { source, offset: 0, length: 1 };
}
