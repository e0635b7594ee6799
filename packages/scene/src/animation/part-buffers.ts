import { VertexLayout } from '@biprism/device';
import type { DeviceBuffer, IndexBuffer, VertexField, VertexStream } from '@biprism/device';
import type { IndexArray, MeshCommand } from '@biprism/mesh';
import type { Shading } from '../batching/shading.js';
import type { Command } from '../gpu/placement.js';
import { VertexSource } from '../gpu/vertex-source.js';
import { chooseAttributes, describeInputs, interleave, planInterleaving, type Choices } from '../gpu/vertex-streams.js';
import type { Mesh } from '../graph/mesh.js';
import { posedFields, type PosedName } from './bind-pose.js';
import type { PosePool } from './pose-pool.js';
import type { RigPart } from './rig.js';

const isPosed = (choice: Choices[number]): choice is PosedName =>
  typeof choice === 'string' && Object.hasOwn(posedFields, choice);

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
  readonly levels: readonly (readonly Command[])[];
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

  sourcesFor(mesh: Mesh, shading: Shading): SlotSources {
    const key = JSON.stringify([shading.inputKey, mesh.attributeSet]);
    let sources = this.#sources.get(key);
    if (!sources) this.#sources.set(key, (sources = this.#plan(mesh, shading)));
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

  #convert({ primitive, indices: data, first = 0, count, baseVertex, restart }: MeshCommand): Command {
    const { device, bindPose } = this.pool;
    if (data && !this.#indices.has(data)) {
      this.#indices.set(data, device.createIndexBuffer({ data, label: this.part.name }));
    }
    // The buffer goes on into other parts and entities.
    count ??= (data?.length ?? bindPose.ranges.get(this.part)!.count) - first;
    return { primitive, indices: data && this.#indices.get(data), first, count, baseVertex, restart };
  }

  #plan(mesh: Mesh, shading: Shading): SlotSources {
    const { pool, part } = this;
    const choices = chooseAttributes(mesh, shading);
    const others = choices.map((choice) => (isPosed(choice) ? [] : choice));
    const plan = planInterleaving(mesh, others);
    const { fields, constants } = describeInputs(mesh, shading, others, plan);
    const posed: Record<string, VertexField> = {};
    choices.forEach((choice, index) => {
      if (!isPosed(choice)) return;
      const { name } = shading.source.reflection.attributes[index];
      posed[name] = { format: `float32x${posedFields[choice][1]}`, offset: 4 * posedFields[choice][0] };
      delete constants[name];
    });

    const shared: VertexStream[] = [];
    if (others.some((choice) => typeof choice === 'string')) {
      const key = JSON.stringify(plan.names);
      if (!this.#fixed.has(key)) {
        const data = interleave(new Uint8Array(plan.count * plan.stride), part.data.attributes, plan);
        this.#fixed.set(key, pool.device.createBuffer({ data, label: part.name }));
      }
      shared.push({ layout: new VertexLayout(fields, { stride: plan.stride }), buffer: this.#fixed.get(key) });
    }
    const stride = 4 * pool.bindPose.posedLength;
    const layout = choices.some(isPosed) ? new VertexLayout(posed, { stride }) : undefined;
    const start = pool.bindPose.ranges.get(part)!.first * stride;
    return this.#perSlot(layout, start, shared, constants);
  }

  /** Apart from `#plan`, so that the closure cannot hold on to a mesh. */
  #perSlot(
    layout: VertexLayout | undefined,
    start: number,
    shared: VertexStream[],
    constants: Record<string, readonly number[]>,
  ): SlotSources {
    const { pool, part } = this;
    return new SlotSources((slot) => {
      const own = layout ? [{ layout, buffer: pool.posed, offset: slot * pool.slotSize + start }] : [];
      return new VertexSource(pool.device, { streams: [...own, ...shared], constants, label: part.name });
    });
  }
}
