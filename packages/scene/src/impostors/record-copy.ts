import { VertexLayout, type DeviceBuffer, type VertexField, type VertexFormat } from '@biprism/device';
import type { MeshData } from '@biprism/mesh';
import type { GeometryBinding, GeometryCopy, Gpu, VertexInputs, VertexSource } from '../extension.js';
import type { Geometry } from '../index.js';
import type { RecordLayout } from './record-layout.js';

/** The renderer culls only what reads `position`, so a record's first field goes by that name. */
const attributeNames = ({ names }: RecordLayout): string[] => ['position', ...names.slice(1)];

/** Says which attributes a geometry of records has. It holds no vertices. */
export function describeRecords(layout: RecordLayout): MeshData {
  const data = new Float32Array(0);
  const attributes = attributeNames(layout).map((name, i) => [name, { data, size: layout.fields[i].size }]);
  return { attributes: Object.fromEntries(attributes), commands: [] };
}

/** Records in one buffer on a device, each drawn as an instance of a card with four corners. */
export abstract class RecordCopy implements GeometryCopy {
  protected count = 0;
  protected readonly buffer: DeviceBuffer;
  readonly #layout: RecordLayout;
  readonly #label: string;
  readonly #sources = new Map<string, VertexSource>();

  constructor(
    protected readonly gpu: Gpu,
    layout: RecordLayout,
    capacity: number,
    label: string,
  ) {
    this.#layout = layout;
    this.#label = label;
    this.buffer = gpu.device.createBuffer({ size: 4 * layout.length * Math.max(capacity, 1), label });
  }

  abstract refill(geometry: Geometry): boolean;

  bind({ key, attributes, constants }: VertexInputs): GeometryBinding {
    let source = this.#sources.get(key);
    if (!source) {
      const layout = this.#layout;
      const fields: Record<string, VertexField> = {};
      for (const [input, name] of Object.entries(attributes)) {
        const { size, offset } = layout.fields[attributeNames(layout).indexOf(name)];
        fields[input] = { format: `float32${size > 1 ? `x${size}` : ''}` as VertexFormat, offset: 4 * offset };
      }
      const stream = {
        layout: new VertexLayout(fields, { stride: 4 * layout.length }),
        buffer: this.buffer,
        divisor: 1,
      };
      this.#sources.set(
        key,
        (source = this.gpu.createVertexSource({ streams: [stream], constants, label: this.#label })),
      );
    }
    const commands = this.count > 0 ? [{ primitive: 'triangle-strip' as const, count: 4, instances: this.count }] : [];
    return { source, levels: [commands] };
  }

  dispose(): void {
    for (const each of [...this.#sources.values(), this.buffer]) each.dispose();
  }
}
