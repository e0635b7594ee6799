// The one place that knows how text files are encoded.

/** A file's contents. */
export type FileData = Uint8Array | ArrayBuffer | string;

export function toBytes(source: FileData): Uint8Array {
  if (typeof source === 'string') return new TextEncoder().encode(source);
  // A plain view, because a Node Buffer's slice() does not copy and its subarray() is slow.
  if (ArrayBuffer.isView(source)) return new Uint8Array(source.buffer, source.byteOffset, source.byteLength);
  return new Uint8Array(source);
}

/** The text with one byte for each ASCII character and no byte-order mark. Only UTF-16 and UTF-32 are copied. */
export function narrowText(source: FileData): Uint8Array {
  const bytes = toBytes(source);
  const [a, b, c, d] = bytes;
  if (a === 0xef && b === 0xbb && c === 0xbf) return bytes.subarray(3);
  if (a === 0xff && b === 0xfe && c === 0 && d === 0) return fromUtf32(bytes, true);
  if (a === 0 && b === 0 && c === 0xfe && d === 0xff) return fromUtf32(bytes, false);
  // Without a mark, UTF-16 shows in the zero halves of the ASCII characters that every format starts with.
  if ((a === 0xff && b === 0xfe) || (a && b === 0 && c && d === 0)) return fromUtf16(bytes, 'utf-16le');
  if ((a === 0xfe && b === 0xff) || (a === 0 && b && c === 0 && d)) return fromUtf16(bytes, 'utf-16be');
  return bytes;
}

/** UTF-8, or else Windows-1252, in which older exporters write names. */
export function decodeText(bytes: Uint8Array, onGuess?: () => void): string {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    onGuess?.();
    return new TextDecoder('windows-1252').decode(bytes);
  }
}

function fromUtf16(bytes: Uint8Array, encoding: string): Uint8Array {
  return toBytes(new TextDecoder(encoding).decode(bytes));
}

function fromUtf32(bytes: Uint8Array, littleEndian: boolean): Uint8Array {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  let text = '';
  for (let at = 4; at + 4 <= bytes.length; at += 4) {
    const code = view.getUint32(at, littleEndian);
    text += String.fromCodePoint(code > 0x10ffff ? 0xfffd : code);
  }
  return toBytes(text);
}
