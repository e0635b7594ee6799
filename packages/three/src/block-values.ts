// Packs three.js's values into a std140 block, and notes whether any changed.
import type { BlockInfo, UniformInfo } from '@biprism/device';

/** The value at `lights[1].color` among `{ value }` uniforms. */
export function valueAt(uniforms: Readonly<Record<string, { value: unknown }>>, path: readonly string[]): unknown {
  let value = uniforms[path[0]]?.value;
  for (let step = 1; step < path.length; step++) value = (value as Record<string, unknown> | null | undefined)?.[path[step]];
  return value;
}

export const pathOf = (name: string): string[] => name.match(/\w+/g)!;

interface Flattens {
  toArray(into: number[], offset: number): unknown;
}

const numbers: number[] = [];

/** Puts a number, vector, colour, matrix or list of those into `numbers`, and gives their end. */
function flatten(value: unknown, start: number): number {
  if (typeof value !== 'object' || value === null) {
    numbers[start] = Number(value);
    return start + 1;
  }
  if ('toArray' in value) {
    numbers.length = start;
    (value as Flattens).toArray(numbers, start);
    return numbers.length;
  }
  // WebGLRenderer takes any object with these members for a vector.
  const { x, y, z, w } = value as Record<string, number | undefined>;
  const list = x === undefined ? (value as ArrayLike<unknown>) : [x, y, z, w].filter((part) => part !== undefined);
  for (let index = 0; index < list.length; index++) start = flatten(list[index], start);
  return start;
}

export class BlockValues {
  readonly floats: Float32Array;
  /** Rises whenever `set` changes a value. */
  version = 0;
  private readonly integers: Int32Array;

  constructor({ size, members }: BlockInfo) {
    this.floats = new Float32Array(size / 4);
    this.integers = new Int32Array(this.floats.buffer);
    for (const member of members) this.set(member, member.initial);
  }

  /** As in OpenGL, a list that is too short leaves the rest as it was. */
  set({ scalar, columns, rows, offset, arrayLength = 1, rowMajor }: Omit<UniformInfo, 'name'>, value: unknown): void {
    if (value === undefined || value === null) return;
    const size = columns * rows;
    const words = scalar === 'float' ? this.floats : this.integers;
    const count = Math.min(flatten(value, 0), size * arrayLength);
    for (let index = 0; index < count; index++) {
      const [vector, row] = [(index / rows) | 0, index % rows];
      const at = offset / 4 + (rowMajor ? 4 * (rows * ((index / size) | 0) + row) + (vector % columns) : 4 * vector + row);
      const before = words[at];
      words[at] = scalar === 'bool' ? Number(!!numbers[index]) : numbers[index];
      if (words[at] !== before) this.version++;
    }
  }
}
