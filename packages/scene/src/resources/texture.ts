import type { Device, Texture as DeviceTexture, TextureOptions as DeviceTextureOptions } from '@biprism/device';
import { Resource, type Gpu } from './resource.js';

/** The device's texture options. Here `mipmaps` is on by default for the 8-bit `unorm` formats. */
export interface TextureOptions extends Omit<DeviceTextureOptions, 'label'> {
  /** For error messages. */
  readonly name?: string;
}

type Sized = Partial<Record<`${'video' | 'natural'}${'Width' | 'Height'}` | 'width' | 'height', number>>;

export function withDefaults(device: Device, options: DeviceTextureOptions): DeviceTextureOptions {
  const mipmaps = options.mipmaps ?? (options.format ?? 'rgba8unorm').includes('8unorm');
  const { filter = 'linear', minFilter = filter, magFilter = filter, mipmapFilter = minFilter } = options.sampler ?? {};
  const smooth = [minFilter, magFilter, mipmapFilter].every((each) => each === 'linear');
  const surface = mipmaps && smooth && options.type !== '3d' && /8unorm|16float/.test(options.format ?? '8unorm');
  const anisotropy = options.sampler?.anisotropy ?? (surface && device.capabilities.has('anisotropy') ? 8 : 1);
  return { ...options, mipmaps, sampler: { ...options.sampler, anisotropy } };
}

/**
 * An image for a sampler uniform. It keeps its `data`, and does not copy it, so leave an `ImageBitmap` open.
 *
 * @example
 * material.uniforms.set('albedo', new Texture({ data: image, format: 'rgba8unorm-srgb' }));
 */
export class Texture extends Resource {
  /** @internal */
  options: Omit<TextureOptions, 'name'>;

  constructor({ name, ...options }: TextureOptions) {
    super(name, 'textures');
    this.options = options;
  }

  /** Says that its array, canvas or video shows something new; or, given options, changes those. */
  update(changes?: Omit<TextureOptions, 'name'>): this {
    if (changes) {
      this.options = { ...this.options, ...changes };
      if (Object.keys(changes).some((key) => key !== 'data')) this.shape++;
    }
    this.contents++;
    return this;
  }

  /** @internal */
  override upload({ device }: Gpu): DeviceTexture {
    return device.createTexture({ ...withDefaults(device, this.options), label: this.name });
  }

  /** @internal */
  override refill(copy: DeviceTexture): boolean {
    const { data } = this.options;
    const { width, height, layers } = copy;
    if (!data || (Array.isArray(data) && data.length !== layers)) return false;
    // A canvas or video may have changed its size.
    const image = (Array.isArray(data) ? data[0] : data) as Sized;
    if ((image.videoWidth ?? image.naturalWidth ?? image.width ?? width) !== width) return false;
    if ((image.videoHeight ?? image.naturalHeight ?? image.height ?? height) !== height) return false;
    copy.write(data);
    if (copy.levels > 1) copy.generateMipmaps();
    return true;
  }
}
