import { describe, fail } from '@biprism/device/backend';
import { decodeTga, flipRows, imageSize, imageType, isTga, reasonOf } from '@biprism/mesh/internal';
import type { DecodeOptions, ImagePicture, Picture } from './picture.js';

const pictureOf = (image: ImageBitmap | ImageData): ImagePicture => ({
  type: '2d',
  width: image.width,
  height: image.height,
  layers: 1,
  images: [image],
});

async function decodeInBrowser(file: Uint8Array, type: string, { flipY }: DecodeOptions): Promise<ImagePicture> {
  imageSize(file, type);
  try {
    const blob = new Blob([file as Uint8Array<ArrayBuffer>], { type });
    const options = { premultiplyAlpha: 'none', colorSpaceConversion: 'none' } as const;
    return pictureOf(await createImageBitmap(blob, { ...options, ...(flipY && { imageOrientation: 'flipY' }) }));
  } catch (cause) {
    throw new Error(`it is damaged, or this browser cannot decode it as ${type}. Save it as PNG or JPEG.`, { cause });
  }
}

/** By content, since names lie. The larger decoders download only for their own files. */
async function decodeByContent(file: Uint8Array, name: string, options: DecodeOptions): Promise<Picture> {
  const head = String.fromCharCode(...file.subarray(0, 64));
  if (head.startsWith('#?')) return (await import('./radiance.js')).decodeRadiance(file, options);
  if (head.startsWith('v/1\x01')) return (await import('./exr.js')).decodeExr(file, options);
  const type = imageType(file, name) ?? (isTga(file) ? 'image/x-tga' : undefined);
  if (type === 'image/x-tga') {
    const { width, height, data } = decodeTga(file);
    if (options.flipY) flipRows(data, height);
    return pictureOf(new ImageData(new Uint8ClampedArray(data.buffer as ArrayBuffer), width, height));
  }
  if (type === 'image/ktx2') return (await import('./ktx2.js')).decodeKtx2(file, options);
  if (type) return decodeInBrowser(file, type, options);
  if (file.length === 0) throw new Error('the file is empty. Copy or save it again.');
  // Development servers answer any unknown path with the application's page.
  if (/^\s*<(!doctype html|html)/i.test(head)) throw new Error('it is a web page. Check the address.');
  throw new Error('it is in no known format. Use PNG, JPEG, WebP, AVIF, KTX2, Radiance HDR, EXR or TGA.');
}

/** Runs a step of loading, so that its error names the image and a cancellation stays one. */
export async function naming<T>(name: string, signal: AbortSignal | undefined, step: () => Promise<T>): Promise<T> {
  const done = new AbortController();
  try {
    signal?.throwIfAborted();
    // The browser's decoder and a download of ours cannot be stopped, but need not be waited for.
    return await new Promise<T>((resolve, reject) => {
      signal?.addEventListener('abort', reject, { signal: done.signal });
      step().then(resolve, reject);
    });
  } catch (error) {
    signal?.throwIfAborted();
    return fail('texture/data', describe('Image', name), reasonOf(error));
  } finally {
    done.abort();
  }
}

export function decodeImage(file: Uint8Array, name: string, options: DecodeOptions): Promise<Picture> {
  return naming(name, options.signal, async () => {
    const picture = await decodeByContent(file, name, options);
    const { width, height } = picture;
    const most = options.renderer?.device.limits.maxTextureSize ?? Infinity;
    if (Math.max(width, height) <= most || options.toCube) return picture;
    throw new Error(`it is ${width}×${height} pixels, over this GPU's limit of ${most} a side. Make it smaller.`);
  });
}
