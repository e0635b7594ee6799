/// <reference types="node" />
import { isWritableImage } from '../formats/gltf/names.js';
import { imageType } from '../io/image-type.js';
import { MeshError, reasonOf } from '../io/mesh-error.js';
import type { ModelImage } from '../model.js';
import { cached } from './cache.js';
import { convert, type Recipe } from './convert.js';
import { MissingEncoder } from './encoders.js';
import { measureImage, type ImageMeasures } from './measure-image.js';
import { goals, poorPsnr, type TextureRole } from './quality.js';
import { queued } from './queue.js';

/** What `packTextures` takes. */
export interface PackTexturesOptions {
  /** `ktx2` stays compressed on the GPU, and `webp` is the smaller download. Default `keep`. */
  readonly format?: 'keep' | 'webp' | 'ktx2';
  /** Shrinks an image until neither side is longer. At least 4. Default: no limit. */
  readonly maxSize?: number;
  /** A folder that keeps the results from run to run. Default: none. */
  readonly cacheDirectory?: string;
  readonly signal?: AbortSignal;
  /** Hears the share of the work that is done, from 0 to 1. */
  readonly onProgress?: (share: number) => void;
}

/** What `packImage` takes. */
export interface PackImageOptions extends PackTexturesOptions {
  /** Decides the colour space, and how much error is allowed. Default `color`. */
  readonly role?: TextureRole;
  /** For pixel art and palettes: resizes without blending, and encodes at the best setting. Default false. */
  readonly nearest?: boolean;
  /** For an image that will be loaded with `flipY`. A KTX2 file is then stored bottom row first, as blocks cannot be flipped later. */
  readonly flipY?: boolean;
}

/** An image after packing, and what that changed. */
export interface PackedImage {
  /** It has the very `data` that was given, if there was nothing to do or to gain. */
  readonly image: ModelImage;
  readonly role: TextureRole;
  readonly before: ImageMeasures;
  readonly after: ImageMeasures;
  /** In dB, against the source at the new size. `Infinity` if nothing was lost. */
  readonly psnr: number;
  /** Each names the image. */
  readonly warnings: readonly string[];
}

/** Raise it when a change to this folder makes cached results stale. */
const revision = 1;
/** An image of up to this many pixels is not worth damaging. */
const fewPixels = 256 ** 2;

export function checkOptions(caller: string, { format = 'keep', role = 'color', maxSize = 4 }: PackImageOptions): void {
  const refuse = (name: string, value: unknown, fix: string): never => {
    throw new RangeError(`${caller}: ${name} is ${JSON.stringify(value)}. Give ${fix}.`);
  };
  if (!['keep', 'webp', 'ktx2'].includes(format)) refuse('format', format, 'keep, webp or ktx2');
  if (!Object.hasOwn(goals, role)) refuse('role', role, 'color, normal or data');
  if (!Number.isInteger(maxSize) || maxSize < 4) refuse('maxSize', maxSize, 'a whole number, 4 or more');
}

async function pack(source: ModelImage, options: PackImageOptions): Promise<PackedImage> {
  const { format = 'keep', maxSize = Infinity, role = 'color', nearest = false, signal } = options;
  const isUsable = isWritableImage(source.mimeType);
  const mimeType = format !== 'keep' ? `image/${format}` : isUsable ? source.mimeType : 'image/png';
  const recipe: Recipe = { mimeType, maxSize, role, nearest, flipY: !!options.flipY && mimeType === 'image/ktx2' };
  const stated = measureImage(source);
  const kept = (before: ImageMeasures, ...warnings: string[]): PackedImage => {
    return { image: source, role, before, after: before, psnr: Infinity, warnings };
  };
  if (stated && source.mimeType === mimeType && Math.max(stated.width, stated.height) <= maxSize && !recipe.flipY) {
    const cutsBlocks = format === 'ktx2' && (stated.width % 4 > 0 || stated.height % 4 > 0);
    if (!cutsBlocks) return kept(stated);
  }

  const key = [`${revision} ${JSON.stringify(recipe)}`, source.data];
  const { data, psnr, sourceSize } = await cached(options.cacheDirectory, key, () =>
    queued(() => {
      signal?.throwIfAborted();
      return convert(source, recipe, signal, (share) => options.onProgress?.(share));
    }),
  );
  const extension = `.${mimeType.slice('image/'.length).replace('jpeg', 'jpg')}`;
  const name = source.name.replace(/\.(png|jpe?g|webp|avif|ktx2|tga|tiff?|gif)$/i, extension);
  const image = { ...source, name, mimeType, data };
  const [before, after] = [measureImage(source, sourceSize)!, measureImage(image)!];
  const subject = `the image "${source.name}"`;
  const poor = psnr < poorPsnr && `as ${after.encoding} its PSNR is only ${psnr.toFixed(1)} dB`;
  if (isUsable && Math.max(...sourceSize) <= maxSize) {
    const larger = mimeType === 'image/webp' && data.length > before.bytes && 'as WebP of good quality it is larger';
    const drawback = larger || (before.width * before.height <= fewPixels && poor);
    if (drawback) return kept(before, `${subject} stays ${before.encoding}: ${drawback}.`);
  }
  const warnings = poor ? [`${subject} has more detail than the format holds: ${poor}.`] : [];
  return { image, role, before, after, psnr, warnings };
}

/**
 * Shrinks and encodes one image, in Node, with settings chosen by its role and by the measured error. It needs the
 * packages `sharp` and, for KTX2, `ktx2-encoder`. It rejects with a `MeshError` for an image that is damaged or too large.
 *
 * @example
 * const { image, psnr } = await packImage({ name: 'wall.png', data }, { format: 'ktx2', maxSize: 1024 });
 */
export async function packImage(
  source: Pick<ModelImage, 'name' | 'data'>,
  options: PackImageOptions = {},
): Promise<PackedImage> {
  checkOptions('packImage', options);
  try {
    const mimeType = imageType(source.data, source.name) ?? (source as Partial<ModelImage>).mimeType;
    if (!mimeType) throw new Error('it is in no format that can be encoded. Use PNG, JPEG, WebP, AVIF, TGA or KTX2.');
    const packed = await pack({ ...source, mimeType }, options);
    options.signal?.throwIfAborted();
    options.onProgress?.(1);
    return packed;
  } catch (error) {
    options.signal?.throwIfAborted();
    throw error instanceof MissingEncoder ? error : new MeshError(source.name, {}, reasonOf(error), { cause: error });
  }
}
