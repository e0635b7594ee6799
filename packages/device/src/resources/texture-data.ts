import type { TextureDescription, TextureRegion } from '../contract/backend-contract.js';
import { type TexelArray, type TextureImage, isInteger } from '../state/texture-format.js';
import { bytesOf, fromHalf, toHalf } from '../support/bytes.js';
import { checkInteger, checkOptions } from '../support/checks.js';
import { fail } from '../support/errors.js';

/** Tightly packed rows from v = 0 up, layer after layer; or an image; or an image for each layer. */
export type TextureData = TexelArray | Uint8ClampedArray | TextureImage | readonly TextureImage[];

/** A box of texels. By default it reaches from its origin to the end of the level. */
export interface TextureRegionOptions {
  readonly level?: number;
  readonly x?: number;
  readonly y?: number;
  /** An array layer, a 3D slice, or a cube face in the order +x, −x, +y, −y, +z, −z. */
  readonly layer?: number;
  readonly width?: number;
  readonly height?: number;
  readonly layers?: number;
}

export function levelSize(texture: TextureDescription, level: number): [number, number, number] {
  const shrink = (size: number): number => Math.max(1, size >> level);
  return [
    shrink(texture.width),
    shrink(texture.height),
    texture.type === '3d' ? shrink(texture.layers) : texture.layers,
  ];
}

export function textureBytes(texture: TextureDescription): number {
  let texels = 0;
  for (let level = 0; level < texture.levels; level++) texels += levelSize(texture, level).reduce((a, b) => a * b);
  return (texels * texture.format.channels * texture.format.bits) / 8;
}

/** @param defaults The width, height and layers to use where the options give none. */
export function resolveRegion(
  subject: string,
  texture: TextureDescription,
  options: TextureRegionOptions,
  defaults: readonly number[] = [],
): TextureRegion {
  checkOptions(subject, options, ['level', 'x', 'y', 'layer', 'width', 'height', 'layers']);
  const level = checkInteger(subject, 'level', options.level ?? 0, 0, texture.levels - 1);
  const size = levelSize(texture, level);
  const [x, y, layer] = (['x', 'y', 'layer'] as const).map((name, axis) =>
    checkInteger(subject, name, options[name] ?? 0, 0, size[axis] - 1),
  );
  const [width, height, layers] = (['width', 'height', 'layers'] as const).map((name, axis) => {
    const room = size[axis] - [x, y, layer][axis];
    return checkInteger(subject, name, options[name] ?? defaults[axis] ?? room, 1, room);
  });
  return { level, x, y, layer, width, height, layers };
}

export function imagesOf(subject: string, data: TextureData | undefined): readonly TextureImage[] | undefined {
  if (data === undefined || ArrayBuffer.isView(data)) return undefined;
  const images = [data].flat();
  if (images.length === 0 || images.some((image) => typeof image?.width !== 'number')) {
    fail('texture/data', subject, 'data must be a typed array, an image, or a list of images.');
  }
  return images;
}

export function imageSize(image: TextureImage): [number, number] {
  if ('naturalWidth' in image) return [image.naturalWidth, image.naturalHeight];
  return 'videoWidth' in image ? [image.videoWidth, image.videoHeight] : [image.width, image.height];
}

export function checkImages(
  subject: string,
  { type, format }: TextureDescription,
  region: TextureRegion,
  images: readonly TextureImage[],
): void {
  if (type === '3d' || isInteger(format)) {
    fail('texture/data', subject, `a ${type} ${format.name} texture takes no images. Give it a typed array.`);
  }
  const wanted = `${region.layers} of ${region.width}×${region.height}`;
  for (const image of images) {
    const given = `${images.length} of ${imageSize(image).join('×')}`;
    if (given !== wanted) fail('texture/size', subject, `it takes images as ${wanted}, but got ${given}.`);
  }
}

/** The bytes to upload, in the format's own encoding. */
export function encodeTexels(
  subject: string,
  { format }: TextureDescription,
  { width, height, layers }: TextureRegion,
  data: TexelArray | Uint8ClampedArray,
): Uint8Array {
  const half = format.kind === 'float' && format.bits === 16;
  const given = data[Symbol.toStringTag].replace('Clamped', '');
  if (given !== format.array.name && !(half && given === 'Uint16Array')) {
    fail('texture/data', subject, `${format.name} takes a ${format.array.name}, not a ${given}.`);
  }
  const length = width * height * layers * format.channels;
  if (data.length !== length) {
    const region = `${width}×${height}×${layers} texels of ${format.name}`;
    fail('texture/size', subject, `${region} take ${length} numbers, but data has ${data.length}.`);
  }
  return bytesOf(half && given === 'Float32Array' ? Uint16Array.from(data, toHalf) : data);
}

/** The same for 8-bit RGBA pixels. */
export function encodePixels({ format: { channels, bits } }: TextureDescription, pixels: Uint8Array): Uint8Array {
  const kept = channels === 4 ? pixels : pixels.filter((_, index) => index % 4 < channels);
  if (bits === 8) return kept;
  const floats = Float32Array.from(kept, (value) => value / 255);
  return bytesOf(bits === 16 ? Uint16Array.from(floats, toHalf) : floats);
}

/** What a backend has read, as the format's own type of array. */
export function decodeTexels({ format }: TextureDescription, texels: TexelArray): TexelArray {
  return format.kind === 'float' && texels instanceof Uint16Array ? Float32Array.from(texels, fromHalf) : texels;
}
