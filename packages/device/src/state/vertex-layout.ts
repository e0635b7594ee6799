import { alignUp } from '../support/bytes.js';
import { checkInteger, checkNumber, checkOptions } from '../support/checks.js';
import { fail } from '../support/errors.js';
import { type VertexFormat, type VertexFormatInfo, encodeComponent, vertexFormatInfo } from './vertex-format.js';

export const maxAttributes = 16;
const maxStride = 255;

/** The shader reads `stored * scale + offset`. Components that the lists leave out are unchanged. */
export interface VertexDecode {
  readonly scale: ArrayLike<number>;
  readonly offset: ArrayLike<number>;
}

export interface VertexField {
  readonly format: VertexFormat;
  /** Binds to this shader location rather than to the input with the field's name. */
  readonly location?: number;
  /** Bytes from the start of the record. Default: after the field before, on a multiple of 4. */
  readonly offset?: number;
  /** How many values of `format` follow each other, for a matrix or array input. Default 1. */
  readonly columns?: number;
  /** For quantised data, such as 16-bit positions in their bounding box. */
  readonly decode?: VertexDecode;
}

export interface PlacedField {
  readonly name: string;
  readonly format: VertexFormatInfo;
  readonly location: number | undefined;
  readonly offset: number;
  readonly columns: number;
  /** Four scales, then four offsets. */
  readonly decode: Float32Array | undefined;
}

function packDecode(subject: string, { scale, offset }: VertexDecode): Float32Array {
  const values = [0, 1, 2, 3].map((i) => scale[i] ?? 1).concat([0, 1, 2, 3].map((i) => offset[i] ?? 0));
  return Float32Array.from(values, (value) => checkNumber(subject, 'decode', value));
}

/**
 * A vertex as a record of named fields. It needs no device.
 *
 * @example
 * const layout = new VertexLayout({ position: 'float32x2', color: 'unorm8x3' });
 * const data = layout.pack([{ position: [0, 1], color: [1, 0, 0] }]);
 */
export class VertexLayout<Name extends string = string> {
  /** Bytes from one record to the next. */
  readonly stride: number;
  /** @internal */
  readonly fields: readonly PlacedField[];

  /** @param options.stride Default: the fields' size, rounded up to a multiple of 4. */
  constructor(fields: Readonly<Record<Name, VertexFormat | VertexField>>, options: { readonly stride?: number } = {}) {
    checkOptions('Vertex layout', options, ['stride']);
    let next = 0;
    let size = 0;
    this.fields = Object.entries<VertexFormat | VertexField>(fields).map(([name, given]) => {
      const subject = `Vertex field "${name}"`;
      const field = typeof given === 'string' ? { format: given } : given;
      checkOptions<VertexField>(subject, field, ['format', 'location', 'offset', 'columns', 'decode']);
      const format = vertexFormatInfo(subject, field.format);
      const offset = checkInteger(subject, 'offset', field.offset ?? alignUp(next, 4), 0);
      const columns = checkInteger(subject, 'columns', field.columns ?? 1, 1, maxAttributes);
      const { location } = field;
      if (location !== undefined) checkInteger(subject, 'location', location, 0, maxAttributes - columns);
      next = offset + format.size * columns;
      size = Math.max(size, next);
      return { name, format, location, offset, columns, decode: field.decode && packDecode(subject, field.decode) };
    });
    if (size === 0) fail('vertex/format', 'Vertex layout', 'it has no fields. Give it at least one.');
    this.stride = checkInteger('Vertex layout', 'stride', options.stride ?? alignUp(size, 4), size, maxStride);
    for (const { name, format, offset } of this.fields) {
      if (offset % format.alignment === 0 && this.stride % format.alignment === 0) continue;
      const problem = `its offset (${offset}) and the stride (${this.stride}) must be multiples of ${format.alignment}`;
      fail('vertex/alignment', `Vertex field "${name}"`, `${problem}, as ${format.name} needs.`);
    }
  }

  /** Encodes records as the shader should read them: 0…1 for `unorm`, and so on. Values out of range are clamped. */
  pack(records: readonly Readonly<Record<Name, number | ArrayLike<number>>>[]): Uint8Array<ArrayBuffer> {
    const bytes = new Uint8Array(records.length * this.stride);
    const view = new DataView(bytes.buffer);
    records.forEach((record, index) => {
      for (const { name, format, offset, columns, decode } of this.fields) {
        const given = record[name as Name];
        const values: ArrayLike<number> | undefined = typeof given === 'number' ? [given] : given;
        const length = format.components * columns;
        if (values?.length !== length) {
          fail(
            'vertex/record',
            `Vertex ${index}`,
            `"${name}" takes ${length} numbers, but has ${values?.length ?? 0}.`,
          );
        }
        for (let i = 0; i < length; i++) {
          const component = i % format.components;
          const start = index * this.stride + offset + Math.floor(i / format.components) * format.size;
          const value = decode ? (values[i] - decode[4 + component]) / (decode[component] || 1) : values[i];
          encodeComponent(view, start, format, component, value);
        }
      }
    });
    return bytes;
  }
}
