import type { TextureType } from '@biprism/device';
import { checkImageSize, collect, reasonOf } from '@biprism/mesh/internal';
import { read, type KTX2Container } from 'ktx-parse';
import type { Shape } from './picture.js';

const [none, zstandard, zlib] = [0, 2, 3];

export interface Ktx2 {
  readonly container: KTX2Container;
  readonly shape: Shape;
}

export function readKtx2(file: Uint8Array): Ktx2 {
  let container: KTX2Container;
  try {
    // The parser minds the ends of the buffer, not those of the view.
    container = read(file.length === file.buffer.byteLength ? file : file.slice());
  } catch (cause) {
    throw new Error(`it is damaged, or cut short at byte ${file.length}. Copy or save it again.`, { cause });
  }
  const { pixelWidth: width, pixelDepth, layerCount, faceCount, levels } = container;
  const height = container.pixelHeight || 1;
  const layers = (pixelDepth || 1) * (layerCount || 1) * faceCount;
  checkImageSize(width, height, layers);
  const type: TextureType = faceCount === 6 ? 'cube' : pixelDepth ? '3d' : layerCount > 1 ? 'array' : '2d';
  if (type !== 'array' && layerCount > 1)
    throw new Error(`it is an array of ${type} textures. Save each in its own file.`);
  const most = 32 - Math.clz32(Math.max(width, height, pixelDepth));
  if (levels.length > most || (faceCount !== 1 && (faceCount !== 6 || width !== height || pixelDepth > 0))) {
    const shape = `${faceCount} faces of ${width}×${height} with ${levels.length} levels`;
    throw new Error(`its header is damaged: no texture has ${shape}. Save it again.`);
  }
  return { container, shape: { type, width, height, layers } };
}

export function levelShape({ type, width, height, layers }: Shape, level: number): Shape {
  const shrink = (size: number): number => Math.max(1, size >> level);
  return { type, width: shrink(width), height: shrink(height), layers: type === '3d' ? shrink(layers) : layers };
}

/** Checks each level against the bytes that a layer of its size takes, before any is expanded. */
export function checkLevels(
  { container, shape }: Ktx2,
  layerBytes: (width: number, height: number) => number,
): number[] {
  return container.levels.map(({ levelData, uncompressedByteLength }, level) => {
    const { width, height, layers } = levelShape(shape, level);
    const size = layerBytes(width, height) * layers;
    const stated = container.supercompressionScheme === none ? levelData.length : uncompressedByteLength;
    if (stated !== size)
      throw new Error(`level ${level} is damaged: it has ${stated} bytes, not ${size}. Save it again.`);
    return size;
  });
}

/** Each level without its supercompression, in a buffer of its own. */
export async function expandLevels({ container }: Ktx2, sizes: readonly number[]): Promise<Uint8Array[]> {
  const scheme = container.supercompressionScheme;
  if (![none, zstandard, zlib].includes(scheme)) {
    throw new Error(`its supercompression scheme ${scheme} is unknown. Save it with Zstandard, or none.`);
  }
  const zstd = scheme === zstandard ? await (await import('./zstandard.js')).loadZstandard() : undefined;
  async function expand(data: Uint8Array, size: number): Promise<Uint8Array> {
    if (scheme === none) return data.slice();
    if (zstd) return zstd(data, size);
    const stream = new Blob([data as Uint8Array<ArrayBuffer>]).stream().pipeThrough(new DecompressionStream('deflate'));
    return collect(stream, size, 'zlib', { maxBytes: size, advice: '' });
  }
  return Promise.all(
    container.levels.map(async ({ levelData }, level) => {
      try {
        const bytes = await expand(levelData, sizes[level]);
        if (bytes.length !== sizes[level]) throw new Error(`it expands to ${bytes.length} bytes, not ${sizes[level]}`);
        return bytes;
      } catch (cause) {
        throw new Error(`level ${level} is damaged (${reasonOf(cause)}). Save it again.`, { cause });
      }
    }),
  );
}
