// A browser's images start with their top row, and a shader's with the bottom one.
import type { SamplerInfo } from '@biprism/device';
import { fail } from '@biprism/device/backend';
import { Texture, type TextureOptions } from '../index.js';

/** A URL, a file, or an image of the page's. A video or a canvas is read anew for each frame. */
export type PlayerImage =
  | string
  | URL
  | Blob
  | ImageBitmap
  | ImageData
  | HTMLImageElement
  | HTMLVideoElement
  | HTMLCanvasElement
  | OffscreenCanvas;

type Moving = HTMLVideoElement | HTMLCanvasElement | OffscreenCanvas;

const isMoving = (image: PlayerImage): image is Moving =>
  typeof image === 'object' && ('getContext' in image || 'videoWidth' in image);

/** A video or a canvas, turned over in a canvas of its own. */
export class MovingTexture extends Texture {
  readonly #source: Moving;
  readonly #context: OffscreenCanvasRenderingContext2D;

  constructor(source: Moving, options: TextureOptions) {
    const data = new OffscreenCanvas(1, 1);
    super({ ...options, data });
    this.#source = source;
    this.#context = data.getContext('2d')!;
  }

  refresh(): void {
    const source = this.#source;
    const [width, height] =
      'videoWidth' in source ? [source.videoWidth, source.videoHeight] : [source.width, source.height];
    if (width === 0 || height === 0) return;
    // Sizing it clears it too.
    Object.assign(this.#context.canvas, { width, height });
    this.#context.setTransform(1, 0, 0, -1, 0, height);
    this.#context.drawImage(source, 0, 0);
    this.update();
  }
}

async function download(url: string | URL): Promise<Blob> {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  return response.blob();
}

async function decode(image: PlayerImage, name: string, flip: boolean): Promise<ImageBitmap> {
  const isUrl = typeof image === 'string' || image instanceof URL;
  try {
    if (!isUrl && 'decode' in image) await image.decode();
    const options = { premultiplyAlpha: 'none', colorSpaceConversion: 'none' } as const;
    return await createImageBitmap(isUrl ? await download(image) : image, {
      ...options,
      ...(flip && { imageOrientation: 'flipY' }),
    });
  } catch (error) {
    const problem = `cannot load ${isUrl ? `"${image}"` : 'the image'} for "${name}". ${(error as Error).message}`;
    return fail('texture/data', 'Player', `${problem} Give it a PNG, JPEG, WebP or AVIF image, or a buffer's name.`);
  }
}

/** @param repeats It repeats and has mipmaps, as Shadertoy's do. */
export async function textureOf(
  images: readonly PlayerImage[],
  { name, type }: SamplerInfo,
  repeats: boolean,
): Promise<Texture> {
  const options = {
    name,
    type,
    mipmaps: repeats,
    sampler: { wrap: repeats ? 'repeat' : 'clamp-to-edge', anisotropy: 1 },
  } as const;
  if (type === '2d' && isMoving(images[0])) return new MovingTexture(images[0], options);
  // A cube's faces are the one kind that starts with its top row in a shader too.
  const data = await Promise.all(images.map((image) => decode(image, name, type !== 'cube')));
  return new Texture({ ...options, data: type === 'cube' && data.length === 1 ? Array(6).fill(data[0]) : data });
}

/** What a sampler reads until it is given something. */
export function blackTexture({ name, type }: SamplerInfo): Texture {
  const layers = type === 'cube' ? 6 : 1;
  const data = Uint8Array.from({ length: 4 * layers }, (_, index) => (index % 4 === 3 ? 255 : 0));
  return new Texture({ name, type, width: 1, height: 1, layers, data, mipmaps: false });
}
