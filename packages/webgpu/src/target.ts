import type { ClearValues, Handle, TargetDescription, TextureFormatInfo } from '@biprism/device/backend';
import type { GpuHandles } from './handles.js';
import type { PassQueries } from './queries.js';
import { clearNewDepth } from './texture.js';

export class GpuTarget implements Handle {
  /** Equal for targets that can share pipelines. */
  readonly key: string;
  readonly formats: readonly GPUTextureFormat[];
  readonly #multisampled: GPUTexture[] = [];
  readonly #colors: GPURenderPassColorAttachment[];
  readonly #depth: GPURenderPassDepthStencilAttachment | undefined;
  readonly #pass: GPURenderPassDescriptor;

  constructor(
    private readonly device: GPUDevice,
    readonly description: TargetDescription<GpuHandles>,
  ) {
    const { samples, colors, depth, depthFormat } = description;
    this.formats = colors.map(({ texture }) => texture.description.format.name);
    this.key = [...this.formats, depthFormat?.name, samples].join();
    this.#colors = colors.map(({ texture, level, layer }) => {
      const views =
        samples === 1 ? texture.slice(level, layer) : { view: this.#addStorage(texture.description.format) };
      return { ...views, loadOp: 'load', storeOp: 'store' };
    });
    if (depthFormat) {
      const view = depth?.texture.slice(depth.level, depth.layer).view ?? this.#addStorage(depthFormat);
      if (!depth) clearNewDepth(device, view, depthFormat.stencil);
      this.#depth = { view, depthStoreOp: 'store', stencilStoreOp: depthFormat.stencil ? 'store' : undefined };
    }
    this.#pass = { colorAttachments: this.#colors, depthStencilAttachment: this.#depth };
  }

  #addStorage({ name: format }: TextureFormatInfo): GPUTextureView {
    const { width, height, samples: sampleCount } = this.description;
    const usage = GPUTextureUsage.RENDER_ATTACHMENT;
    const texture = this.device.createTexture({ size: [width, height], format, sampleCount, usage });
    this.#multisampled.push(texture);
    return texture.createView();
  }

  begin(
    encoder: GPUCommandEncoder,
    { colors, depth, stencil }: ClearValues,
    queries: PassQueries,
  ): GPURenderPassEncoder {
    for (let i = 0; i < this.#colors.length; i++) {
      const { texture, level, layer } = this.description.colors[i];
      this.#colors[i][this.description.samples === 1 ? 'view' : 'resolveTarget'] = texture.slice(level, layer).view;
      this.#colors[i].clearValue = colors[i] as number[] | undefined;
      this.#colors[i].loadOp = colors[i] ? 'clear' : 'load';
    }
    if (this.#depth) {
      this.#depth.depthClearValue = depth;
      this.#depth.depthLoadOp = depth === undefined ? 'load' : 'clear';
    }
    if (this.#depth?.stencilStoreOp) {
      this.#depth.stencilClearValue = stencil;
      this.#depth.stencilLoadOp = stencil === undefined ? 'load' : 'clear';
    }
    return encoder.beginRenderPass(Object.assign(this.#pass, queries));
  }

  dispose(): void {
    for (const texture of this.#multisampled) texture.destroy();
  }
}
