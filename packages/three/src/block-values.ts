// Packs three.js's values into a std140 block, and notes whether any changed.
import type { BlockInfo, UniformInfo } from '@biprism/device';

/** The value at `lights[1].color` among `{ value }` uniforms. */
export function valueAt(uniforms: Readonly<Record<string, { value: unknown }>>, path: readonly string[]): unknown {
  let value = uniforms[path[0]]?.value;
  for (let step = 1; step < path.length; step++)
    value = (value as Record<string, unknown> | null | undefined)?.[path[step]];
  return value;
}

export const pathOf = (name: string): string[] => name.match(/\w+/g)!;

const numbers: number[] = [];

/** Puts a number, vector, colour, matrix or list of those into `numbers`, and gives their end. */
function flatten(value: unknown, start: number): number {
  if (typeof value !== 'object' || value === null) {
    numbers[start] = Number(value);
    return start + 1;
  }
  if ('toArray' in value) {
    const list = (value as { toArray(): number[] }).toArray();
    for (let index = 0; index < list.length; index++) numbers[start++] = list[index];
    return start;
  }
  // WebGLRenderer takes any object with these members for a vector.
  const { x, y, z, w } = value as Record<string, number | undefined>;
  const list = x === undefined ? (value as ArrayLike<unknown>) : [x, y, z, w].filter((part) => part !== undefined);
  for (let index = 0; index < list.length; index++) start = flatten(list[index], start);
  return start;
}

export class BlockValues {
  readonly floats: Float32Array;
  private readonly integers: Int32Array;

  constructor({ size, members }: BlockInfo) {
    this.floats = new Float32Array(size / 4);
    this.integers = new Int32Array(this.floats.buffer);
    for (const member of members) this.set(member, member.initial);
  }

  /** Gives whether anything changed. As in OpenGL, a list that is too short leaves the rest as it was. */
  set(member: Omit<UniformInfo, 'name'>, value: unknown): boolean {
    if (value === undefined || value === null) return false;
    const { scalar, columns, rows, offset, arrayLength = 1, rowMajor } = member;
    const size = columns * rows;
    const words = scalar === 'float' ? this.floats : this.integers;
    const count = Math.min(flatten(value, 0), size * arrayLength);
    let isChanged = false;
    for (let index = 0; index < count; index++) {
      const vector = (index / rows) | 0;
      const row = index % rows;
      const at =
        offset / 4 + (rowMajor ? 4 * (rows * ((index / size) | 0) + row) + (vector % columns) : 4 * vector + row);
      const before = words[at];
      words[at] = scalar === 'bool' ? Number(!!numbers[index]) : numbers[index];
      isChanged ||= words[at] !== before;
    }
    return isChanged;
  }
}
