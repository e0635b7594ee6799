import type { DrawCommand } from '../contract/backend-contract.js';
import type { BlockInfo, Reflection, UniformInfo } from '../program/program.js';
import { fail, suggest } from '../support/errors.js';

type Numbers = ArrayLike<number | boolean>;

export function glslType({ scalar, columns, rows, arrayLength }: UniformInfo): string {
  const vector = `${scalar === 'float' ? '' : scalar[0]}vec${rows}`;
  const type = columns > 1 ? `mat${columns}${columns === rows ? '' : `x${rows}`}` : rows > 1 ? vector : scalar;
  return arrayLength ? `${type}[${arrayLength}]` : type;
}

/** Bytes from one element of an array to the next. */
export function elementStride({ columns, rows, rowMajor }: UniformInfo): number {
  return 16 * (rowMajor && columns > 1 ? rows : columns);
}

function checkValues(subject: string, uniform: UniformInfo, values: Numbers): void {
  const { name, scalar, arrayLength = 1 } = uniform;
  const size = uniform.columns * uniform.rows;
  const { length } = values;
  if (!(length > 0 && length % size === 0 && length <= size * arrayLength)) {
    const wanted = `${size} number${size > 1 ? 's' : ''}${arrayLength > 1 ? ' for each element' : ''}`;
    fail('uniform/size', subject, `"${name}" is ${glslType(uniform)}, which takes ${wanted}, but got ${length}.`);
  }
  for (let i = 0; i < length; i++) {
    const value = values[i];
    if (typeof value === 'number' && (scalar === 'float' || scalar === 'bool')) continue;
    if (scalar === 'bool' && typeof value === 'boolean') continue;
    const min = scalar === 'int' ? -(2 ** 31) : 0;
    if (typeof value === 'number' && Number.isInteger(value) && value >= min && value < min + 2 ** 32) continue;
    fail('uniform/type', subject, `"${name}" is ${glslType(uniform)}, which cannot hold the ${typeof value} ${value}.`);
  }
}

const single: (number | boolean)[] = [0];

/** The std140 bytes of one block. */
export class BlockData {
  readonly bytes: Uint8Array;
  readonly #floats: Float32Array;
  readonly #integers: Int32Array;
  /** The batch in which these bytes were last copied for the GPU; 0 once they change. */
  stagedIn = 0;
  stagedAt = 0;

  constructor(readonly info: BlockInfo) {
    this.bytes = new Uint8Array(info.size);
    this.#floats = new Float32Array(this.bytes.buffer);
    this.#integers = new Int32Array(this.bytes.buffer);
    for (const member of info.members) if (member.initial) this.#write(member, member.initial);
  }

  /** An array may be set in part, from its start. A wrong value changes nothing. */
  set(subject: string, uniform: UniformInfo, value: unknown): void {
    let values: Numbers = single;
    if (ArrayBuffer.isView(value)) values = value as Float32Array;
    else if (!Array.isArray(value)) single[0] = value as number;
    else if (typeof value[0] === 'object')
      values = (value as Numbers[]).flatMap((element) => Array.from(element ?? []));
    else values = value as Numbers;
    const { name, subroutines } = uniform;
    if (subroutines) {
      values = Array.from(
        values as ArrayLike<unknown>,
        (one) =>
          Object.entries(subroutines).find((entry) => entry.includes(one as string))?.[1] ??
          fail(
            'uniform/type',
            subject,
            `"${name}" has no subroutine ${one}. ${suggest(`${one}`, Object.keys(subroutines))}`,
          ),
      );
    }
    checkValues(subject, uniform, values);
    this.#write(uniform, values);
  }

  copyFrom(source: BlockData): void {
    this.bytes.set(source.bytes);
    this.stagedIn = source.stagedIn;
    this.stagedAt = source.stagedAt;
  }

  equals(other: BlockData): boolean {
    const words = this.#integers;
    const others = other.#integers;
    let same = 0;
    while (same < words.length && words[same] === others[same]) same++;
    return same === words.length && same === others.length;
  }

  /** Writes the draw header of docs/program-format.md. */
  setHeader(draw: DrawCommand, reflection: Reflection, points: boolean, givenBaseVertex = 0): void {
    this.#setFloat(0, draw.state.depthNear);
    this.#setFloat(1, draw.state.depthFar);
    this.#setFloat(2, draw.viewport[2]);
    this.#setFloat(3, draw.viewport[3]);
    // Left out where nothing reads them, so that draws which differ only in these share a copy of the block.
    this.#setInteger(4, reflection.readsVertexId === false ? 0 : draw.baseVertex);
    this.#setInteger(5, points ? 1 : 0);
    this.#setInteger(6, reflection.readsInstanceId === false ? 0 : draw.firstInstance);
    this.#setInteger(7, reflection.readsVertexId === false ? 0 : givenBaseVertex);
  }

  #write(uniform: UniformInfo, values: Numbers): void {
    const { scalar, columns, rows } = uniform;
    const transposed = uniform.rowMajor && columns > 1;
    const columnStep = transposed ? 1 : 4;
    const rowStep = transposed ? 4 : 1;
    const elementStep = elementStride(uniform) / 4;
    for (let i = 0, start = uniform.offset / 4; i < values.length; start += elementStep) {
      for (let column = 0; column < columns; column++) {
        for (let row = 0; row < rows; row++) {
          const word = start + column * columnStep + row * rowStep;
          const value = values[i++] as number;
          if (scalar === 'float') this.#setFloat(word, value);
          else this.#setInteger(word, scalar === 'bool' ? (value ? 1 : 0) : value | 0);
        }
      }
    }
  }

  #setFloat(word: number, value: number): void {
    if (this.#floats[word] !== Math.fround(value)) this.stagedIn = 0;
    this.#floats[word] = value;
  }

  #setInteger(word: number, value: number): void {
    if (this.#integers[word] !== value) this.stagedIn = 0;
    this.#integers[word] = value;
  }
}
