import type { Device, DeviceBuffer, IndexBuffer } from '@biprism/device';
import type { IndexArray, MeshCommand, MeshData } from '@biprism/mesh';
import type { Geometry, GeometryBinding, GeometryCommand as Command, GeometryCopy } from '../resources/geometry.js';
import { Interleaving } from '../resources/interleaving.js';
import type { VertexInputs } from '../resources/vertex-inputs.js';
import { restartIndex, type Allocation, type GeometryPool } from './geometry-pool.js';
import { VertexSource } from './vertex-source.js';

/** Some of a geometry's attributes, interleaved in a buffer. */
interface Upload {
  readonly plan: Interleaving;
  readonly buffer: DeviceBuffer;
  readonly sources: Map<string, VertexSource>;
  readonly allocation?: Allocation;
  levels: Command[][];
  /** Kept for a geometry that is updated. */
  bytes?: Uint8Array;
}

const levelsOf = ({ commands, lods = [] }: MeshData): (readonly MeshCommand[])[] => [
  commands,
  ...lods.map((lod) => lod.commands),
];

// One shape for all, which keeps the loop that draws them fast.
const commandOf = (
  from: MeshCommand,
  indices: IndexBuffer | undefined,
  first?: number,
  count?: number,
  baseVertex?: number,
  restart?: number,
): Command => ({
  primitive: from.primitive,
  indices,
  first,
  count,
  baseVertex,
  restart,
});

/** Whether a command keeps to its own vertices. One that strays must not reach a neighbour's: the device refuses it. */
function staysWithin({ indices, first = 0, count, baseVertex = 0, restart }: MeshCommand, vertices: number): boolean {
  const total = indices?.length ?? vertices;
  const end = count === undefined ? total : first + count;
  if (![first, end, baseVertex].every(Number.isInteger) || first < 0 || end < first || end > total) return false;
  if (!indices) return !baseVertex && restart === undefined;
  const fits = (index: number): boolean =>
    index === restart || (index + baseVertex >= 0 && index + baseVertex < vertices);
  return ArrayBuffer.isView(indices) && indices.subarray(first, end).every(fits);
}

/** A geometry on a device. Attributes are uploaded when a draw first needs them. */
export class GpuGeometry implements GeometryCopy {
  readonly #uploads = new Map<string, Upload>();
  readonly #indices = new Map<IndexArray, IndexBuffer>();
  /** A geometry that is updated gets buffers of its own, which are replaced whole without waiting for the GPU. */
  #streaming = false;

  constructor(
    private readonly device: Device,
    private readonly pool: GeometryPool,
  ) {}

  bind({ attributes, constants, movable }: VertexInputs, { data, name: label }: Geometry): GeometryBinding {
    const plan = new Interleaving(data, attributes);
    const shared = movable && this.pool.options.sharedBuffers && !this.#streaming;
    const key = JSON.stringify([plan.names, shared]);
    const upload =
      this.#uploads.get(key) ?? (shared ? this.#share(data, plan) : undefined) ?? this.#own(data, plan, label);
    this.#uploads.set(key, upload);

    const inputKey = plan.layoutKey + JSON.stringify(constants);
    let source = upload.sources.get(inputKey);
    if (!source) {
      const streams = plan.layout ? [{ layout: plan.layout, buffer: upload.buffer }] : [];
      upload.sources.set(inputKey, (source = new VertexSource(this.device, { streams, constants, label })));
    }
    return { source, levels: upload.levels };
  }

  refill({ data, name }: Geometry): true {
    if (!this.#streaming) this.dispose();
    this.#streaming = true;
    for (const [indices, buffer] of this.#indices) buffer.write(indices);
    for (const upload of this.#uploads.values()) {
      upload.buffer.write(upload.plan.pack(data, upload.bytes));
      upload.levels = this.#ownCommands(data, name);
    }
    return true;
  }

  dispose(): void {
    for (const { allocation, sources, buffer } of this.#uploads.values()) {
      if (allocation) this.pool.giveBack(allocation);
      else for (const each of [...sources.values(), buffer]) each.dispose();
    }
    for (const buffer of this.#indices.values()) buffer.dispose();
    this.#uploads.clear();
    this.#indices.clear();
  }

  #own(data: MeshData, plan: Interleaving, label: string): Upload {
    const levels = this.#ownCommands(data, label);
    const bytes = plan.pack(data);
    const buffer = this.device.createBuffer({ data: bytes, usage: this.#streaming ? 'stream' : 'static', label });
    return { plan, buffer, sources: new Map(), levels, bytes: this.#streaming ? bytes : undefined };
  }

  #ownCommands(data: MeshData, label: string): Command[][] {
    const convert = (command: MeshCommand): Command => {
      const { indices, first, count, baseVertex, restart } = command;
      if (indices && !this.#indices.has(indices))
        this.#indices.set(indices, this.device.createIndexBuffer({ data: indices, label }));
      return commandOf(command, indices && this.#indices.get(indices), first, count, baseVertex, restart);
    };
    return levelsOf(data).map((commands) => commands.map(convert));
  }

  /** The indices are moved to their place in a page beforehand, as a base vertex costs WebGL2 a call for each attribute. */
  #share(data: MeshData, plan: Interleaving): Upload | undefined {
    const all = levelsOf(data).flat();
    const lengthOf = ({ indices, first = 0, count }: MeshCommand): number =>
      count ?? (indices?.length ?? plan.count) - first;
    if (plan.count > restartIndex || !all.every((command) => staysWithin(command, plan.count))) return undefined;
    const moved = new Uint16Array(all.reduce((sum, command) => sum + (command.indices ? lengthOf(command) : 0), 0));
    const allocation = this.pool.take(plan.stride, plan.count, moved.length);
    if (!allocation) return undefined;

    const { page, vertex, index } = allocation;
    let at = 0;
    const convert = (command: MeshCommand): Command => {
      const { indices, first = 0, baseVertex = 0, restart } = command;
      const count = lengthOf(command);
      if (!indices) return commandOf(command, undefined, vertex + first, count);
      for (let i = first; i < first + count; i++) {
        moved[at++] = indices[i] === restart ? restartIndex : indices[i] + baseVertex + vertex;
      }
      return commandOf(
        command,
        page.indices,
        index + at - count,
        count,
        0,
        restart === undefined ? restart : restartIndex,
      );
    };
    const levels = levelsOf(data).map((commands) => commands.map(convert));
    page.indices.write(moved, index);
    page.buffer.write(plan.pack(data), vertex * plan.stride);
    return { plan, buffer: page.buffer, sources: page.sources, allocation, levels };
  }
}
