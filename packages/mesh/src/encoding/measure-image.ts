import { read, type KTX2Container } from 'ktx-parse';
import { imageSize } from '../images/image-size.js';
import type { ModelImage } from '../model.js';

/** What an image costs. */
export interface ImageMeasures {
  /** Such as `PNG`, `WebP` or `KTX2 UASTC`. */
  readonly encoding: string;
  readonly width: number;
  readonly height: number;
  readonly bytes: number;
  /** With its mipmaps, on a GPU that has BC or ETC2. */
  readonly gpuBytes: number;
}

const basisNames: Readonly<Record<number, string>> = { 163: 'ETC1S', 166: 'UASTC', 167: 'UASTC HDR' };

function chainBytes(width: number, height: number, levels: number, block: number, blockBytes: number): number {
  const blocks = (size: number, level: number): number => Math.ceil(Math.max(1, size >> level) / block);
  let bytes = 0;
  for (let level = 0; level < levels; level++) bytes += blocks(width, level) * blocks(height, level) * blockBytes;
  return bytes;
}

export function readContainer(data: Uint8Array): KTX2Container {
  try {
    // The parser minds the ends of the buffer, not those of the view.
    return read(new Uint8Array(data));
  } catch (cause) {
    throw new Error(`it is damaged, or cut short at byte ${data.length}. Copy or save it again.`, { cause });
  }
}

/** From the header alone. It throws for an image that is cut short there or too large, and gives nothing for an unknown type. */
export function measureImage(
  { data, mimeType }: ModelImage,
  size = imageSize(data, mimeType),
): ImageMeasures | undefined {
  if (!size) return undefined;
  const [width, height] = size;
  const encoding = mimeType
    .replace(/^image\/(x-)?/, '')
    .toUpperCase()
    .replace('WEBP', 'WebP');
  const rgba = chainBytes(width, height, 32 - Math.clz32(Math.max(width, height)), 1, 4);
  const measures = { encoding, width, height, bytes: data.length, gpuBytes: rgba };
  if (mimeType !== 'image/ktx2') return measures;

  const { levels, dataFormatDescriptor, faceCount, layerCount } = readContainer(data);
  const [{ colorModel, samples }] = dataFormatDescriptor;
  const basis = basisNames[colorModel];
  if (!basis) return { ...measures, gpuBytes: levels.reduce((sum, level) => sum + level.uncompressedByteLength, 0) };
  const blocks = chainBytes(width, height, levels.length, 4, basis === 'ETC1S' && samples.length === 1 ? 8 : 16);
  const gpuBytes = (width % 4 || height % 4 ? rgba : blocks) * faceCount * (layerCount || 1);
  return { ...measures, encoding: `KTX2 ${basis}`, gpuBytes };
}
