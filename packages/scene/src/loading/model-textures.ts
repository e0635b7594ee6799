import type { SamplerOptions } from '@biprism/device';
import type { Model, ModelImage, ModelTexture } from '@biprism/mesh';
import { Texture } from '../index.js';

/** Decodes a texture of a model's material. Say `srgb` for colours that the shader should read as linear light. */
export type TextureLoader = (use: ModelTexture, options?: { readonly srgb?: boolean }) => Promise<Texture>;

const wraps = { repeat: 'repeat', clamp: 'clamp-to-edge', mirror: 'mirror-repeat' } as const;

async function decode({ name, mimeType, data }: ModelImage): Promise<ImageBitmap> {
  try {
    const blob = new Blob([data as Uint8Array<ArrayBuffer>], { type: mimeType });
    return await createImageBitmap(blob, { premultiplyAlpha: 'none', colorSpaceConversion: 'none' });
  } catch (cause) {
    throw new Error(`Image "${name}": this browser cannot decode it as ${mimeType}. Save it as PNG or JPEG.`, {
      cause,
    });
  }
}

/** Each image is decoded at most once, and equal uses share a texture. */
export function textureLoader({ images }: Model): TextureLoader {
  const bitmaps: Promise<ImageBitmap>[] = [];
  const textures = new Map<string, Texture>();
  return async ({ image, wrap, minFilter, magFilter, mipmapFilter }, { srgb = false } = {}) => {
    const data = await (bitmaps[image] ??= decode(images[image]));
    const sampler: SamplerOptions = { wrap: [wraps[wrap[0]], wraps[wrap[1]]], minFilter, magFilter, mipmapFilter };
    const format = srgb ? 'rgba8unorm-srgb' : 'rgba8unorm';
    const key = JSON.stringify([image, format, sampler]);
    const texture = textures.get(key) ?? new Texture({ name: images[image].name, data, format, sampler });
    textures.set(key, texture);
    return texture;
  };
}
