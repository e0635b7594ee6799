import { Uniforms, type CompiledProgram, type Pipeline, type PipelineOptions } from '@biprism/device';
import type { ScenePass } from '../graph/scene-pass.js';
import type { AutoBinding } from '../resources/auto-uniforms.js';
import { Resource, type Gpu, type GpuCopy } from '../resources/resource.js';
import type { UniformSet } from '../resources/uniform-set.js';
import type { Bindings } from '../visibility/bindings.js';
import type { FrameValues } from '../visibility/frame-values.js';
import type { InstanceProgram } from '../visibility/instance-program.js';
import { isSolid, type Variant } from '../visibility/variant.js';
import { InstanceStream } from './instance-stream.js';

/** A variant on a device, once for each way in which passes change it. */
export class GpuVariants extends Map<string, GpuVariant> implements GpuCopy {
  dispose(): void {
    for (const each of this.values()) each.dispose();
  }
}

/** What each of the passes' `variant` functions has made of each program, so that pipelines share the result. */
const derived = /* @__PURE__ */ new WeakMap<object, { id: number; programs: WeakMap<object, CompiledProgram> }>();
let lastId = 0;

/** Equal for passes that change variants alike. */
export function changeKey({ variant, state }: ScenePass): string {
  if (variant && !derived.has(variant)) derived.set(variant, { id: ++lastId, programs: new WeakMap() });
  return variant || state ? JSON.stringify([variant && derived.get(variant)!.id, state]) : '';
}

/** A variant's pipelines, its uniforms in packed form, and its instances. */
export class GpuVariant {
  /** All its bindings set the same names, so each simply overwrites the last. */
  readonly uniforms: Uniforms;
  readonly instanced: InstanceProgram | undefined;
  readonly solid: boolean;
  readonly blended: boolean;
  /** That of the pass that it was last prepared for. */
  stream: InstanceStream | undefined;
  readonly #gpu: Gpu;
  readonly #options: PipelineOptions;
  readonly #autos: readonly AutoBinding[];
  readonly #names: ReadonlySet<string>;
  readonly #carried: ReadonlySet<string>;
  readonly #initial: Uniforms;
  readonly #pipelines: (Pipeline | undefined)[] = [];
  readonly #streams: (InstanceStream | undefined)[] | undefined;
  #frame = -1;
  #sceneVersion = -1;

  constructor(gpu: Gpu, variant: Variant, { variant: derive, state }: ScenePass) {
    let { program = variant.source } = variant.instanced ?? {};
    if (derive) {
      const { programs } = derived.get(derive)!;
      programs.set(program, (program = programs.get(program) ?? derive(program)));
    }
    this.#gpu = gpu;
    this.#options = { ...variant.state, ...state, program, label: variant.name || undefined };
    this.solid = isSolid(this.#options);
    this.blended = !!this.#options.blend;
    this.instanced = variant.instanced;
    this.#streams = variant.merges ? [] : undefined;
    this.#autos = (variant.instanced ?? variant).autos;
    this.#names = variant.names;
    this.#carried = variant.carried;
    [this.#initial, this.uniforms] = [0, 1].map(() => new Uniforms(program, {}, { label: variant.subject }));
    this.pipeline(false, true);
  }

  pipeline(flipped: boolean, depthTest: boolean): Pipeline {
    return (this.#pipelines[(flipped ? 1 : 0) + (depthTest ? 0 : 2)] ??= this.#gpu.device.createPipeline({
      ...this.#options,
      ...(flipped && { frontFace: this.#options.frontFace === 'cw' ? 'ccw' : 'cw' }),
      ...(!depthTest && { depthTest: false, depthWrite: false }),
    }));
  }

  /** Brings what all meshes share up to date. False if that was done already in this pass. */
  prepare(values: FrameValues, scene: UniformSet, passIndex: number): boolean {
    if (this.#frame === values.frame) return false;
    const { uniforms } = this;
    const changed = scene.version !== this.#sceneVersion;
    if (changed) uniforms.copyFrom(this.#initial);
    for (let i = 0; i < scene.entries.length; i++) {
      const { name, value } = scene.entries[i];
      // Resources are always looked up again, as one may have been updated or disposed.
      const isResource = value instanceof Resource;
      if (!(isResource || changed) || !uniforms.has(name) || this.#names.has(name)) continue;
      uniforms.set(name, isResource ? this.#gpu.get(value) : value);
    }
    this.fill(values, false);
    this.stream = this.#streams && (this.#streams[passIndex] ??= new InstanceStream(this.#gpu.device, this.instanced!));
    this.#frame = values.frame;
    this.#sceneVersion = scene.version;
    return true;
  }

  /** Sets what the renderer fills in: for the view, or for the mesh that `values` is at. */
  fill(values: FrameValues, perObject: boolean): void {
    for (let i = 0; i < this.#autos.length; i++) {
      const auto = this.#autos[i];
      if (auto.perObject === perObject) this.uniforms.set(auto.name, values.autoValue(auto.kind, auto.rows));
    }
  }

  /** Sends the resources that `apply` will ask for, as an upload in the middle of a pass would split it. */
  upload({ resources }: Bindings): void {
    for (let i = 0; i < resources.length; i++) {
      if (this.uniforms.has(resources[i].name)) this.#gpu.get(resources[i].value);
    }
  }

  apply({ resources, sets }: Bindings): void {
    const { uniforms } = this;
    for (let i = 0; i < resources.length; i++) {
      const { name, value } = resources[i];
      if (uniforms.has(name)) uniforms.set(name, this.#gpu.get(value));
    }
    for (let set = 0; set < sets.length; set++) {
      const { entries } = sets[set];
      for (let i = 0; i < entries.length; i++) {
        const { name, value } = entries[i];
        if (!(value instanceof Resource) && !this.#carried.has(name) && uniforms.has(name)) uniforms.set(name, value);
      }
    }
  }

  dispose(): void {
    for (const each of [...this.#pipelines, ...(this.#streams ?? [])]) each?.dispose();
  }
}
