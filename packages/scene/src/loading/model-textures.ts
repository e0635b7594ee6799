import type { SamplerOptions } from '@biprism/device';
import { describe, fail } from '@biprism/device/backend';
import type { Model, ModelTexture } from '@biprism/mesh';
import type { Texture } from '../index.js';
import { decodeImage } from '../textures/decode.js';
import { describeTexture } from '../textures/describe-texture.js';
import type { DecodeOptions, Picture } from '../textures/picture.js';

/** Decodes a texture of a model's material. Say `srgb` for colours that the shader should read as linear light. */
export type TextureLoader = (use: ModelTexture, options?: { readonly srgb?: boolean }) => Promise<Texture>;

const wraps = { repeat: 'repeat', clamp: 'clamp-to-edge', mirror: 'mirror-repeat' } as const;

/** Each image is decoded at most once, and equal uses share a texture. */
export function textureLoader(
  { images }: Model,
  { renderer, signal }: Pick<DecodeOptions, 'renderer' | 'signal'> = {},
): TextureLoader {
  const pictures: Promise<Picture>[] = [];
  const textures = new Map<string, Texture>();

  async function load(image: number, use: ModelTexture, srgb: boolean): Promise<Texture> {
    const name = images[image].name || `image ${image}`;
    const picture = await (pictures[image] ??= decodeImage(images[image].data, name, { renderer, signal }));
    if (picture.type !== '2d')
      fail('texture/data', describe('Image', name), `its type is "${picture.type}". A material's map must be 2d.`);
    const { wrap, minFilter, magFilter, mipmapFilter } = use;
    const sampler: SamplerOptions = { wrap: [wraps[wrap[0]], wraps[wrap[1]]], minFilter, magFilter, mipmapFilter };
    const key = JSON.stringify([image, srgb, sampler]);
    const texture = textures.get(key) ?? describeTexture(picture, { name, srgb, sampler });
    textures.set(key, texture);
    return texture;
  }

  return (use, { srgb = false } = {}) =>
    load(use.image, use, srgb).catch((error: unknown) => {
      if (use.fallbackImage === undefined) throw error;
      return load(use.fallbackImage, use, srgb);
    });
}
