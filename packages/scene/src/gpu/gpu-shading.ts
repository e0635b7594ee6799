import {
  Uniforms,
  type Device,
  type Pipeline,
  type PipelineOptions,
  type Texture as DeviceTexture,
} from '@biprism/device';
import type { Look } from '../batching/batch.js';
import type { InstanceProgram } from '../batching/instance-program.js';
import type { Shading } from '../batching/shading.js';
import type { FrameValues } from '../render/frame-values.js';
import type { AutoBinding } from '../resources/auto-uniforms.js';
import { Texture } from '../resources/texture.js';
import type { UniformSet } from '../resources/uniform-set.js';
import type { GpuCache } from './gpu-cache.js';
import { InstanceStream } from './instance-stream.js';

/** A shading on a device: its pipelines, its uniforms in packed form, and its instances. */
export class GpuShading {
  /** All its looks set the same names, so each simply overwrites the last. */
  readonly uniforms: Uniforms;
  /** That of the pass that it was last prepared for. */
  stream: InstanceStream | undefined;
  readonly #device: Device;
  readonly #textures: GpuCache<Texture, DeviceTexture>;
  readonly #options: PipelineOptions;
  readonly #instanced: InstanceProgram | undefined;
  readonly #autos: readonly AutoBinding[];
  readonly #names: ReadonlySet<string>;
  readonly #carried: ReadonlySet<string>;
  readonly #initial: Uniforms;
  readonly #pipelines: (Pipeline | undefined)[] = [];
  readonly #streams: (InstanceStream | undefined)[] = [];
  #frame = -1;
  #sceneVersion = -1;

  constructor(device: Device, textures: GpuCache<Texture, DeviceTexture>, shading: Shading) {
    const { program = shading.source } = shading.instanced ?? {};
    this.#device = device;
    this.#textures = textures;
    this.#options = { ...shading.state, program, label: shading.name || undefined };
    this.#instanced = shading.instanced;
    this.#autos = shading.autos;
    this.#names = shading.names;
    this.#carried = shading.carried;
    [this.#initial, this.uniforms] = [0, 1].map(() => new Uniforms(program, {}, { label: shading.subject }));
    this.pipeline(false, true);
  }

  pipeline(flipped: boolean, depthTest: boolean): Pipeline {
    return (this.#pipelines[(flipped ? 1 : 0) + (depthTest ? 0 : 2)] ??= this.#device.createPipeline({
      ...this.#options,
      ...(flipped && { frontFace: this.#options.frontFace === 'cw' ? 'ccw' : 'cw' }),
      ...(!depthTest && { depthTest: false, depthWrite: false }),
    }));
  }

  /** Brings what all meshes share up to date. False if that was done already in this pass. */
  prepare(values: FrameValues, scene: UniformSet, pass: number): boolean {
    if (this.#frame === values.frame) return false;
    const { uniforms } = this;
    const changed = scene.version !== this.#sceneVersion;
    if (changed) uniforms.copyFrom(this.#initial);
    for (let i = 0; i < scene.entries.length; i++) {
      const { name, value } = scene.entries[i];
      // Textures are always looked up again, as one may have been updated or disposed.
      const isTexture = value instanceof Texture;
      if (!(isTexture || changed) || !uniforms.has(name) || this.#names.has(name)) continue;
      uniforms.set(name, isTexture ? this.#textures.get(value) : value);
    }
    this.fill(values, false);
    if (this.#instanced) {
      uniforms.set('bp_view', values.view).set('bp_projection', values.projection).set('bp_eye', values.eye);
      this.stream = this.#streams[pass] ??= new InstanceStream(this.#device, this.#instanced);
    }
    this.#frame = values.frame;
    this.#sceneVersion = scene.version;
    return true;
  }

  /** Sets what the renderer fills in: for the view, or for the mesh that `values` is at. */
  fill(values: FrameValues, perObject: boolean): void {
    for (let i = 0; i < this.#autos.length; i++) {
      const auto = this.#autos[i];
      if (auto.perObject === perObject) this.uniforms.set(auto.name, values.get(auto.kind, auto.rows));
    }
  }

  apply({ textures, sets }: Look): void {
    const { uniforms } = this;
    for (let i = 0; i < textures.length; i++) {
      const { name, value } = textures[i];
      if (uniforms.has(name)) uniforms.set(name, this.#textures.get(value));
    }
    for (let set = 0; set < sets.length; set++) {
      const { entries } = sets[set];
      for (let i = 0; i < entries.length; i++) {
        const { name, value } = entries[i];
        if (!(value instanceof Texture) && !this.#carried.has(name) && uniforms.has(name)) uniforms.set(name, value);
      }
    }
  }

  dispose(): void {
    for (const each of [...this.#pipelines, ...this.#streams]) each?.dispose();
  }
}
