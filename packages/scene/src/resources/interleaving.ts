import { VertexLayout, type VertexField, type VertexFormat } from '@biprism/device';
import { alignUp } from '@biprism/device/backend';
import type { MeshAttribute, MeshData } from '@biprism/mesh';

function formatOf({ data, size, normalized, encoding }: MeshAttribute): VertexFormat {
  if (encoding === 'snorm10-10-10-2') return encoding;
  const type = data[Symbol.toStringTag];
  const kind = type[0] === 'F' ? 'float' : `${type[0] === 'U' ? 'u' : 's'}${normalized ? 'norm' : 'int'}`;
  return `${encoding ?? kind + data.BYTES_PER_ELEMENT * 8}${size > 1 ? `x${size}` : ''}` as VertexFormat;
}

const widthOf = ({ data, size, encoding }: MeshAttribute): number =>
  encoding === 'snorm10-10-10-2' ? 4 : size * data.BYTES_PER_ELEMENT;

function countOf(attribute: MeshAttribute): number {
  const { data, byteStride = widthOf(attribute), byteOffset = 0 } = attribute;
  return Math.max(0, Math.floor((data.byteLength - byteOffset - widthOf(attribute)) / byteStride) + 1);
}

/**
 * Some of a mesh's attributes side by side in one record, for a geometry that uploads itself.
 *
 * @example
 * const records = new Interleaving(geometry.data, inputs.attributes);
 * const stream = { layout: records.layout, buffer: device.createBuffer({ data: records.pack(geometry.data) }) };
 */
export class Interleaving {
  /** The attributes, in the order in which they lie. */
  readonly names: readonly string[];
  /** Absent where there are none. */
  readonly layout: VertexLayout | undefined;
  /** @internal */
  readonly stride: number = 0;
  /** @internal */
  readonly count: number;
  /** @internal Equal for equal layouts, of any mesh. */
  readonly layoutKey: string;
  readonly #offsets: number[] = [];

  /** @param inputs The attribute that feeds each of a program's inputs. */
  constructor({ attributes }: MeshData, inputs: Readonly<Record<string, string>>) {
    const names = (this.names = [...new Set(Object.values(inputs))].sort());
    for (const name of names) {
      this.#offsets.push(this.stride);
      this.stride += alignUp(widthOf(attributes[name]), 4);
    }
    const fields: Record<string, VertexField> = {};
    for (const [input, name] of Object.entries(inputs)) {
      const { scale, offset } = attributes[name];
      const decode = scale || offset ? { scale: scale ?? [], offset: offset ?? [] } : undefined;
      fields[input] = { format: formatOf(attributes[name]), offset: this.#offsets[names.indexOf(name)], decode };
    }
    this.count = names.length && Math.min(...names.map((name) => countOf(attributes[name])));
    this.layout = this.stride > 0 ? new VertexLayout(fields, { stride: this.stride }) : undefined;
    this.layoutKey = JSON.stringify(fields);
  }

  /** The records' bytes, in `out` if it is given. */
  pack({ attributes }: MeshData, out: Uint8Array = new Uint8Array(this.count * this.stride)): Uint8Array {
    this.names.forEach((name, index) => {
      const width = widthOf(attributes[name]);
      const { data, byteStride = width, byteOffset = 0 } = attributes[name];
      const unit = (width | byteStride | byteOffset | data.byteOffset) % 4 ? 1 : 4;
      const Units = unit === 4 ? Int32Array : Uint8Array;
      const source = new Units(data.buffer as ArrayBuffer, data.byteOffset, Math.floor(data.byteLength / unit));
      const target = new Units(out.buffer as ArrayBuffer, out.byteOffset, out.length / unit);
      const [length, fromStep, toStep] = [width / unit, byteStride / unit, this.stride / unit];
      let from = byteOffset / unit;
      let to = this.#offsets[index] / unit;
      for (let vertex = 0; vertex < this.count; vertex++, from += fromStep, to += toStep) {
        for (let i = 0; i < length; i++) target[to + i] = source[from + i];
      }
    });
    return out;
  }
}
