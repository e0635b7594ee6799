/** Where in a file something is wrong: a line of text (from 1), or a byte (from 0). */
export interface Place {
  readonly line?: number;
  readonly byte?: number;
}

export function locate(file: string, { line, byte }: Place, reason: string): string {
  const place = line !== undefined ? `line ${line}: ` : byte !== undefined ? `byte ${byte}: ` : '';
  return `${file}: ${place}${reason}`;
}

/**
 * A file that cannot be read as a mesh. The message names the file, the line or byte, and the cause.
 *
 * @example
 * try {
 *   await readObj(bytes, { name: 'ship.obj' });
 * } catch (error) {
 *   if (error instanceof MeshError) console.log(error.file, error.line, error.reason);
 * }
 */
export class MeshError extends Error {
  override readonly name = 'MeshError';
  readonly file: string;
  /** From 1, where the fault is in text. */
  readonly line: number | undefined;
  /** From 0, where the fault is in binary data. */
  readonly byte: number | undefined;
  /** The message without the file and the place. */
  readonly reason: string;

  constructor(file: string, place: Place, reason: string, options?: ErrorOptions) {
    super(locate(file, place, reason), options);
    this.file = file;
    this.line = place.line;
    this.byte = place.byte;
    this.reason = reason;
  }
}

/** A piece of a file, made short and printable for a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > 40 ? `${text.slice(0, 40)}…` : text);
}

/** The first few of a list, for a message. */
export function listOf(items: readonly string[]): string {
  return items.slice(0, 5).join(', ') + (items.length > 5 ? ` and ${items.length - 5} more` : '');
}

export function reasonOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
