import type { Reflection, ShaderStage } from '@biprism/device';
import type { Bindings } from '@biprism/device/backend';
import { Cache } from './cache.js';
import { viewDimensions } from './formats.js';
import type { GpuHandles } from './handles.js';

type Bound = Bindings<GpuHandles>;

function visibility({ kernel }: Reflection, stages: readonly ShaderStage[]): number {
  if (kernel) return GPUShaderStage.COMPUTE;
  return (
    (stages.includes('vertex') ? GPUShaderStage.VERTEX : 0) |
    (stages.includes('fragment') ? GPUShaderStage.FRAGMENT : 0)
  );
}

function usedIndices(resources: readonly { readonly stages: readonly ShaderStage[] }[]): number[] {
  return resources.flatMap(({ stages }, index) => (stages.length > 0 ? index : []));
}

/** Group 0: a program's uniform blocks. Most move by dynamic offset, so that one group serves many draws. */
export class BlockGroups {
  readonly layout: GPUBindGroupLayout;
  readonly count: number;
  /** Filled by `get`. */
  readonly offsets: Uint32Array;
  readonly #used: readonly number[];
  readonly #groups = new Cache<GPUBindGroup>();

  constructor(
    private readonly device: GPUDevice,
    private readonly reflection: Reflection,
  ) {
    const { blocks } = reflection;
    this.count = blocks.length;
    this.#used = usedIndices(blocks);
    this.offsets = new Uint32Array(
      Math.min(this.#used.length, device.limits.maxDynamicUniformBuffersPerPipelineLayout),
    );
    this.layout = device.createBindGroupLayout({
      entries: this.#used.map((binding, rank) => ({
        binding,
        visibility: visibility(reflection, blocks[binding].stages),
        buffer: { hasDynamicOffset: rank < this.offsets.length, minBindingSize: blocks[binding].size },
      })),
    });
  }

  get(bound: Bound): GPUBindGroup {
    let cached = this.#groups;
    for (let rank = 0; rank < this.#used.length; rank++) {
      const index = this.#used[rank];
      cached = cached.under(bound.buffers[index]);
      if (rank < this.offsets.length) this.offsets[rank] = bound.offsets[index];
    }
    // Fixed offsets into the uniform ring hardly ever recur, so such groups are not kept.
    if (this.#used.length > this.offsets.length) return this.#create(bound);
    return (cached.value ??= this.#create(bound));
  }

  #create({ buffers, offsets }: Bound): GPUBindGroup {
    const entries = this.#used.map((binding, rank) => {
      const offset = rank < this.offsets.length ? 0 : offsets[binding];
      return {
        binding,
        resource: { buffer: buffers[binding].buffer, offset, size: this.reflection.blocks[binding].size },
      };
    });
    return this.device.createBindGroup({ layout: this.layout, entries });
  }
}

export interface TextureGroup {
  readonly layout: GPUBindGroupLayout;
  readonly group: GPUBindGroup;
}

function layoutEntries(reflection: Reflection, index: number, filterable: boolean): GPUBindGroupLayoutEntry[] {
  const info = reflection.samplers[index];
  const float = filterable ? 'float' : 'unfilterable-float';
  const sampleType = ({ float, int: 'sint', uint: 'uint', shadow: 'depth' } as const)[info.sample];
  const type = info.sample === 'shadow' ? 'comparison' : filterable ? 'filtering' : 'non-filtering';
  const shared = { visibility: visibility(reflection, info.stages) };
  return [
    { ...shared, binding: 2 * index, texture: { sampleType, viewDimension: viewDimensions[info.type] } },
    { ...shared, binding: 2 * index + 1, sampler: { type } },
  ];
}

/** Group 1: a program's textures and samplers. Its layout depends on which of the textures can be filtered. */
export class TextureGroups {
  readonly #used: readonly number[];
  readonly #layouts = new Cache<GPUBindGroupLayout>();
  readonly #groups = new Cache<TextureGroup>();

  constructor(
    private readonly device: GPUDevice,
    private readonly reflection: Reflection,
  ) {
    this.#used = usedIndices(reflection.samplers);
  }

  get(bound: Bound): TextureGroup {
    let cached = this.#groups;
    for (let rank = 0; rank < this.#used.length; rank++) {
      cached = cached.under(bound.textures[this.#used[rank]].view).under(bound.samplers[this.#used[rank]]);
    }
    return (cached.value ??= this.#create(bound));
  }

  #create({ textures, samplers }: Bound): TextureGroup {
    const { device } = this;
    const filterable = this.#used.map((index) => textures[index].description.filterable);
    const layout = (this.#layouts.at(filterable.join()).value ??= device.createBindGroupLayout({
      entries: this.#used.flatMap((index, rank) => layoutEntries(this.reflection, index, filterable[rank])),
    }));
    const entries = this.#used.flatMap((index) => [
      { binding: 2 * index, resource: textures[index].view },
      { binding: 2 * index + 1, resource: samplers[index] },
    ]);
    return { layout, group: device.createBindGroup({ layout, entries }) };
  }
}
