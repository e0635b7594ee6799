import type { CompiledProgram } from '@biprism/device';
import type { DispatchCommand, Handle } from '@biprism/device/backend';
import { BlockGroups, TextureGroups } from './bind-groups.js';
import { Cache } from './cache.js';
import { viewDimensions } from './formats.js';
import type { GpuHandles } from './handles.js';
import { flush, nextEncoder } from './submit.js';
import type { Compilation, Validator } from './validator.js';

/** Group 2 holds a kernel's storage blocks, then the images that it stores to. */
export class GpuKernel implements Handle {
  readonly #blocks: BlockGroups;
  readonly #textures: TextureGroups;
  readonly #storageLayout: GPUBindGroupLayout;
  #pipelines = new Cache<Compilation<GPUComputePipeline>>();

  constructor(
    private readonly device: GPUDevice,
    private readonly validator: Validator,
    private readonly source: CompiledProgram,
  ) {
    const { reflection } = source;
    this.#blocks = new BlockGroups(device, reflection);
    this.#textures = new TextureGroups(device, reflection);
    const entries = (reflection.storage ?? []).flatMap(({ access }, binding): GPUBindGroupLayoutEntry[] => {
      const type = access === 'write' ? 'storage' : 'read-only-storage';
      return access === 'none' ? [] : [{ binding, visibility: GPUShaderStage.COMPUTE, buffer: { type } }];
    });
    reflection.samplers.forEach(({ image, type }, index) => {
      if (!image?.access.includes('write')) return;
      const storageTexture = { ...image, viewDimension: viewDimensions[type] } as GPUStorageTextureBindingLayout;
      entries.push({
        binding: (reflection.storage?.length ?? 0) + index,
        visibility: GPUShaderStage.COMPUTE,
        storageTexture,
      });
    });
    this.#storageLayout = device.createBindGroupLayout({ entries });
  }

  dispatch(command: DispatchCommand<GpuHandles>): void {
    const { device } = this;
    const textures = this.#textures.get(command);
    const pipeline = (this.#pipelines.under(textures.layout).value ??= this.#compile(textures.layout));
    if (pipeline.valid === false) return;
    const entries = [
      ...command.storage.map((range) => range && { ...range, buffer: range.buffer.buffer }),
      ...command.images.map((image) => image?.storageView()),
    ].flatMap((resource, binding) => (resource ? { binding, resource } : []));
    const encode = (): void => {
      const pass = nextEncoder(device).beginComputePass();
      pass.setPipeline(pipeline.native!);
      pass.setBindGroup(0, this.#blocks.get(command), this.#blocks.offsets);
      pass.setBindGroup(1, textures.group);
      pass.setBindGroup(2, device.createBindGroup({ layout: this.#storageLayout, entries }));
      pass.dispatchWorkgroups(command.groups[0], command.groups[1], command.groups[2]);
      pass.end();
    };
    if (pipeline.valid) return encode();
    flush(device);
    this.validator.isolate([pipeline], () => {
      encode();
      flush(device);
    });
  }

  #compile(textures: GPUBindGroupLayout): Compilation<GPUComputePipeline> {
    const { device, source } = this;
    const { name: label, wgsl } = source;
    const compilation: Compilation<GPUComputePipeline> = {};
    const modules = new Map<string, GPUShaderModule>();
    this.validator.compile(compilation, source, modules, () => {
      const module = device.createShaderModule({ label, code: wgsl.compute ?? '' });
      const layout = device.createPipelineLayout({
        bindGroupLayouts: [this.#blocks.layout, textures, this.#storageLayout],
      });
      modules.set(label, module);
      return device.createComputePipeline({ label, layout, compute: { module, entryPoint: 'main' } });
    });
    return compilation;
  }

  dispose(): void {
    this.#pipelines = new Cache();
  }
}
