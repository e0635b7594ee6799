import type { Device, SamplerInfo, Texture } from '@biprism/device';
import type { JobImage } from '../job.js';

async function decode({ url, path }: JobImage): Promise<ImageBitmap> {
  const blob = await (await fetch(url)).blob();
  return createImageBitmap(blob, { colorSpaceConversion: 'none', premultiplyAlpha: 'none' }).catch(() => {
    throw new Error(`${path} is damaged, or is not a PNG, JPEG, WebP, AVIF, GIF or BMP image.`);
  });
}

const formats = { float: 'rgba8unorm', uint: 'rgba8uint', int: 'rgba16sint' } as const;

/** Reads as OpenGL's incomplete texture does: (0, 0, 0, 1), and 0 through a shadow sampler. */
function emptyTexture(device: Device, { name, type, sample }: SamplerInfo): Texture {
  const layers = type === 'cube' ? 6 : 1;
  const shape = { type, width: 1, height: 1, layers, label: name };
  if (sample === 'shadow')
    return device.createTexture({ ...shape, format: 'depth24plus', sampler: { compare: 'never' } });
  const texels = Array.from({ length: layers }, () => [0, 0, 0, sample === 'float' ? 255 : 1]).flat();
  const data = sample === 'int' ? Int16Array.from(texels) : Uint8Array.from(texels);
  return device.createTexture({ ...shape, format: formats[sample], data });
}

export async function textureFor(device: Device, sampler: SamplerInfo, images?: readonly JobImage[]): Promise<Texture> {
  const { type, sample } = sampler;
  if (!images || sample === 'shadow') return emptyTexture(device, sampler);
  const label = [...new Set(images.map(({ path }) => path))].join(', ');
  const bitmaps = await Promise.all(images.map(decode));
  if (type !== '3d' && sample === 'float') return device.createTexture({ type, data: bitmaps, label });

  // These take only numbers, and a 2D canvas would premultiply them on the way.
  const decoded = device.createTexture({ type: 'array', data: bitmaps, label });
  const { width, height, layers } = decoded;
  const bytes = await decoded.read();
  const data = sample === 'int' ? Int16Array.from(bytes) : bytes;
  return device.createTexture({ type, format: formats[sample], width, height, layers, data, label });
}
