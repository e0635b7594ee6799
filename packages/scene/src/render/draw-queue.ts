import type { Pass } from '@biprism/device';
import type { GpuResources } from '../gpu/gpu-resources.js';
import { changeKey, GpuVariant } from '../gpu/gpu-variant.js';
import type { InstanceStream } from '../gpu/instance-stream.js';
import type { InstanceSource, VertexSource } from '../gpu/vertex-source.js';
import type { Mesh } from '../graph/mesh.js';
import type { GeometryCommand } from '../resources/geometry.js';
import { grown } from '../resources/grown.js';
import { BackToFront } from '../visibility/back-to-front.js';
import type { Batch } from '../visibility/batch.js';
import { bindingsOf, type Bindings } from '../visibility/bindings.js';
import type { BulkMesh } from '../visibility/draw-list.js';
import { variantOf, type Variant } from '../visibility/variant.js';
import { DrawCalls } from './draw-calls.js';
import type { Optimizations, SceneStatistics } from './options.js';
import type { PassView } from './view.js';

/** A bulk mesh's arrays on a device. */
export interface BulkSource extends BulkMesh {
  readonly count: number;
  bulkRecords(gpu: GpuResources, variant: GpuVariant): InstanceSource;
}

/** How one pass draws a batch. */
interface Setup {
  batch: Batch | undefined;
  bindings: Bindings | undefined;
  variant: GpuVariant;
  source: VertexSource;
  commands: readonly GeometryCommand[];
  /** Its front faces turn the other way. */
  flipped: boolean;
}

/** Meshes of one batch that are drawn one after another. */
interface Run {
  setup: Setup;
  instances: InstanceSource | undefined;
  /** The node of a mesh that is drawn alone, or else 0. */
  id: number;
  first: number;
  count: number;
}

/** The draws of one pass. All uploads happen while it is built, as one in the middle of a pass would split it. */
export class DrawQueue {
  /** How many runs there are, and how many come before the first that is not solid. */
  count = 0;
  solids = 0;
  // These lists only grow, and are filled anew for each pass.
  readonly #runs: Run[] = [];
  readonly #setups: Setup[] = [];
  readonly #streams: InstanceStream[] = [];
  #setupCount = 0;
  #streamCount = 0;
  /** Indices of the members that are about to be added. */
  #picks = new Int32Array(0);
  /** Its groups are indices of setups. */
  readonly #waiting = new BackToFront();
  readonly #calls = new DrawCalls();
  #view!: PassView;
  #changeKey = '';
  #lastVariant: Variant | undefined;
  #lastBindings: Bindings | undefined;
  #lastOnGpu!: GpuVariant;

  constructor(private readonly optimizations: Optimizations) {}

  build(view: PassView, statistics: SceneStatistics): void {
    const { layers, depthTest, visible, batches, pass } = (this.#view = view);
    this.#changeKey = changeKey(pass);
    this.solids = -1;
    for (let index = 0; index < batches.length; index++) {
      const batch = batches[index];
      const { ids, level, length } = batch;
      if (this.#waiting.count > 0 && batch.drawOrder !== batches[index - 1].drawOrder) this.#addSorted();
      if (!(batch.layers & layers) || (pass.material && batch.geometry.ownInstances)) continue;
      if (this.solids < 0 && !batch.solid) this.solids = this.count;
      if (length > this.#picks.length) this.#picks = grown(this.#picks, length);
      const count = pickVisible(this.#picks, ids, length, visible, level);
      if (level === 0) statistics.meshes += length;
      if (level === 0 && count < length) statistics.culled += countCulled(ids, length, visible);
      if (count === 0) continue;
      const setup = this.#setUp(batch);
      if (setup.variant.blended || !depthTest) this.#defer(setup, count);
      else this.#add(setup, count);
    }
    if (this.#waiting.count > 0) this.#addSorted();
    if (this.solids < 0) this.solids = this.count;
    for (let i = 0; i < this.#streamCount; i++) {
      statistics.writtenInstances += this.#streams[i].written;
      this.#streams[i].upload();
    }
  }

  /** Draws a range of the runs. */
  draw(pass: Pass, start: number, end: number): void {
    const calls = this.#calls;
    const view = this.#view;
    const { depthTest } = view;
    let last: Run | undefined;
    let lastSource: VertexSource | undefined;
    let lastFlipped = false;
    for (let index = start; index < end; last = this.#runs[index++]) {
      const { setup, instances, id, first, count } = this.#runs[index];
      const { bindings, variant, source, commands, flipped } = setup;
      const sameBindings = bindings === last?.setup.bindings;
      const sameVertices = source === lastSource && instances === last!.instances;
      if (id || !sameBindings || !sameVertices || flipped !== lastFlipped) {
        calls.flush(pass);
        if (!sameBindings) variant.apply(bindings!);
        if (!sameVertices) calls.options.vertices = (lastSource = source).with(instances);
        calls.options.pipeline = variant.pipeline((lastFlipped = flipped), depthTest);
        calls.options.uniforms = variant.uniforms;
      }
      if (id) {
        view.setObject(view.list.store, id);
        variant.fill(view, true);
      }
      // Where order shows, one mesh must be whole before the next starts.
      const step = commands.length > 1 && !id && !(depthTest && variant.solid) ? 1 : count;
      for (let i = 0; i < count; i += step) {
        for (let at = 0; at < commands.length; at++) calls.add(pass, commands[at], first + i, step);
      }
    }
    calls.flush(pass);
  }

  /** Lets go of the scene, so that it can be collected. */
  clear(): void {
    for (let i = 0; i < this.#setupCount; i++) this.#setups[i].batch = this.#setups[i].bindings = undefined;
    this.count = this.#setupCount = this.#streamCount = this.#waiting.count = 0;
    this.#lastVariant = this.#lastBindings = undefined;
    this.#calls.count = 0;
  }

  /** Readies all that a batch needs on the GPU. */
  #setUp(batch: Batch): Setup {
    const view = this.#view;
    const { gpu, pass } = view;
    const { partialUploads } = this.optimizations;
    const bindings = pass.material ? this.#replacement(batch) : batch.bindings;
    if (bindings.variant !== this.#lastVariant) {
      const variants = gpu.get(bindings.variant);
      const onGpu = (this.#lastOnGpu = variants.get(this.#changeKey) ?? new GpuVariant(gpu, bindings.variant, pass));
      variants.set(this.#changeKey, onGpu);
      this.#lastVariant = bindings.variant;
      if (onGpu.prepare(view, pass.scene.uniforms, view.index) && onGpu.stream) {
        (this.#streams[this.#streamCount++] = onGpu.stream).begin(view.list, partialUploads);
      }
    }
    const variant = this.#lastOnGpu;
    const { binding, clockwise } = gpu.bind(batch, pass.material);
    if (bindings !== this.#lastBindings) variant.upload((this.#lastBindings = bindings));
    const source = binding.source as VertexSource;
    const commands = binding.levels[batch.lod];
    const flipped = (batch.mirrored !== view.mirrored) !== clockwise;
    const setup = (this.#setups[this.#setupCount++] ??= { batch, bindings, variant, source, commands, flipped });
    setup.batch = batch;
    setup.bindings = bindings;
    setup.variant = variant;
    setup.source = source;
    setup.commands = commands;
    setup.flipped = flipped;
    return setup;
  }

  /** The pass's material, with records that hold transforms alone. */
  #replacement({ variant: { instancing } }: Batch): Bindings {
    const { scene, material } = this.#view.pass;
    const bare = instancing && { ...instancing, key: `${instancing.key}/bare`, values: [] };
    return bindingsOf(variantOf(scene.uniforms, material!, undefined, bare), material!);
  }

  /** Leaves the picked members of the last setup to be sorted. */
  #defer({ batch, variant, commands }: Setup, count: number): void {
    const view = this.#view;
    const bounded = !!variant.stream && this.optimizations.frustumCulling && !commands.some(isPoints);
    this.#waiting.add(view, view.list, batch!, this.#picks, count, this.#setupCount - 1, bounded);
  }

  #addSorted(): void {
    const { count, groups, members } = this.#waiting;
    const order = this.#waiting.finish();
    const picks = this.#picks;
    for (let i = 0; i < count;) {
      const group = groups[order[i]];
      let length = 0;
      for (; i < count && groups[order[i]] === group; i++) picks[length++] = members[order[i]];
      this.#add(this.#setups[group], length);
    }
  }

  /** Queues the picked members. */
  #add(setup: Setup, count: number): void {
    const { variant, batch } = setup;
    const { stream } = variant;
    const { list, gpu } = this.#view;
    if (stream) return this.#push(setup, stream, 0, stream.append(list, batch!, this.#picks, count), count);
    for (let i = 0; i < count; i++) {
      const mesh: Mesh & Partial<BulkSource> = batch!.meshes[this.#picks[i]];
      const records = mesh.bulkRecords?.(gpu, variant);
      this.#push(setup, records, mesh.id, 0, records ? mesh.count! : 1);
    }
  }

  #push(setup: Setup, instances: InstanceSource | undefined, id: number, first: number, count: number): void {
    const run = (this.#runs[this.count++] ??= { setup, instances, id, first, count });
    run.setup = setup;
    run.instances = instances;
    run.id = id;
    run.first = first;
    run.count = count;
  }
}

/** A point's size is no part of its mesh's bounds. */
const isPoints = ({ primitive }: GeometryCommand): boolean => primitive === 'points';

/** Lists the indices of the ids that show at a level, without a branch to mispredict. Returns how many they are. */
function pickVisible(out: Int32Array, ids: Int32Array, length: number, visible: Uint8Array, level: number): number {
  let count = 0;
  for (let i = 0; i < length; i++) {
    out[count] = i;
    count += (visible[ids[i]] >> level) & 1;
  }
  return count;
}

function countCulled(ids: Int32Array, length: number, visible: Uint8Array): number {
  let count = 0;
  for (let i = 0; i < length; i++) count += +!visible[ids[i]];
  return count;
}
