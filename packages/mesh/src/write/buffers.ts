import type { GLTF } from '@gltf-transform/core';
import type { MeshAttribute } from '../mesh.js';
import { rangeOf } from '../process/bounds.js';
import { arrayLike } from '../vertex/attribute.js';
import { shortest } from './shortest.js';

/** Tightly packed values, ready to be written. */
export interface Stored extends MeshAttribute {
  /** `data` is input for this meshopt filter, which the reader undoes. */
  readonly filter?: 'OCTAHEDRAL' | 'QUATERNION' | 'EXPONENTIAL';
  /** Components that the accessor shows, where `size` counts padding. */
  readonly shown?: number;
}

export type StreamMode = 'ATTRIBUTES' | 'TRIANGLES' | 'INDICES';
export type Compress = (bytes: Uint8Array, count: number, stride: number, mode: StreamMode) => Uint8Array;

export interface AccessorOptions {
  readonly use: 'vertices' | 'triangles' | 'indices' | 'data';
  /** Values of one kind share a buffer view, where they compress best. */
  readonly kind: string;
  readonly bounds?: boolean;
}

interface Stream {
  readonly view: number;
  readonly use: AccessorOptions['use'] | 'image';
  readonly stride: number;
  readonly filter?: Stored['filter'];
  readonly pieces: Uint8Array[];
  length: number;
}

const componentTypes = [Int8Array, Uint8Array, Int16Array, Uint16Array, Int32Array, Uint32Array, Float32Array];
const types = { 1: 'SCALAR', 2: 'VEC2', 3: 'VEC3', 4: 'VEC4', 16: 'MAT4' } as Record<number, GLTF.AccessorType>;
const targets = { vertices: 34962, triangles: 34963, indices: 34963, data: undefined, image: undefined };

/** Gathers accessors and images into buffer views, and those into the binary chunk. */
export class BufferWriter {
  readonly accessors: GLTF.IAccessor[] = [];
  readonly #streams = new Map<string, Stream>();

  accessor(stored: Stored, { use, kind, bounds }: AccessorOptions): number {
    const { data, size, normalized, filter } = stored;
    const count = data.length / size;
    const bytes = use === 'vertices' ? padded(stored) : new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
    const stride = bytes.length / count;
    const stream = this.#stream(`${use} ${kind} ${stride} ${filter}`, { use, stride, filter });
    const type = filter === 'EXPONENTIAL' ? 6 : componentTypes.findIndex((Type) => data instanceof Type);
    const range = bounds && rangeOf([filter === 'EXPONENTIAL' ? fromExponential(data) : data], size);
    const accessor: GLTF.IAccessor = {
      bufferView: stream.view,
      byteOffset: stream.length || undefined,
      componentType: (5120 + type) as GLTF.AccessorComponentType,
      count,
      type: types[stored.shown ?? size],
      normalized: normalized || undefined,
      ...(range && { min: range.min.map(shortest), max: range.max.map(shortest) }),
    };
    stream.pieces.push(bytes);
    stream.length += bytes.length;
    return this.accessors.push(accessor) - 1;
  }

  /** Gives the index of the image's buffer view. */
  image(bytes: Uint8Array): number {
    const stream = this.#stream(`image ${this.#streams.size}`, { use: 'image', stride: 1 });
    stream.pieces.push(bytes);
    stream.length = bytes.length;
    return stream.view;
  }

  finish(compress?: Compress): { bufferViews: GLTF.IBufferView[]; buffers: GLTF.IBuffer[]; binary: Uint8Array } {
    const pieces: Uint8Array[] = [];
    let [end, decodedEnd] = [0, 0];
    const append = (bytes: Uint8Array): GLTF.IBufferView => {
      const place = { buffer: 0, byteOffset: end || undefined, byteLength: bytes.length };
      pieces.push(bytes, new Uint8Array(-bytes.length & 3));
      end += bytes.length + (-bytes.length & 3);
      return place;
    };
    const bufferViews = [...this.#streams.values()].map(({ use, stride, filter, pieces, length }) => {
      const bytes = concat(pieces);
      const byteStride = use === 'vertices' ? stride : undefined;
      if (!compress || use === 'image') return { ...append(bytes), byteStride, target: targets[use] };
      const mode = use === 'triangles' ? 'TRIANGLES' : use === 'indices' ? 'INDICES' : 'ATTRIBUTES';
      const count = length / stride;
      const packed = { ...append(compress(bytes, count, stride, mode)), byteStride: stride, mode, filter, count };
      const place = { buffer: 1, byteOffset: decodedEnd || undefined, byteLength: length };
      decodedEnd += length + (-length & 3);
      return { ...place, byteStride, extensions: { EXT_meshopt_compression: packed } };
    });
    const fallback = { byteLength: decodedEnd, extensions: { EXT_meshopt_compression: { fallback: true } } };
    const buffers = [{ byteLength: end }, fallback].filter(({ byteLength }) => byteLength > 0);
    return { bufferViews, buffers, binary: concat(pieces) };
  }

  #stream(key: string, layout: Pick<Stream, 'use' | 'stride' | 'filter'>): Stream {
    const stream = this.#streams.get(key) ?? { ...layout, view: this.#streams.size, pieces: [], length: 0 };
    this.#streams.set(key, stream);
    return stream;
  }
}

export function concat(pieces: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

/** Each word is an 8-bit power of two over a 24-bit multiplier. */
export function fromExponential(words: ArrayLike<number>): Float32Array {
  return Float32Array.from(words, (word) => ((word << 8) >> 8) * 2 ** (word >> 24));
}

/** Each vertex starts on 4 bytes. */
function padded({ data, size }: Stored): Uint8Array {
  const width = (Math.ceil((size * data.BYTES_PER_ELEMENT) / 4) * 4) / data.BYTES_PER_ELEMENT;
  if (width === size) return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
  const wide = arrayLike(data, (data.length / size) * width);
  for (let from = 0, to = 0; from < data.length; to += width) {
    for (let component = 0; component < size; component++) wide[to + component] = data[from++];
  }
  return new Uint8Array(wide.buffer);
}
