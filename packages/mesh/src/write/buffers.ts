import type { GLTF } from '@gltf-transform/core';
import type { ModelDetails, Property } from '../formats/gltf/annotations.js';
import { componentTypes } from '../formats/gltf/names.js';
import { concat } from '../io/bytes.js';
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
  readonly pieces: Uint8Array[];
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
  readonly #streams = new Map<string, Stream>();
  readonly #views: Stream[] = [];
  readonly #written = new Map<string, { index: number; bytes: Uint8Array }>();
  #nextAccessor = 0;
  #nextView = 0;

  constructor(pinned?: ModelDetails['pinned']) {
    for (const { index: view, bytes } of pinned?.views ?? []) {
      this.#views[view] = { view, use: 'image', stride: 1, pieces: [bytes], length: bytes.length };
    }
    for (const { index, values, label } of pinned?.accessors ?? []) {
      const options = { use: 'data', kind: `pinned ${index}`, label } as const;
      this.#accessors[index] = this.#describe(values, bytesOf(values.data), options);
    }
  }

  get accessors(): GLTF.IAccessor[] {
    return Array.from(this.#accessors, (accessor) => accessor ?? spareAccessor);
  }

  accessor(stored: Stored, options: AccessorOptions): number {
    const { data, size, shown, normalized, filter } = stored;
    const { use, kind, label } = options;
    const bytes = use === 'vertices' ? padded(stored) : bytesOf(data);
    const layout = [use, kind, data.constructor.name, size, shown, normalized, filter];
    const key = `${layout} ${hashOf(bytes)} ${label && JSON.stringify(label)}`;
    const same = this.#written.get(key);
    if (same && same.bytes.length === bytes.length && same.bytes.every((byte, at) => byte === bytes[at]))
      return same.index;
    while (this.#accessors[this.#nextAccessor]) this.#nextAccessor++;
    this.#accessors[this.#nextAccessor] = this.#describe(stored, bytes, options);
    this.#written.set(key, { index: this.#nextAccessor, bytes });
    return this.#nextAccessor;
  }

  /** Gives the index of the image's buffer view. */
  image(bytes: Uint8Array): number {
    const stream = this.#stream(`image ${this.#streams.size}`, { use: 'image', stride: 1 });
    stream.pieces.push(bytes);
    stream.length = bytes.length;
    return stream.view;
  }

  /** Call it once all accessors are there. */
  async compress(encode: Compress): Promise<void> {
    for (const stream of this.#streams.values()) {
      const { use, stride, filter, pieces, length } = stream;
      if (use === 'image' || (use === 'data' && stride % 4 !== 0)) continue;
      const encoded = await encode(concat(pieces), length / stride, stride, modeOf(use));
      // The codec makes noise a little larger.
      if (use !== 'data' || filter || encoded.length < length) stream.encoded = encoded;
    }
  }

  finish(): { bufferViews: GLTF.IBufferView[]; buffers: GLTF.IBuffer[]; binary: Uint8Array } {
    const pieces: Uint8Array[] = [];
    let [end, decodedEnd] = [0, 0];
    const append = (bytes: Uint8Array): GLTF.IBufferView => {
      const place = { buffer: 0, byteOffset: end || undefined, byteLength: bytes.length };
      pieces.push(bytes, new Uint8Array(-bytes.length & 3));
      end += bytes.length + (-bytes.length & 3);
      return place;
    };
    const bufferViews = Array.from(this.#views, (stream: Stream | undefined) => {
      if (!stream) return { buffer: 0, byteLength: 1 };
      const { use, stride, filter, pieces, length, encoded } = stream;
      const byteStride = use === 'vertices' ? stride : undefined;
      if (!encoded) return { ...append(concat(pieces)), byteStride, target: targets[use] };
      const packed = { ...append(encoded), byteStride: stride, mode: modeOf(use), filter, count: length / stride };
      const place = { buffer: 1, byteOffset: decodedEnd || undefined, byteLength: length };
      decodedEnd += length + (-length & 3);
      return { ...place, byteStride, extensions: { EXT_meshopt_compression: packed } };
    });
    const fallback = { byteLength: decodedEnd, extensions: { EXT_meshopt_compression: { fallback: true } } };
    const buffers = [{ byteLength: end }, fallback].filter(({ byteLength }) => byteLength > 0);
    return { bufferViews, buffers, binary: concat(pieces) };
  }

  #describe(stored: Stored, bytes: Uint8Array, { use, kind, bounds, label }: AccessorOptions): GLTF.IAccessor {
    const { data, size, normalized, filter } = stored;
    const count = data.length / size;
    const stride = bytes.length / count;
    const stream = this.#stream(`${use} ${kind} ${stride} ${filter}`, { use, stride, filter });
    const type = filter === 'EXPONENTIAL' ? 6 : componentTypes.findIndex((Type) => data instanceof Type);
    const range = bounds && rangeOf([filter === 'EXPONENTIAL' ? fromExponential(data) : data], size);
    const byteOffset = stream.length || undefined;
    stream.pieces.push(bytes);
    stream.length += bytes.length;
    return {
      bufferView: stream.view,
      byteOffset,
      componentType: (5120 + type) as GLTF.AccessorComponentType,
      count,
      type: types[stored.shown ?? size],
      normalized: normalized || undefined,
      ...(range && { min: range.min.map(shortest), max: range.max.map(shortest) }),
      ...(label as GLTF.IProperty),
    };
  }

  #stream(key: string, layout: Pick<Stream, 'use' | 'stride' | 'filter'>): Stream {
    let stream = this.#streams.get(key);
    if (stream) return stream;
    while (this.#views[this.#nextView]) this.#nextView++;
    stream = this.#views[this.#nextView] = { ...layout, view: this.#nextView, pieces: [], length: 0 };
    this.#streams.set(key, stream);
    return stream;
  }
}

const modeOf = (use: Stream['use']): StreamMode =>
  use === 'triangles' ? 'TRIANGLES' : use === 'indices' ? 'INDICES' : 'ATTRIBUTES';

const bytesOf = (data: Stored['data']): Uint8Array => new Uint8Array(data.buffer, data.byteOffset, data.byteLength);

/** FNV-1a. */
function hashOf(bytes: Uint8Array): number {
  let hash = 0x811c9dc5 | 0;
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return hash;
}

const powersOfTwo = /* @__PURE__ */ Float64Array.from({ length: 256 }, (_, at) => 2 ** (at - 128));

/** Each word is an 8-bit power of two over a 24-bit multiplier. */
export function fromExponential(words: ArrayLike<number>): Float32Array {
  const values = new Float32Array(words.length);
  for (let at = 0; at < words.length; at++) values[at] = ((words[at] << 8) >> 8) * powersOfTwo[(words[at] >> 24) + 128];
  return values;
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
