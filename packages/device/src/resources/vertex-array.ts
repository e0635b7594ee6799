import type { AttributeBinding, Handle } from '../contract/backend-contract.js';
import type { VertexFormat } from '../state/vertex-format.js';
import { type VertexField, VertexLayout } from '../state/vertex-layout.js';
import { checkInteger, checkOptions } from '../support/checks.js';
import { fail } from '../support/errors.js';
import { DeviceBuffer } from './buffer.js';
import { type Context, type LinkedProgram, Resource } from './context.js';
import { type Constants, type StreamField, matchAttributes } from './vertex-binding.js';

const maxStreams = 8;

/** Records of one layout, one after another. Give either `buffer` or `data`. */
export interface VertexStream {
  readonly layout: VertexLayout | Readonly<Record<string, VertexFormat | VertexField>>;
  readonly buffer?: DeviceBuffer;
  /** Goes into a static buffer that is disposed with the vertex array. */
  readonly data?: ArrayBufferView | ArrayBuffer;
  /** Bytes before the first record. */
  readonly offset?: number;
  /** 0, the default, steps for each vertex; n steps once in n instances. */
  readonly divisor?: number;
}

export interface VertexArrayOptions<
  Streams extends readonly VertexStream[] = readonly VertexStream[],
  Constant extends string = string,
> {
  /** One stream for interleaved fields, several (up to 8) for separate ones. */
  readonly streams: Streams;
  /** Values, by name, for inputs that no field feeds. Missing components read (0, 0, 0, 1). */
  readonly constants?: Readonly<Record<Constant, Constants[string]>>;
  readonly label?: string;
}

/** How one set of shader inputs reads a vertex array. */
export interface VertexInput {
  readonly handle: Handle;
  readonly attributes: readonly AttributeBinding[];
  readonly buffers: readonly DeviceBuffer[];
  /** How many vertices and instances the fields that are read hold. */
  readonly vertices: number;
  readonly instances: number;
  readonly maxDivisor: number;
}

function recordCount({ field, buffer, offset, stride }: StreamField): number {
  const firstEnd = offset + field.offset + field.format.size * field.columns;
  return Math.max(0, Math.floor((buffer.size - firstEnd) / stride) + 1);
}

function vertexCount(fields: readonly StreamField[]): number {
  return Math.min(...fields.filter(({ divisor }) => divisor === 0).map(recordCount));
}

/**
 * Where vertices come from. It fits any program whose inputs it can feed; spare fields are fine.
 *
 * @example
 * const vertices = device.createVertexArray({
 *   streams: [{ layout: { position: 'float32x2' }, data: new Float32Array([0, 1, -1, -1, 1, -1]) }],
 * });
 */
export class VertexArray<Fields extends string = string> extends Resource {
  /** Never present. It carries the fields' names and formats, to check them against a declared program. */
  declare readonly types?: Fields;
  /** How many vertices every per-vertex field has; `Infinity` when there is no such field. */
  readonly count: number;
  readonly #fields: StreamField[] = [];
  readonly #constants: Constants;
  readonly #owned: DeviceBuffer[] = [];
  readonly #inputs = new Map<string, VertexInput>();

  /** @internal */
  constructor(context: Context, options: VertexArrayOptions) {
    super(context, 'Vertex array', options.label);
    checkOptions(this.subject, options, ['streams', 'constants', 'label']);
    checkInteger(this.subject, 'the number of streams', options.streams?.length, 0, maxStreams);
    this.#constants = structuredClone(options.constants ?? {});
    try {
      options.streams.forEach((stream, index) => this.#addStream(stream, index, options.label));
    } catch (error) {
      this.release();
      throw error;
    }
    this.count = vertexCount(this.#fields);
    this.register();
  }

  #addStream(stream: VertexStream, index: number, label: string | undefined): void {
    const { subject } = this;
    checkOptions(subject, stream, ['layout', 'buffer', 'data', 'offset', 'divisor']);
    if (stream.data ? stream.buffer : !(stream.buffer instanceof DeviceBuffer)) {
      fail('vertex/stream', subject, `stream ${index} needs either data or a buffer from device.createBuffer().`);
    }
    const { fields, stride } = stream.layout instanceof VertexLayout ? stream.layout : new VertexLayout(stream.layout);
    const offset = checkInteger(subject, 'offset', stream.offset ?? 0, 0);
    const divisor = checkInteger(subject, 'divisor', stream.divisor ?? 0, 0);
    const buffer = stream.buffer ?? new DeviceBuffer(this.context, { data: stream.data, label });
    if (!stream.buffer) this.#owned.push(buffer);
    buffer.check(this.context);
    for (const field of fields) {
      const { name, location, format } = field;
      if (offset % format.alignment !== 0) {
        fail('vertex/alignment', subject, `offset ${offset} must be a multiple of ${format.alignment} for "${name}".`);
      }
      const twin = this.#fields.find(
        ({ field: other }) => other.location === location && (location !== undefined || other.name === name),
      );
      if (twin) {
        fail('vertex/duplicate', subject, `fields "${twin.field.name}" and "${name}" feed the same input. Drop one.`);
      }
      this.#fields.push({ field, stream: index, buffer, offset, stride, divisor });
    }
  }

  /** @internal Programs with the same inputs share the result. */
  inputFor({ program, inputKey }: LinkedProgram): VertexInput {
    let input = this.#inputs.get(inputKey);
    if (!input) {
      const { attributes, used } = matchAttributes(this.subject, program, this.#fields, this.#constants);
      const buffers = [...new Set(used.map(({ buffer }) => buffer))];
      for (const buffer of buffers) buffer.check(this.context);
      input = {
        handle: this.context.backend.createVertexInput(program.reflection.geometry ? [] : attributes),
        attributes,
        buffers,
        vertices: vertexCount(used),
        maxDivisor: Math.max(0, ...used.map(({ divisor }) => divisor)),
        instances: Math.min(...used.filter((one) => one.divisor > 0).map((one) => recordCount(one) * one.divisor)),
      };
      this.#inputs.set(inputKey, input);
    }
    return input;
  }

  /** @internal */
  protected release(): void {
    for (const { handle } of this.#inputs.values()) this.context.retire(handle);
    for (const buffer of this.#owned) buffer.dispose();
  }
}
