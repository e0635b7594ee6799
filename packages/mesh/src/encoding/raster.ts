// Decoding, resizing, and the formats that a browser decodes: all by sharp.
import type { Sharp } from 'sharp';
import type { Pixels } from '../images/pixels.js';
import { loadSharp } from './encoders.js';
import { climb, goals, psnrOf, type Encoded, type TextureRole } from './quality.js';

/** As `loadTexture` sees it: with no colour profile, and turned as its Exif says. */
export async function decodeRaster(file: Uint8Array): Promise<Pixels> {
  const image = (await loadSharp())(file, { ignoreIcc: true, autoOrient: true, failOn: 'error' });
  const { data, info } = await image.toColourspace('srgb').ensureAlpha().raw().toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, data };
}

async function open({ width, height, data }: Pixels, channels: 1 | 3 | 4 = 4): Promise<Sharp> {
  return (await loadSharp())(data, { raw: { width, height, channels } });
}

const isOpaque = ({ data }: Pixels): boolean => data.every((value, at) => at % 4 < 3 || value === 255);

/** Colours are averaged as light. Alpha may be any data, so it is resized apart and weighs nothing, as on a GPU. */
export async function resize(
  pixels: Pixels,
  [width, height]: readonly number[],
  role: TextureRole,
  nearest = false,
): Promise<Pixels> {
  if (width === pixels.width && height === pixels.height) return pixels;
  const settings = { width, height, fit: 'fill', kernel: nearest ? 'nearest' : 'lanczos3' } as const;
  const [color, alpha] = await Promise.all([
    (await open(pixels)).removeAlpha().raw().toBuffer(),
    (await open(pixels)).extractChannel(3).raw().toBuffer(),
  ]);
  const space = role === 'color' && !nearest ? 'scrgb' : 'srgb';
  const colors = (await open({ ...pixels, data: color }, 3)).pipelineColourspace(space).resize(settings);
  const alphas = await (await open({ ...pixels, data: alpha }, 1)).resize(settings).extractChannel(0).raw().toBuffer();
  const data = await colors.toColourspace('srgb').ensureAlpha().raw().toBuffer();
  alphas.forEach((value, index) => (data[4 * index + 3] = value));
  return { width, height, data };
}

type Setting = (image: Sharp) => Sharp;

// `exact` keeps the colours under clear texels, which filtering mixes into their neighbours.
const webp =
  (options: { quality?: number; nearLossless?: true; lossless?: true }): Setting =>
  (image) =>
    image.webp({ ...options, smartSubsample: true, exact: true });

/** The last of each loses the least. */
const ladders: Readonly<Record<string, readonly Setting[]>> = {
  'image/png': [(image) => image.png({ compressionLevel: 9, adaptiveFiltering: true })],
  'image/jpeg': [85, 92, 98].map((quality) => (image) => image.jpeg({ quality, chromaSubsampling: '4:4:4' })),
  'image/avif': [70, 85, 98].map((quality) => (image) => image.avif({ quality })),
  'image/webp': [
    ...[80, 90, 98].map((quality) => webp({ quality })),
    webp({ nearLossless: true, quality: 60 }),
    webp({ lossless: true }),
  ],
};

export async function encodeRaster(
  pixels: Pixels,
  mimeType: string,
  role: TextureRole,
  best: boolean,
  onProgress: (share: number) => void,
): Promise<Encoded> {
  const opaque = isOpaque(pixels);
  const encode = async (part: Pixels, setting: Setting): Promise<Encoded> => {
    const data = await setting((await open(part))[opaque ? 'removeAlpha' : 'ensureAlpha']()).toBuffer();
    return { data, psnr: psnrOf(part, (await decodeRaster(data)).data) };
  };
  return climb(ladders[mimeType].slice(best ? -1 : 0), pixels, goals[role], encode, onProgress);
}
