import { VertexLayout, type Device, type DeviceBuffer } from '@biprism/device';
import { fail } from '@biprism/device/backend';
import type { MeshData } from '@biprism/mesh';
import type { Shading } from '../batching/shading.js';
import type { GeometryCopy, Placement } from '../gpu/placement.js';
import { VertexSource } from '../gpu/vertex-source.js';
import { chooseAttributes, describeInputs } from '../gpu/vertex-streams.js';
import type { Mesh } from '../graph/mesh.js';
import type { Geometry } from '../resources/geometry.js';
import type { CardMesh } from './card-mesh.js';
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
  contents = -1;
  protected count = 0;
  protected readonly buffer: DeviceBuffer;
  readonly #layout: RecordLayout;
  readonly #sources = new Map<string, VertexSource>();

  constructor(
    readonly device: Device,
    layout: RecordLayout,
    capacity: number,
    label: string,
  ) {
    this.#layout = layout;
    this.buffer = device.createBuffer({ size: 4 * layout.length * Math.max(capacity, 1), label });
  }

  abstract refill(geometry: Geometry): boolean;

  place(mesh: Mesh, shading: Shading, sharing: boolean): Placement {
    if (shading.instanced) {
      const fix = 'Assign the material to the node that the items belong to, such as spheres.material.';
      fail('impostors/material', mesh.subject, `${shading.subject} cannot draw impostors here. ${fix}`);
    }
    (mesh as CardMesh).checkRecords?.();
    const layout = this.#layout;
    const stride = 4 * layout.length;
    const plan = { names: attributeNames(layout), offsets: layout.fields.map(({ offset }) => 4 * offset), stride };
    const choices = chooseAttributes(mesh, shading);
    const { key, fields, constants } = describeInputs(mesh, shading, choices, { ...plan, count: this.count });
    let source = this.#sources.get(key);
    if (!source) {
      const streams = [{ layout: new VertexLayout(fields, { stride }), buffer: this.buffer, divisor: 1 }];
      this.#sources.set(key, (source = new VertexSource(this.device, { streams, constants, label: mesh.name })));
    }
    const commands = this.count > 0 ? [{ primitive: 'triangle-strip' as const, count: 4, instances: this.count }] : [];
    return { copy: this, contents: this.contents, source, levels: [commands], clockwise: false, sharing };
  }

  dispose(): void {
    for (const each of [...this.#sources.values(), this.buffer]) each.dispose();
    this.contents = -1;
  }
}
