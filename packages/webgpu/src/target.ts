import type { Batch, Handle, TargetDescription, TextureFormatInfo } from '@biprism/device/backend';
import { copyStage, drawFullScreen, fullScreenGroup, fullScreenPipeline } from './full-screen.js';
import type { GpuHandles } from './handles.js';
import type { PassQueries } from './queries.js';
import { submit } from './submit.js';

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
      this.#depth = { view };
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

  /** A batch may take several native passes. The first clears, and the last resolves and discards. */
  begin(
    encoder: GPUCommandEncoder,
    batch: Batch,
    isFirst: boolean,
    isLast: boolean,
    queries: PassQueries,
  ): GPURenderPassEncoder {
    const { colors, samples, depthFormat } = this.description;
    const { clear } = batch;
    const storeOp = isLast && batch.discard ? 'discard' : 'store';
    const loadOp = (value: unknown): GPULoadOp => (isFirst && value !== undefined ? 'clear' : 'load');
    for (let i = 0; i < colors.length; i++) {
      const { texture, level, layer } = colors[i];
      const { view } = texture.slice(level, layer);
      const attachment = this.#colors[i];
      attachment.loadOp = loadOp((attachment.clearValue = clear.colors[i] as number[] | undefined));
      if (samples === 1) attachment.view = view;
      else {
        attachment.resolveTarget = isLast && batch.resolve ? view : undefined;
        attachment.storeOp = storeOp;
      }
    }
    const depth = this.#depth;
    if (depth) {
      depth.depthLoadOp = loadOp((depth.depthClearValue = clear.depth));
      depth.depthStoreOp = storeOp;
      if (depthFormat?.stencil) {
        depth.stencilLoadOp = loadOp((depth.stencilClearValue = clear.stencil));
        depth.stencilStoreOp = storeOp;
      }
    }
    return encoder.beginRenderPass(Object.assign(this.#pass, queries));
  }

  /** Copies cannot write samples, so this draws each picture. */
  unresolve(): void {
    const { device } = this;
    const { colors, samples } = this.description;
    colors.forEach(({ texture, level, layer }, index) => {
      const pipeline = device.createRenderPipeline(
        fullScreenPipeline(device, copyStage(false), this.formats[index], samples),
      );
      const group = fullScreenGroup(device, pipeline, [texture.slice(level, layer).view]);
      submit(device, (encoder) => drawFullScreen(encoder, pipeline, group, this.#colors[index]));
    });
  }

  dispose(): void {
    for (const texture of this.#multisampled) texture.destroy();
  }
}
