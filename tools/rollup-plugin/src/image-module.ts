import { readFile } from 'node:fs/promises';
import { basename } from 'node:path';
import type { ImageMeasures, PackedImage, PackImageOptions, PackTexturesOptions } from '@biprism/mesh/textures';
import { splitId } from './shader-id.js';

/** A file that the build writes, whose URL an import gives. */
export interface Asset {
  readonly name: string;
  readonly mimeType: string;
  readonly data: Uint8Array;
  readonly warnings: readonly string[];
  /** A line on each image that was encoded. */
  readonly notes: readonly string[];
}

export interface ImageId {
  readonly path: string;
  readonly query: URLSearchParams;
}

/** An image has to ask, with `?texture`: without that, it is the bundler's. */
export function parseImageId(id: string): ImageId | undefined {
  const parts = splitId(id);
  return parts?.query.has('texture') && /\.(png|jpe?g|webp|avif|ktx2|tga|tiff?|gif)$/i.test(parts.path)
    ? parts
    : undefined;
}

function choice<Choice extends string>(query: URLSearchParams, key: string, choices: Choice[]): Choice | undefined {
  const value = query.get(key);
  const found = choices.find((one) => one === value);
  if (value && !found) throw new Error(`"${key}=${value}" in the import is unknown. Use ${choices.join(', ')}.`);
  return found;
}

/** What an image's or a mesh's query says, over the plugin's options. */
export function textureOptions(query: URLSearchParams, defaults: PackTexturesOptions): PackTexturesOptions {
  const size = query.get('max-size');
  if (size !== null && !(/^\d+$/.test(size) && Number(size) >= 4)) {
    throw new Error(`"max-size=${size}" in the import is no size. Give a number of pixels, 4 or more.`);
  }
  const format = choice(query, 'texture', ['keep', 'webp', 'ktx2']) ?? defaults.format;
  return { ...defaults, format, maxSize: size === null ? defaults.maxSize : Number(size) };
}

export function noteOn({ image, before, after, psnr }: PackedImage): string[] {
  const describe = ({ width, height, encoding, bytes, gpuBytes }: ImageMeasures): string =>
    `${width}×${height} ${encoding}, ${bytes.toLocaleString('en-US')} bytes, ${gpuBytes.toLocaleString('en-US')} on the GPU`;
  const error = psnr === Infinity ? 'no loss' : `PSNR ${psnr.toFixed(1)} dB`;
  return before === after ? [] : [`${image.name}: ${describe(before)} → ${describe(after)}; ${error}`];
}

// `import` and `t` are added by Vite's dev server.
const keys = ['texture', 'max-size', 'role', 'nearest', 'flip-y', 'import', 't'];

/** The encoders load only in a build that has such an image. */
export async function packImageFile({ path, query }: ImageId, defaults: PackTexturesOptions): Promise<Asset> {
  const unknown = [...query.keys()].find((key) => !keys.includes(key));
  if (unknown) throw new Error(`"${unknown}" in the import is unknown. Use ${keys.slice(0, -2).join(', ')}.`);
  const flag = (key: string): boolean => query.has(key) && query.get(key) !== 'false';
  const options: PackImageOptions = {
    ...textureOptions(query, defaults),
    role: choice(query, 'role', ['color', 'normal', 'data']),
    nearest: flag('nearest'),
    flipY: flag('flip-y'),
  };
  const { packImage } = await import('@biprism/mesh/textures');
  const packed = await packImage({ name: path, data: await readFile(path) }, options);
  return { ...packed.image, name: basename(packed.image.name), warnings: packed.warnings, notes: noteOn(packed) };
}
