import type { TexelArray, TextureImage } from '@biprism/device';
import type { BackendTexture, TextureDescription, TextureRegion } from '@biprism/device/backend';
import type { GpuBuffer } from './buffer.js';
import { viewDimensions } from './formats.js';
import { imageTexels } from './image-texels.js';
import type { MipmapGenerator } from './mipmaps.js';
import { readBack } from './readback.js';
import { nextEncoder, submit } from './submit.js';

/** WebGL2's depth starts at 1, and WebGPU's at 0. */
function clearNewDepth(device: GPUDevice, view: GPUTextureView, stencil: boolean): void {
  const depthStencilAttachment: GPURenderPassDepthStencilAttachment = {
    view,
    depthClearValue: 1,
    depthLoadOp: 'clear',
    depthStoreOp: 'store',
    ...(stencil && { stencilLoadOp: 'clear', stencilStoreOp: 'store' }),
  };
  submit(device, (encoder) => encoder.beginRenderPass({ colorAttachments: [], depthStencilAttachment }).end());
}

/** The bytes that a row takes in a buffer. */
const paddedRow = (size: number): number => 256 * Math.ceil(size / 256);

/** One image, as an attachment names it. */
interface Slice {
  readonly view: GPUTextureView;
  readonly depthSlice?: number;
}

export class GpuTexture implements BackendTexture {
  /** For sampling. It changes when a kernel first stores to the texture, and so do the slices. */
  view!: GPUTextureView;
  #texture!: GPUTexture;
  #slices!: Slice[];

  constructor(
    private readonly device: GPUDevice,
    private readonly mipmaps: MipmapGenerator,
    readonly description: TextureDescription,
  ) {
    const { format, layers, levels } = description;
    this.#allocate(0);
    for (let i = 0; format.kind === 'depth' && i < levels * layers; i++) {
      clearNewDepth(device, this.slice(i % levels, Math.floor(i / levels)).view, format.stencil);
    }
  }

  #allocate(usage: number): void {
    const { type, format, width, height, layers, levels } = this.description;
    const { TEXTURE_BINDING, RENDER_ATTACHMENT, COPY_SRC, COPY_DST } = GPUTextureUsage;
    this.#texture = this.device.createTexture({
      dimension: type === '3d' ? '3d' : '2d',
      format: format.name,
      size: [width, height, layers],
      mipLevelCount: levels,
      usage: usage | TEXTURE_BINDING | (format.block ? 0 : RENDER_ATTACHMENT) | COPY_SRC | COPY_DST,
    });
    this.view = this.#texture.createView({
      dimension: viewDimensions[type],
      aspect: format.stencil ? 'depth-only' : 'all',
    });
    this.#slices = [];
  }

  slice(level: number, layer: number): Slice {
    const { type, levels } = this.description;
    const range = { baseMipLevel: level, mipLevelCount: 1 };
    return (this.#slices[layer * levels + level] ??=
      type === '3d'
        ? { view: this.#texture.createView(range), depthSlice: layer }
        : { view: this.#texture.createView({ ...range, dimension: '2d', baseArrayLayer: layer, arrayLayerCount: 1 }) });
  }

  #corner({ level, x, y, layer }: TextureRegion): GPUTexelCopyTextureInfo {
    return { texture: this.#texture, mipLevel: level, origin: [x, y, layer] };
  }

  #rowSize(width: number): number {
    const { channels, bits } = this.description.format;
    return (width * channels * bits) / 8;
  }

  write(bytes: Uint8Array, region: TextureRegion): void {
    const { width, height, layers } = region;
    const rowsPerImage = height / (this.description.format.block?.height ?? 1);
    const layout = { bytesPerRow: bytes.length / layers / rowsPerImage, rowsPerImage };
    this.device.queue.writeTexture(this.#corner(region), bytes as Uint8Array<ArrayBuffer>, layout, [
      width,
      height,
      layers,
    ]);
  }

  writeImage(source: TextureImage, region: TextureRegion): Uint8Array | undefined {
    const { queue } = this.device;
    const texels = imageTexels(queue, this.#corner(region), source, region);
    if (!texels) queue.copyExternalImageToTexture({ source }, this.#corner(region), [region.width, region.height]);
    return texels;
  }

  copyFrom({ buffer }: GpuBuffer, offset: number, region: TextureRegion): void {
    const source = { buffer, offset, bytesPerRow: paddedRow(this.#rowSize(region.width)) };
    submit(this.device, (encoder) =>
      encoder.copyBufferToTexture(source, this.#corner(region), [region.width, region.height]),
    );
  }

  /** Level 0, for a kernel to store to. Many GPUs cannot compress such a texture, so one becomes it only when needed. */
  storageView(): GPUTextureView {
    const before = this.#texture;
    if (!(before.usage & GPUTextureUsage.STORAGE_BINDING)) {
      this.#allocate(GPUTextureUsage.STORAGE_BINDING);
      submit(this.device, (encoder) => this.#copy(encoder, before, this.#texture));
      before.destroy();
    }
    return this.#texture.createView({ dimension: viewDimensions[this.description.type], mipLevelCount: 1 });
  }

  copyTo(other: GpuTexture): void {
    this.#copy(nextEncoder(this.device), this.#texture, other.#texture);
  }

  /** As many levels as `to` has. */
  #copy(encoder: GPUCommandEncoder, from: GPUTexture, to: GPUTexture): void {
    const { type, width, height, layers } = this.description;
    for (let mipLevel = 0; mipLevel < to.mipLevelCount; mipLevel++) {
      const size = [width, height, layers].map((full, axis) =>
        axis < 2 || type === '3d' ? Math.max(1, full >> mipLevel) : full,
      );
      encoder.copyTextureToTexture({ texture: from, mipLevel }, { texture: to, mipLevel }, size);
    }
  }

  generateMipmaps(): void {
    this.mipmaps.generate(this);
  }

  async read(region: TextureRegion): Promise<TexelArray> {
    const { width, height, layers } = region;
    const rows = height * layers;
    const rowSize = this.#rowSize(width);
    const bytesPerRow = paddedRow(rowSize);
    const padded = await readBack(this.device, bytesPerRow * rows, (encoder, buffer) => {
      const destination = { buffer, bytesPerRow, rowsPerImage: height };
      encoder.copyTextureToBuffer(this.#corner(region), destination, [width, height, layers]);
    });
    const bytes = new Uint8Array(rowSize * rows);
    for (let row = 0; row < rows; row++) bytes.set(new Uint8Array(padded, row * bytesPerRow, rowSize), row * rowSize);
    const { kind, bits, array } = this.description.format;
    return new (kind === 'float' && bits === 16 ? Uint16Array : array)(bytes.buffer);
  }

  dispose(): void {
    this.#texture.destroy();
  }
}
