import type { TextureOptions as DeviceTextureOptions } from '@biprism/device';
import { Resource } from './resource.js';

/** The device's texture options. Here `mipmaps` is on by default for the 8-bit `unorm` formats. */
export interface TextureOptions extends Omit<DeviceTextureOptions, 'label'> {
  /** For error messages. */
  readonly name?: string;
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
    super(name);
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
}
