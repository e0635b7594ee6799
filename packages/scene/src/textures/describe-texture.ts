import type { Capability } from '@biprism/device';
import { MipChainTexture, Texture, type MipChain, type TextureOptions } from '../index.js';
import { inColorSpace, type Picture } from './picture.js';

export interface TextureSettings extends Pick<TextureOptions, 'name' | 'sampler'> {
  readonly mipmaps?: boolean;
  /** Default: what the file says, and true for a browser's image. */
  readonly srgb?: boolean;
}

export function describeTexture(picture: Picture, { srgb, mipmaps, ...settings }: TextureSettings): Texture {
  const { type, width, height, layers } = picture;
  if ('images' in picture) {
    const data = type === '2d' ? picture.images[0] : picture.images;
    return new Texture({ ...settings, type, mipmaps, format: inColorSpace('rgba8unorm-srgb', srgb), data });
  }
  const shaped = { ...settings, type, width, height, layers };
  if ('texels' in picture)
    return new Texture({ ...shaped, mipmaps, format: inColorSpace(picture.format, srgb), data: picture.texels });
  const chain = (capabilities: ReadonlySet<Capability>): MipChain => {
    const { format, levels } = picture.chainFor(capabilities);
    return { format: inColorSpace(format, srgb), levels: mipmaps === false ? levels.slice(0, 1) : levels };
  };
  return new MipChainTexture({ ...shaped, chain });
}
