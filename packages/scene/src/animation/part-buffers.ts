import { VertexLayout } from '@biprism/device';
import type { DeviceBuffer, IndexBuffer, VertexField, VertexStream } from '@biprism/device';
import type { IndexArray, MeshCommand } from '@biprism/mesh';
import { Interleaving, type GeometryCommand, type Gpu, type VertexInputs, type VertexSource } from '../extension.js';
import { posedFields, type PosedName } from './bind-pose.js';
import type { PosePool } from './pose-pool.js';
import type { RigPart } from './rig.js';

const isPosed = (name: string): name is PosedName => Object.hasOwn(posedFields, name);

/**
 * One way to read a part, for each slot. Each has a vertex array of its own, as a base vertex would move the shared
 * attributes too, and costs WebGL2 a call for each.
 */
export class SlotSources {
  readonly #sources: (VertexSource | undefined)[] = [];

  constructor(private readonly create: (slot: number) => VertexSource) {}

  at(slot: number): VertexSource {
    return (this.#sources[slot] ??= this.create(slot));
  }

  clear(): void {
    for (const source of this.#sources.splice(0)) source?.dispose();
  }
}

/** What all entities share of one part on a device: its indices, and the attributes that no pose changes. */
export class PartBuffers {
  readonly levels: readonly (readonly GeometryCommand[])[];
  readonly #indices = new Map<IndexArray, IndexBuffer>();
  /** By the attributes in them. */
  readonly #fixed = new Map<string, DeviceBuffer>();
  readonly #sources = new Map<string, SlotSources>();

  constructor(
    private readonly pool: PosePool,
    private readonly part: RigPart,
  ) {
    const { commands, lods = [] } = part.data;
    this.levels = [commands, ...lods.map((lod) => lod.commands)].map((level) => level.map(this.#convert, this));
  }

  sourcesFor(inputs: VertexInputs, gpu: Gpu): SlotSources {
    let sources = this.#sources.get(inputs.key);
    if (!sources) this.#sources.set(inputs.key, (sources = this.#plan(inputs, gpu)));
    return sources;
  }

  /** For when the pool's buffer goes. */
  dropSources(): void {
    for (const sources of this.#sources.values()) sources.clear();
  }

  dispose(): void {
    this.dropSources();
    for (const buffer of [...this.#indices.values(), ...this.#fixed.values()]) buffer.dispose();
  }

  #convert({ primitive, indices: data, first = 0, count, baseVertex, restart }: MeshCommand): GeometryCommand {
    const { device, bindPose } = this.pool;
    if (data && !this.#indices.has(data)) {
      this.#indices.set(data, device.createIndexBuffer({ data, label: this.part.name }));
    }
    // The buffer goes on into other parts and entities.
    count ??= (data?.length ?? bindPose.ranges.get(this.part)!.count) - first;
    return { primitive, indices: data && this.#indices.get(data), first, count, baseVertex, restart };
  }

  #plan({ attributes, constants }: VertexInputs, gpu: Gpu): SlotSources {
    const { pool, part } = this;
    const posed: Record<string, VertexField> = {};
    const fixed: Record<string, string> = {};
    for (const [input, name] of Object.entries(attributes)) {
      if (isPosed(name)) posed[input] = { format: `float32x${posedFields[name][1]}`, offset: 4 * posedFields[name][0] };
      else fixed[input] = name;
    }

    const records = new Interleaving(part.data, fixed);
    const shared: VertexStream[] = [];
    if (records.layout) {
      const key = JSON.stringify(records.names);
      const buffer =
        this.#fixed.get(key) ?? gpu.device.createBuffer({ data: records.pack(part.data), label: part.name });
      this.#fixed.set(key, buffer);
      shared.push({ layout: records.layout, buffer });
    }
    const stride = 4 * pool.bindPose.posedLength;
    const layout = Object.keys(posed).length > 0 ? new VertexLayout(posed, { stride }) : undefined;
    const start = pool.bindPose.ranges.get(part)!.first * stride;
    return new SlotSources((slot) => {
      const own = layout ? [{ layout, buffer: pool.posed, offset: slot * pool.slotSize + start }] : [];
      return gpu.createVertexSource({ streams: [...own, ...shared], constants, label: part.name });
    });
  }
}
