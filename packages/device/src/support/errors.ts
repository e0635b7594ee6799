/**
 * Misuse of a device, or a device that cannot go on. The message is the same on both backends.
 *
 * @example
 * try { device.createTexture(options); } catch (error) {
 *   if (error instanceof DeviceError && error.code === 'capability/missing') useFallback();
 * }
 */
export class DeviceError extends Error {
  override readonly name = 'DeviceError';
  /** Stable, such as `uniform/unknown`. */
  readonly code: string;

  constructor(code: string, message: string) {
    super(message);
    this.code = code;
  }
}

/** @param subject What the message is about, such as `Texture "bricks"`. */
export function fail(code: string, subject: string, message: string): never {
  throw new DeviceError(code, `${subject}: ${message}`);
}

/** Handles the rejection of a backend's wait for the GPU. */
export function failIfLost(error: unknown): never {
  if (error instanceof DOMException) fail('device/lost', 'Device', 'the GPU was lost. Create a new device.');
  throw error;
}

export function describe(kind: string, label: string | undefined): string {
  return label ? `${kind} "${label}"` : kind;
}

function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++) {
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (a[i] === b[j] ? 0 : 1)));
    }
    row = next;
  }
  return row[b.length];
}

/** The known names, each with the number of edits that it lies from `name`. Case does not count. */
export function nearestFirst(name: string, known: Iterable<string>): [name: string, edits: number][] {
  const edits = (other: string): [string, number] => [other, editDistance(name.toLowerCase(), other.toLowerCase())];
  return [...known].map(edits).sort((a, b) => a[1] - b[1]);
}

/** A sentence that offers the nearest of the known names, or lists them when none is near. */
export function suggest(name: string, known: Iterable<string>): string {
  const sorted = nearestFirst(name, known);
  const names = sorted.map(([other]) => other);
  if (names.length === 0) return 'There are none.';
  if (sorted[0][1] <= Math.max(2, name.length / 2)) return `Did you mean "${names[0]}"?`;
  return `Use one of "${names.slice(0, 10).join('", "')}"${names.length > 10 ? ', …' : '.'}`;
}
