import { createCompressedTexture } from '@biprism/device';
import type { Capability, ColorFormat, CompressedFormat, TexelArray } from '@biprism/device';
import type { CompressedTextureOptions, Texture as DeviceTexture } from '@biprism/device';
import { isCompressedFormat } from '@biprism/device/backend';
import type { Gpu } from './resource.js';
import { Texture, withDefaults, type TextureOptions } from './texture.js';

/** A texture's contents, level by level. */
export interface MipChain {
  readonly format: ColorFormat | CompressedFormat;
  /** The texels or blocks of each level from the largest on, in rows from v = 0 up, layer after layer. */
  readonly levels: readonly TexelArray[];
}

/** What a `MipChainTexture` takes. */
export interface MipChainTextureOptions extends Pick<TextureOptions, 'name' | 'type' | 'layers' | 'sampler'> {
  readonly width: number;
  readonly height: number;
  /** A function is asked at each upload, and so can choose a format for each device that the renderer moves to. */
  readonly chain: MipChain | ((capabilities: ReadonlySet<Capability>) => MipChain);
}

/**
 * A texture whose mip levels are given rather than generated, as those of a compressed format must be.
 *
 * @example
 * const map = new MipChainTexture({
 *   width: 256,
 *   height: 256,
 *   chain: (capabilities) =>
 *     capabilities.has('texture-compression-bc')
 *       ? { format: 'bc7-rgba-unorm-srgb', levels: blocks }
 *       : { format: 'rgba8unorm-srgb', levels: texels },
 * });
 */
export class MipChainTexture extends Texture {
  readonly #chain: MipChainTextureOptions['chain'];

  constructor({ chain, ...options }: MipChainTextureOptions) {
    super(options);
    this.#chain = chain;
  }

  /** @internal */
  override upload({ device }: Gpu): DeviceTexture {
    const { format, levels } = typeof this.#chain === 'function' ? this.#chain(device.capabilities) : this.#chain;
    const { options, name: label } = this;
    const mipmaps = levels.length > 1 && levels.length;
    if (isCompressedFormat(format)) {
      const { sampler } = withDefaults(device, { ...options, mipmaps });
      return createCompressedTexture(device, {
        ...options,
        format,
        levels,
        sampler,
        label,
      } as CompressedTextureOptions);
    }
    const texture = device.createTexture({ ...withDefaults(device, { ...options, format, mipmaps }), label });
    try {
      levels.forEach((texels, level) => texture.write(texels, { level }));
    } catch (error) {
      texture.dispose();
      throw error;
    }
    return texture;
  }
}
