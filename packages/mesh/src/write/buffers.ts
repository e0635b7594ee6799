import type { GLTF } from '@gltf-transform/core';
import type { ModelDetails, Property } from '../formats/gltf/annotations.js';
import { componentTypes } from '../formats/gltf/names.js';
import type { MeshAttribute } from '../mesh.js';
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
export type Compress = (bytes: Uint8Array, count: number, stride: number, mode: StreamMode) => Promise<Uint8Array>;

export interface AccessorOptions {
  readonly use: 'vertices' | 'triangles' | 'indices' | 'data';
  /** Values of one kind share a buffer view, where they compress best. */
  readonly kind: string;
  readonly bounds?: boolean;
  readonly label?: Property;
}

interface Stream {
  readonly view: number;
  readonly use: AccessorOptions['use'] | 'image';
  readonly stride: number;
  readonly filter?: Stored['filter'];
  /** With room to grow beyond `length`. */
  bytes: Uint8Array;
  length: number;
  encoded?: Uint8Array;
}

const types = { 1: 'SCALAR', 2: 'VEC2', 3: 'VEC3', 4: 'VEC4', 9: 'MAT3', 16: 'MAT4' } as Record<
  number,
  GLTF.AccessorType
>;
const targets = { vertices: 34962, triangles: 34963, indices: 34963, data: undefined, image: undefined };

/** Fills the places below a pinned accessor that nothing else takes. */
const spareAccessor: GLTF.IAccessor = { componentType: 5126, count: 1, type: 'SCALAR' };

/** Gathers accessors and images into buffer views, and those into the binary chunk. Equal accessors are written once. */
export class BufferWriter {
  readonly #accessors: GLTF.IAccessor[] = [];
  readonly #byKind = new Map<string, Stream[]>();
  readonly #views: Stream[] = [];
  /** The last accessor whose bytes have each hash. */
  readonly #byHash = new Map<number, number>();
  #nextAccessor = 0;
  #nextView = 0;

  constructor(pinned?: ModelDetails['pinned']) {
    for (const { index: view, bytes } of pinned?.views ?? []) {
      this.#views[view] = { view, use: 'image', stride: 1, bytes, length: bytes.length };
    }
    for (const { index, values, label } of pinned?.accessors ?? []) {
      const options = { use: 'data', kind: `pinned ${index}`, label } as const;
      const stream = this.#streamFor(values, options);
      this.#accessors[index] = describe(values, stream, options);
      append(stream, bytesOf(values.data));
    }
  }

  get accessors(): GLTF.IAccessor[] {
    return Array.from(this.#accessors, (accessor) => accessor ?? spareAccessor);
  }

  accessor(stored: Stored, options: AccessorOptions): number {
    const stream = this.#streamFor(stored, options);
    const bytes = options.use === 'vertices' ? padded(stored) : bytesOf(stored.data);
    const accessor = describe(stored, stream, options);
    const hash = hashOf(bytes) ^ stream.view;
    const twin = this.#byHash.get(hash);
    if (twin !== undefined && this.#holds(twin, accessor, stream, bytes)) return twin;
    while (this.#accessors[this.#nextAccessor]) this.#nextAccessor++;
    this.#accessors[this.#nextAccessor] = accessor;
    this.#byHash.set(hash, this.#nextAccessor);
    append(stream, bytes);
    return this.#nextAccessor;
  }

  /** Gives the index of the image's buffer view. */
  image(bytes: Uint8Array): number {
    const stream = this.#addStream({ use: 'image', stride: 1 });
    append(stream, bytes);
    return stream.view;
  }

  /** Call it once all accessors are there. */
  async compress(encode: Compress): Promise<void> {
    for (const stream of [...this.#byKind.values()].flat()) {
      const { use, stride, filter, bytes, length } = stream;
      if (use === 'image' || (use === 'data' && stride % 4 !== 0)) continue;
      const encoded = await encode(bytes.subarray(0, length), length / stride, stride, modeOf(use));
      // The codec makes noise a little larger.
      if (use !== 'data' || filter || encoded.length < length) stream.encoded = encoded;
    }
  }

  finish(): { bufferViews: GLTF.IBufferView[]; buffers: GLTF.IBuffer[]; binary: Uint8Array[] } {
    const pieces: Uint8Array[] = [];
    let [end, decodedEnd] = [0, 0];
    const store = (bytes: Uint8Array): GLTF.IBufferView => {
      const place = { buffer: 0, byteOffset: end || undefined, byteLength: bytes.length };
      pieces.push(bytes, new Uint8Array(-bytes.length & 3));
      end += bytes.length + (-bytes.length & 3);
      return place;
    };
    const bufferViews = Array.from(this.#views, (stream: Stream | undefined) => {
      if (!stream) return { buffer: 0, byteLength: 1 };
      const { use, stride, filter, bytes, length, encoded } = stream;
      const byteStride = use === 'vertices' ? stride : undefined;
      if (!encoded) return { ...store(bytes.subarray(0, length)), byteStride, target: targets[use] };
      const packed = { ...store(encoded), byteStride: stride, mode: modeOf(use), filter, count: length / stride };
      const place = { buffer: 1, byteOffset: decodedEnd || undefined, byteLength: length };
      decodedEnd += length + (-length & 3);
      return { ...place, byteStride, extensions: { EXT_meshopt_compression: packed } };
    });
    const fallback = { byteLength: decodedEnd, extensions: { EXT_meshopt_compression: { fallback: true } } };
    const buffers = [{ byteLength: end }, fallback].filter(({ byteLength }) => byteLength > 0);
    return { bufferViews, buffers, binary: pieces };
  }

  /** Whether an accessor that is written already is the same in all but its place. */
  #holds(index: number, accessor: GLTF.IAccessor, stream: Stream, bytes: Uint8Array): boolean {
    const known = this.#accessors[index];
    const { byteOffset = 0 } = known;
    if (!sameKeys.every((key) => known[key] === accessor[key])) return false;
    for (let at = 0; at < bytes.length; at++) if (stream.bytes[byteOffset + at] !== bytes[at]) return false;
    return true;
  }

  #streamFor({ data, size, filter }: Stored, { use, kind }: AccessorOptions): Stream {
    const stride =
      use === 'vertices' ? Math.ceil((size * data.BYTES_PER_ELEMENT) / 4) * 4 : size * data.BYTES_PER_ELEMENT;
    const alike = this.#byKind.get(kind) ?? [];
    let stream = alike.find((each) => each.use === use && each.stride === stride && each.filter === filter);
    if (!stream) this.#byKind.set(kind, [...alike, (stream = this.#addStream({ use, stride, filter }))]);
    return stream;
  }

  #addStream(layout: Pick<Stream, 'use' | 'stride' | 'filter'>): Stream {
    while (this.#views[this.#nextView]) this.#nextView++;
    return (this.#views[this.#nextView] = { ...layout, view: this.#nextView, bytes: new Uint8Array(0), length: 0 });
  }
}

const sameKeys = [
  'bufferView',
  'componentType',
  'count',
  'type',
  'normalized',
  'name',
  'extras',
  'extensions',
] as const;

/** For values that are about to be appended to the stream. */
function describe(stored: Stored, stream: Stream, { bounds, label }: AccessorOptions): GLTF.IAccessor {
  const { data, size, normalized, filter } = stored;
  const type = filter === 'EXPONENTIAL' ? 6 : componentTypes.findIndex((Type) => data instanceof Type);
  const range = bounds ? boundsOf(stored) : undefined;
  const accessor = {
    bufferView: stream.view,
    byteOffset: stream.length || undefined,
    componentType: (5120 + type) as GLTF.AccessorComponentType,
    count: data.length / size,
    type: types[stored.shown ?? size],
    normalized: normalized || undefined,
    min: range?.min,
    max: range?.max,
  };
  return label ? { ...accessor, ...(label as GLTF.IProperty) } : accessor;
}

/** The first piece is not copied, as it is often the only one. */
function append(stream: Stream, piece: Uint8Array): void {
  const { bytes, length } = stream;
  stream.length += piece.length;
  if (length === 0) return void (stream.bytes = piece);
  if (stream.length > bytes.length) (stream.bytes = new Uint8Array(2 * stream.length)).set(bytes.subarray(0, length));
  stream.bytes.set(piece, length);
}

const modeOf = (use: Stream['use']): StreamMode =>
  use === 'triangles' ? 'TRIANGLES' : use === 'indices' ? 'INDICES' : 'ATTRIBUTES';

const bytesOf = (data: Stored['data']): Uint8Array => new Uint8Array(data.buffer, data.byteOffset, data.byteLength);

/** FNV-1a. */
function hashOf(bytes: Uint8Array): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  // Small integers are cheaper keys.
  return hash >> 1;
}

export const powersOfTwo = /* @__PURE__ */ Float64Array.from({ length: 256 }, (_, at) => 2 ** (at - 128));

/** Each word is an 8-bit power of two over a 24-bit multiplier. */
export const fromExponential = (word: number): number => ((word << 8) >> 8) * powersOfTwo[(word >> 24) + 128];

function boundsOf({ data, size, filter }: Stored): { min: number[]; max: number[] } {
  const [min, max] = [new Array<number>(size), new Array<number>(size)];
  for (let axis = 0; axis < size; axis++) {
    let low = Infinity;
    let high = -Infinity;
    for (let at = axis; at < data.length; at += size) {
      const value = filter === 'EXPONENTIAL' ? fromExponential(data[at]) : data[at];
      low = Math.min(low, value);
      high = Math.max(high, value);
    }
    min[axis] = shortest(low);
    max[axis] = shortest(high);
  }
  return { min, max };
}

/** Each vertex starts on 4 bytes. */
export function padded({ data, size }: Stored): Uint8Array {
  const width = (Math.ceil((size * data.BYTES_PER_ELEMENT) / 4) * 4) / data.BYTES_PER_ELEMENT;
  if (width === size) return bytesOf(data);
  const wide = arrayLike(data, (data.length / size) * width);
  for (let from = 0, to = 0; from < data.length; to += width) {
    for (let component = 0; component < size; component++) wide[to + component] = data[from++];
  }
  return new Uint8Array(wide.buffer);
}
