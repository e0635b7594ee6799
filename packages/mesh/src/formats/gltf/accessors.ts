import type { GLTF } from '@gltf-transform/core';
import type { AttributeArray, MeshAttribute } from '../../mesh.js';
import type { GltfFile } from './container.js';
import { componentCounts, componentTypes } from './names.js';

/** A file's accessors as typed arrays, each made once and at first need. Their sizes have been checked. */
export class Accessors {
  /** The bytes of each buffer view, decompressed. */
  readonly views: readonly Uint8Array[];
  readonly #file: GltfFile;
  readonly #sources: readonly GLTF.IAccessor[];
  readonly #decoded: ReadonlyMap<number, AttributeArray>;
  readonly #made: MeshAttribute[];

  /** `decoded` has the values of the accessors that Draco fills. */
  constructor(file: GltfFile, views: readonly Uint8Array[], decoded: ReadonlyMap<number, AttributeArray>) {
    this.#file = file;
    this.#sources = file.json.accessors ?? [];
    this.#made = new Array<MeshAttribute>(this.#sources.length);
    this.views = views;
    this.#decoded = decoded;
  }

  source(index: number): GLTF.IAccessor {
    return this.#sources[index];
  }

  get(index: number): MeshAttribute {
    return (this.#made[index] ??= this.#read(index));
  }

  count(index: number): number {
    const { data, size } = this.get(index);
    return data.length / size;
  }

  #read(index: number): MeshAttribute {
    const accessor = this.source(index);
    const { componentType, count, sparse, normalized } = accessor;
    const size = componentCounts[accessor.type];
    const data = this.#decoded.get(index) ?? this.#copy(accessor, componentType, count, size);
    if (sparse) {
      const places = this.#copy(sparse.indices, sparse.indices.componentType, sparse.count, 1);
      const values = this.#copy(sparse.values, componentType, sparse.count, size);
      places.forEach((place, at) => {
        if (!(place >= 0 && place * size < data.length)) {
          this.#file.fail(['accessors', index, 'sparse'], `replaces value ${place}, of ${count} (counted from 0).`);
        }
        data.set(values.subarray(at * size, (at + 1) * size), place * size);
      });
    }
    return normalized ? { data, size, normalized: true } : { data, size };
  }

  /** Into a buffer of its own, as a file need not align its values. */
  #copy(
    { bufferView, byteOffset = 0 }: { bufferView?: number; byteOffset?: number },
    componentType: number,
    count: number,
    size: number,
  ): AttributeArray {
    const Type = componentTypes[componentType - 5120];
    if (bufferView === undefined) return new Type(count * size);
    const source = this.views[bufferView];
    const width = size * Type.BYTES_PER_ELEMENT;
    const stride = this.#file.json.bufferViews?.[bufferView].byteStride ?? width;
    if (stride === width) return new Type(source.slice(byteOffset, byteOffset + count * width).buffer);
    const target = new Uint8Array(count * width);
    for (let to = 0, from = byteOffset; to < target.length; from += stride) {
      for (let byte = 0; byte < width; byte++) target[to++] = source[from + byte];
    }
    return new Type(target.buffer);
  }
}
