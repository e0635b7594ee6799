import { imageSize } from '../images/image-size.js';
import type { Pixels } from '../images/pixels.js';
import { decodeTga } from '../images/tga.js';
import type { ModelImage } from '../model.js';
import { decodePng } from './png.js';
import type { ReadOptions } from './reading.js';

/** For a reader that must look into an image. It rejects with the cause, as a clause. */
export async function readPixels(image: ModelImage, { decodeImage = inBrowser }: ReadOptions): Promise<Pixels> {
  const size = imageSize(image.data, image.mimeType);
  if (image.mimeType === 'image/x-tga') return decodeTga(image.data);
  return size && image.mimeType === 'image/png' ? decodePng(image.data, ...size) : decodeImage(image);
}

async function inBrowser({ data, mimeType }: ModelImage): Promise<Pixels> {
  if (typeof OffscreenCanvas === 'undefined') throw new Error(`${mimeType} needs the decodeImage option here`);
  const bitmap = await createImageBitmap(new Blob([data as Uint8Array<ArrayBuffer>]), { colorSpaceConversion: 'none' });
  const { width, height } = bitmap;
  const pen = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
  pen.drawImage(bitmap, 0, 0);
  bitmap.close();
  return { width, height, data: new Uint8Array(pen.getImageData(0, 0, width, height).data.buffer) };
}
