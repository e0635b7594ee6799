import {
  Uniforms,
  type Device,
  type Pipeline,
  type PipelineOptions,
  type Texture as DeviceTexture,
} from '@biprism/device';
import type { FrameValues } from '../render/frame-values.js';
import type { AutoBinding } from '../resources/auto-uniforms.js';
import type { Material } from '../resources/material.js';
import { Texture } from '../resources/texture.js';
import type { UniformSet } from '../resources/uniform-set.js';
import type { GpuCache } from './gpu-cache.js';

/** A material on a device: its pipelines, and its uniforms in packed form. */
export class GpuMaterial {
  readonly #device: Device;
  readonly #textures: GpuCache<Texture, DeviceTexture>;
  readonly #options: PipelineOptions;
  readonly #pipeline: Pipeline;
  #flippedPipeline: Pipeline | undefined;
  readonly #autos: readonly AutoBinding[];
  /** For each of those: a value on the scene or the material replaces it. */
  readonly #replaced: boolean[];
  readonly #initial: Uniforms;
  /** What holds for every mesh. */
  readonly #shared: Uniforms;
  /** That again, with one mesh's own values on top. */
  readonly #own: Uniforms;
  #frame = -1;
  #sceneVersion = -1;
  #materialVersion = -1;

  constructor(device: Device, textures: GpuCache<Texture, DeviceTexture>, material: Material) {
    const { program, blend, depthTest = 'less', depthWrite = !!depthTest && !blend } = material.settings;
    const options = { ...material.settings, depthTest, depthWrite, label: material.name || undefined };
    delete options.autoUniforms;
    delete options.attributes;
    this.#device = device;
    this.#textures = textures;
    this.#options = options;
    this.#pipeline = device.createPipeline(options);
    this.#autos = material.autoUniforms;
    this.#replaced = this.#autos.map(() => false);
    [this.#initial, this.#shared, this.#own] = [0, 1, 2].map(
      () => new Uniforms(program, {}, { label: material.subject }),
    );
  }

  pipeline(flipped: boolean): Pipeline {
    if (!flipped) return this.#pipeline;
    const frontFace = this.#options.frontFace === 'cw' ? 'ccw' : 'cw';
    return (this.#flippedPipeline ??= this.#device.createPipeline({ ...this.#options, frontFace }));
  }

  /** Brings what all meshes share up to date, once a frame. */
  prepare(values: FrameValues, scene: UniformSet, material: UniformSet): void {
    if (this.#frame === values.frame) return;
    const changed = scene.version !== this.#sceneVersion || material.version !== this.#materialVersion;
    if (changed) {
      this.#shared.copyFrom(this.#initial);
      for (let i = 0; i < this.#autos.length; i++) {
        this.#replaced[i] = scene.has(this.#autos[i].name) || material.has(this.#autos[i].name);
      }
    }
    this.#apply(this.#shared, scene, changed, material);
    this.#apply(this.#shared, material, changed);
    this.#fill(values, false);
    this.#frame = values.frame;
    this.#sceneVersion = scene.version;
    this.#materialVersion = material.version;
  }

  /** The uniforms for the mesh that `values` is at. They last until the next call. */
  uniforms(values: FrameValues, own: UniformSet | undefined): Uniforms {
    this.#fill(values, true);
    if (!own?.entries.length) return this.#shared;
    this.#apply(this.#own.copyFrom(this.#shared), own, true);
    return this.#own;
  }

  dispose(): void {
    this.#pipeline.dispose();
    this.#flippedPipeline?.dispose();
  }

  #fill(values: FrameValues, perObject: boolean): void {
    for (let i = 0; i < this.#autos.length; i++) {
      const auto = this.#autos[i];
      if (auto.perObject === perObject && !this.#replaced[i])
        this.#shared.set(auto.name, values.get(auto.kind, auto.rows));
    }
  }

  /** Textures are always looked up again, as one may have been updated or disposed. */
  #apply(out: Uniforms, { entries }: UniformSet, numbersToo: boolean, nearer?: UniformSet): void {
    for (let i = 0; i < entries.length; i++) {
      const { name, value } = entries[i];
      const isTexture = value instanceof Texture;
      if (!(isTexture || numbersToo) || !out.has(name) || nearer?.has(name)) continue;
      out.set(name, isTexture ? this.#textures.get(value) : value);
    }
  }
}
