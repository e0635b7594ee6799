import type { Model } from '@biprism/mesh';
import {
  packTextures,
  type ImageMeasures,
  type PackedTextures,
  type PackTexturesOptions,
} from '@biprism/mesh/textures';
import { table, whole } from '../table.js';

export type { PackedTextures };

export interface TextureFlags {
  readonly textures?: PackTexturesOptions['format'];
  readonly maxTextureSize?: number;
}

export async function encodeTextures(
  model: Model,
  { textures: format, maxTextureSize: maxSize }: TextureFlags,
  onProgress: (share: number) => void,
): Promise<PackedTextures> {
  // One step of an encoder can take a minute, in which the command must not seem dead.
  let share = 0;
  const ticker = setInterval(() => onProgress(share), 2000);
  try {
    return await packTextures(model, { format, maxSize, onProgress: (now) => onProgress((share = now)) });
  } finally {
    clearInterval(ticker);
  }
}

/** A table to follow the model's own, or nothing. */
export function texturesReport({ images }: PackedTextures): string {
  if (images.length === 0) return '';
  const change = (list: typeof images, key: 'bytes' | 'gpuBytes'): string =>
    (['before', 'after'] as const).map((when) => whole(list.reduce((sum, one) => sum + one[when][key], 0))).join(' → ');
  const kind = ({ width, height, encoding }: ImageMeasures): string => `${width}×${height} ${encoding}`;
  const rows = images.map((one) => [
    one.image.name,
    one.isFallback ? 'fallback' : one.role,
    one.before === one.after ? `${kind(one.before)}, kept` : `${kind(one.before)} → ${kind(one.after)}`,
    change([one], 'bytes'),
    one.isFallback ? '' : change([one], 'gpuBytes'),
    one.psnr === Infinity ? 'no loss' : `${one.psnr.toFixed(1)} dB`,
  ]);
  const drawn = images.filter(({ isFallback }) => !isFallback);
  return `\n\n${table([
    ['texture', 'role', 'encoding', 'file bytes', 'GPU bytes', 'PSNR'],
    ...rows,
    ['all', '', '', change(images, 'bytes'), change(drawn, 'gpuBytes')],
  ])}`;
}
