import type { ColorFormat } from '@biprism/device';
import { Texture, type TextureOptions } from '../index.js';
import type { Picture } from './picture.js';

export interface TextureSettings extends Pick<TextureOptions, 'name' | 'sampler'> {
  readonly mipmaps?: boolean;
  /** Default: what the file says, and true for a browser's image. */
  readonly srgb?: boolean;
}

/** A format's twin in the other colour space, if it has one. */
function inColorSpace(format: ColorFormat, srgb: boolean | undefined): ColorFormat {
  if (srgb === undefined || !format.startsWith('rgba8unorm')) return format;
  return srgb ? 'rgba8unorm-srgb' : 'rgba8unorm';
}

export function describeTexture(picture: Picture, { srgb, ...settings }: TextureSettings): Texture {
  const { type, width, height, layers } = picture;
  if ('images' in picture) {
    const data = type === '2d' ? picture.images[0] : picture.images;
    return new Texture({ ...settings, type, format: inColorSpace('rgba8unorm-srgb', srgb), data });
  }
  const format = inColorSpace(picture.format, srgb);
  return new Texture({ ...settings, type, width, height, layers, format, data: picture.texels });
}
