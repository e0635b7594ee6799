import type { Device, DeviceBuffer, IndexBuffer, VertexArray } from '@biprism/device';
import type { AttributeArray, IndexArray } from '@biprism/mesh';
import type { Mesh } from '../graph/mesh.js';
import { describeVertices } from './vertex-streams.js';

/** A geometry on a device. An array is uploaded when a draw first needs it, and once however often it is used. */
export class GpuGeometry {
  readonly #device: Device;
  readonly #label: string;
  readonly #buffers: { data: AttributeArray; buffer: DeviceBuffer }[] = [];
  readonly #indices = new Map<IndexArray, IndexBuffer>();
  /** By attribute set, then by the material's `inputKey`. */
  readonly #vertices = new Map<string | undefined, Map<string, VertexArray>>();

  constructor(device: Device, label: string) {
    this.#device = device;
    this.#label = label;
  }

  vertices(mesh: Mesh): VertexArray {
    return this.#vertices.get(mesh.attributeSet)?.get(mesh.material.inputKey) ?? this.#bind(mesh);
  }

  indices(data: IndexArray): IndexBuffer {
    let buffer = this.#indices.get(data);
    if (!buffer) this.#indices.set(data, (buffer = this.#device.createIndexBuffer({ data, label: this.#label })));
    return buffer;
  }

  refill(): true {
    for (const { data, buffer } of this.#buffers) buffer.write(data);
    for (const [data, buffer] of this.#indices) buffer.write(data);
    return true;
  }

  dispose(): void {
    for (const arrays of this.#vertices.values()) for (const array of arrays.values()) array.dispose();
    for (const { buffer } of this.#buffers) buffer.dispose();
    for (const buffer of this.#indices.values()) buffer.dispose();
  }

  #bind(mesh: Mesh): VertexArray {
    const array = this.#device.createVertexArray(describeVertices(mesh, (data) => this.#buffer(data)));
    const arrays = this.#vertices.get(mesh.attributeSet) ?? new Map<string, VertexArray>();
    this.#vertices.set(mesh.attributeSet, arrays.set(mesh.material.inputKey, array));
    return array;
  }

  /** Interleaved attributes are different views of the same bytes. */
  #buffer(data: AttributeArray): DeviceBuffer {
    const same = this.#buffers.find(
      ({ data: other }) =>
        other.buffer === data.buffer && other.byteOffset === data.byteOffset && other.byteLength === data.byteLength,
    );
    if (same) return same.buffer;
    const buffer = this.#device.createBuffer({ data, label: this.#label });
    this.#buffers.push({ data, buffer });
    return buffer;
  }
}
