import type { DrawOptions, Pass, VertexArray } from '@biprism/device';
import type { Batch } from '../batching/batch.js';
import type { Shading } from '../batching/shading.js';
import type { GpuShading } from '../gpu/gpu-shading.js';
import type { InstanceStream } from '../gpu/instance-stream.js';
import type { Command } from '../gpu/placement.js';
import type { VertexSource } from '../gpu/vertex-source.js';
import type { Scene } from '../graph/scene.js';
import { DepthSort } from './depth-sort.js';
import type { Painter } from './painter.js';
import type { View } from './view.js';

/** Meshes of one batch that are drawn one after another. */
interface Run {
  batch: Batch | undefined;
  shading: GpuShading;
  /** A range of the shading's stream; or, where it has none, a node's id and 1. */
  first: number;
  count: number;
}

type Mutable<T> = { -readonly [Key in keyof T]?: T[Key] };

/** The draws of one pass. All uploads happen while it is built, as one in the middle of a pass would split it. */
export class DrawQueue {
  readonly #runs: Run[] = [];
  #count = 0;
  /** How many runs come before the first batch that is not solid. */
  #solids = 0;
  readonly #streams: InstanceStream[] = [];
  #streamCount = 0;
  readonly #sorter = new DepthSort();
  readonly #draw: Mutable<DrawOptions> = {};
  #scene: Scene | undefined;
  #shading: Shading | undefined;
  #gpuShading!: GpuShading;

  constructor(
    private readonly painter: Painter,
    private readonly view: View,
  ) {}

  build(scene: Scene): void {
    const { list, layers, depthTest, visible } = this.view;
    const { statistics } = this.painter;
    const { batches } = list;
    this.#scene = scene;
    this.#solids = -1;
    for (let index = 0; index < batches.length; index++) {
      const batch = batches[index];
      const { ids, traits } = batch;
      const { length } = batch.members;
      if (this.#sorter.count > 0 && traits.drawOrder !== batches[index - 1].traits.drawOrder) this.#addSorted();
      if (!(traits.layers & layers)) continue;
      if (this.#solids < 0 && !traits.shading.solid) this.#solids = this.#count;
      const bit = 1 << traits.level;
      let culled = 0;
      if (batch.blended || !depthTest) {
        for (let i = 0; i < length; i++) if (visible[ids[i]] & bit) this.#measure(index, i, ids[i]);
      } else {
        let start = 0;
        while (start < length && !(visible[ids[start]] & bit)) start++;
        if (start < length) culled = length - this.#add(batch, start, length);
      }
      if (traits.level > 0) continue;
      statistics.meshes += length;
      if (culled === 0 && this.#count > 0 && this.#runs[this.#count - 1].batch === batch) continue;
      for (let i = 0; i < length; i++) if (!visible[ids[i]]) statistics.culled++;
    }
    this.#addSorted();
    if (this.#solids < 0) this.#solids = this.#count;
    for (let i = 0; i < this.#streamCount; i++) {
      statistics.writtenInstances += this.#streams[i].written;
      this.#streams[i].upload();
    }
  }

  readonly draw = (pass: Pass): void => {
    const { techniques } = this.#scene!;
    this.#drawRuns(pass, 0, this.#solids);
    for (let i = 0; i < techniques.length; i++) if (techniques[i].enabled) techniques[i].afterSolids?.(pass, this.view);
    this.#drawRuns(pass, this.#solids, this.#count);
  };

  /** Lets go of the scene, so that it can be collected. */
  clear(): void {
    for (let i = 0; i < this.#count; i++) this.#runs[i].batch = undefined;
    this.#count = this.#streamCount = this.#sorter.count = 0;
    this.#scene = this.#shading = undefined;
  }

  #measure(batch: number, member: number, id: number): void {
    const { list, values } = this.view;
    const { spheres } = list.bounds;
    const { view } = values;
    const at = this.#sorter.add(batch, member);
    this.#sorter.keys[at] = view[2] * spheres[4 * id] + view[6] * spheres[4 * id + 1] + view[10] * spheres[4 * id + 2];
    this.#sorter.keys[at + 1] = list.arrivals[id];
  }

  #addSorted(): void {
    const sorter = this.#sorter;
    sorter.sort();
    for (let i = 0; i < sorter.count; i++) {
      const member = sorter.pairs[sorter.order[i] + 1];
      this.#add(this.view.list.batches[sorter.pairs[sorter.order[i]]], member, member + 1);
    }
    sorter.count = 0;
  }

  /** Queues the visible ones of a range of members, and returns how many they are. */
  #add(batch: Batch, start: number, end: number): number {
    const { list, visible } = this.view;
    const { stream } = this.#prepare(batch);
    if (!stream) {
      const before = this.#count;
      for (let i = start; i < end; i++)
        if (visible[batch.ids[i]] & (1 << batch.traits.level)) this.#push(batch, batch.ids[i], 1);
      return this.#count - before;
    }
    const first = stream.count;
    stream.append(list, batch, start, end, visible);
    const count = stream.count - first;
    const last = this.#count > 0 ? this.#runs[this.#count - 1] : undefined;
    if (last?.batch === batch) last.count += count;
    else this.#push(batch, first, count);
    return count;
  }

  #push(batch: Batch, first: number, count: number): void {
    const shading = this.#gpuShading;
    const run = (this.#runs[this.#count++] ??= { batch, shading, first, count });
    run.batch = batch;
    run.shading = shading;
    run.first = first;
    run.count = count;
  }

  #prepare(batch: Batch): GpuShading {
    const { painter, view } = this;
    const { placement } = batch;
    const { shading, geometry, look } = batch.traits;
    const { sharedBuffers, partialUploads } = painter.optimizations;
    if (shading !== this.#shading) {
      const onGpu = (this.#gpuShading = painter.shadings.get(shading));
      this.#shading = shading;
      if (onGpu.prepare(view.values, this.#scene!.uniforms, view.index) && onGpu.stream) {
        (this.#streams[this.#streamCount++] = onGpu.stream).begin(partialUploads);
      }
    }
    const current = placement?.contents === geometry.contents && placement.copy.contents === geometry.contents;
    if (!current || placement.copy.device !== view.device || placement.sharing !== sharedBuffers) {
      batch.placement = painter.geometries.get(geometry).place(batch.members[0].mesh, shading, sharedBuffers);
    }
    for (let i = 0; i < look.textures.length; i++) {
      const { name, value } = look.textures[i];
      if (this.#gpuShading.uniforms.has(name)) painter.textures.get(value);
    }
    return this.#gpuShading;
  }

  #drawRuns(pass: Pass, start: number, end: number): void {
    const draw = this.#draw;
    const { values, list, depthTest } = this.view;
    let lastShading: GpuShading | undefined;
    let lastLook: string | undefined;
    let lastSource: VertexSource | undefined;
    let vertices: VertexArray | undefined;
    for (let index = start; index < end; index++) {
      const { batch, shading, first, count } = this.#runs[index];
      const { traits, placement } = batch!;
      const { source, levels, clockwise } = placement!;
      const commands = levels[traits.lod];
      if (shading !== lastShading || traits.look.key !== lastLook) shading.apply(traits.look);
      if (shading !== lastShading || source !== lastSource) vertices = source.with(shading.stream);
      lastShading = shading;
      lastLook = traits.look.key;
      lastSource = source;
      draw.pipeline = shading.pipeline((traits.mirrored !== values.mirrored) !== clockwise, depthTest);
      draw.uniforms = shading.uniforms;
      draw.vertices = vertices;
      if (!shading.stream) {
        values.setObject(list.store, first);
        shading.fill(values, true);
        this.#drawCommands(pass, commands, 0, 1);
      } else if (commands.length > 1 && !(depthTest && traits.shading.solid)) {
        // Where order shows, one mesh must be whole before the next starts.
        for (let i = 0; i < count; i++) this.#drawCommands(pass, commands, first + i, 1);
      } else this.#drawCommands(pass, commands, first, count);
    }
  }

  #drawCommands(pass: Pass, commands: readonly Command[], first: number, count: number): void {
    const draw = this.#draw;
    for (let i = 0; i < commands.length; i++) {
      const command = commands[i];
      draw.primitive = command.primitive;
      draw.indices = command.indices;
      draw.first = command.first;
      draw.count = command.count;
      draw.baseVertex = command.baseVertex;
      draw.restart = command.restart;
      draw.instances = command.instances ?? count;
      draw.firstInstance = first;
      pass.draw(draw as DrawOptions);
    }
  }
}
