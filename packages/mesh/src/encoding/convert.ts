// One image from its file to another: decode, resize, encode.
import { checkImageSize } from '../images/image-size.js';
import type { Pixels } from '../images/pixels.js';
import { decodeTga } from '../images/tga.js';
import { reasonOf } from '../io/mesh-error.js';
import type { ModelImage } from '../model.js';
import { decodeBasis, encodeBasis } from './basis.js';
import { MissingEncoder } from './encoders.js';
import { readContainer } from './measure-image.js';
import type { Encoded, TextureRole } from './quality.js';
import { decodeRaster, encodeRaster, resize } from './raster.js';

/** All that decides the result, beside the file. */
export interface Recipe {
  readonly mimeType: string;
  readonly maxSize: number;
  readonly role: TextureRole;
  readonly nearest: boolean;
  readonly flipY: boolean;
}

export interface Converted extends Encoded {
  readonly sourceSize: [number, number];
}

/** Below this a file is mostly header, and may well be a palette, so it gets the best setting. */
const smallSide = 64;
/** The Basis Universal encoder refuses more at once. */
const mostTexels = 12 * 2 ** 20;

function checkKtx2(data: Uint8Array): void {
  const { vkFormat, faceCount, layerCount, pixelDepth, keyValue, dataFormatDescriptor } = readContainer(data);
  const isPlain = faceCount === 1 && layerCount < 2 && !pixelDepth && !`${keyValue.KTXorientation}`.startsWith('ru');
  const [{ colorModel, samples }] = dataFormatDescriptor;
  // These channel types stand for red alone, or with green.
  const hasColors = ![4, 5].includes(samples.at(-1)?.channelType ?? 0);
  if (isPlain && hasColors && vkFormat === 0 && [163, 166].includes(colorModel)) return;
  throw new Error(
    'of KTX2 files, only one upright colour picture in ETC1S or UASTC can be encoded again. Use its source.',
  );
}

async function decode({ data, mimeType }: ModelImage, signal: AbortSignal | undefined): Promise<Pixels> {
  if (mimeType === 'image/x-tga') return decodeTga(data);
  if (mimeType === 'image/ktx2') checkKtx2(data);
  return (mimeType === 'image/ktx2' ? decodeBasis(data, signal) : decodeRaster(data)).catch((cause: unknown) => {
    if (cause instanceof MissingEncoder) throw cause;
    const reason = reasonOf(cause).split('\n')[0];
    throw new Error(`it cannot be decoded as ${mimeType} (${reason}). Save it again, as PNG or JPEG.`, { cause });
  });
}

function sizeFor({ width, height }: Pixels, { maxSize, mimeType, nearest }: Recipe): number[] {
  const scale = Math.min(1, maxSize / Math.max(width, height));
  return [width, height].map((side) => {
    const fitted = Math.max(1, Math.round(side * scale));
    if (mimeType !== 'image/ktx2' || fitted % 4 === 0) return fitted;
    // Blocks are 4×4. A whole factor keeps the cells of a palette alike.
    const whole = nearest && fitted <= smallSide ? fitted * (fitted % 2 ? 4 : 2) : 4 * Math.round(fitted / 4);
    return Math.max(4, Math.min(whole, 4 * Math.floor(maxSize / 4)));
  });
}

export async function convert(
  image: ModelImage,
  recipe: Recipe,
  signal: AbortSignal | undefined,
  onProgress: (share: number) => void,
): Promise<Converted> {
  const { mimeType, role, nearest, flipY } = recipe;
  const source = await decode(image, signal);
  const sourceSize: Converted['sourceSize'] = [source.width, source.height];
  checkImageSize(...sourceSize);
  const pixels = await resize(source, sizeFor(source, recipe), role, nearest);
  const best = nearest || pixels.width * pixels.height <= smallSide ** 2;
  const step = (share: number): void => {
    signal?.throwIfAborted();
    onProgress(share);
  };
  if (mimeType !== 'image/ktx2') return { sourceSize, ...(await encodeRaster(pixels, mimeType, role, best, step)) };
  const levels = [pixels];
  for (let last = pixels; last.width * last.height > mostTexels; levels.push(last)) {
    last = await resize(last, [last.width >> 1, last.height >> 1], role);
  }
  return { sourceSize, ...(await encodeBasis({ levels, mostTexels, role, best, flipY }, { signal, onProgress })) };
}
