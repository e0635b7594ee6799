import type { SamplerOptions, TextureType } from '@biprism/device';
import { checkChoice, checkInteger, checkOptions, describe, fail } from '@biprism/device/backend';
import { collect, download, maxImageBytes, MeshError, request } from '@biprism/mesh/internal';
import type { Renderer, Texture } from '../index.js';
import { decodeImage, naming } from './decode.js';
import { describeTexture } from './describe-texture.js';
import type { Picture } from './picture.js';

/** The address of an image file, or the file itself. */
export type TextureSource = string | URL | Blob;

/** What `loadTexture` takes. */
export interface LoadTextureOptions {
  /**
   * `srgb` for colours, which shaders then read as linear light; `linear` for normals and other data. Default: what a
   * KTX2 file says, else `srgb`. Floats are always linear.
   */
  readonly colorSpace?: 'srgb' | 'linear';
  /** Puts the picture's bottom row at v = 0, rather than its top row. Default false, but KTX2 stays as it is stored. */
  readonly flipY?: boolean;
  /** `cube` makes a cube of an equirectangular panorama. Default: the file's own type, or `cube` for six files. */
  readonly type?: '2d' | 'cube';
  /** The side of a cube that is made of a panorama. Default: a quarter of its width. */
  readonly faceSize?: number;
  /** Default: those in the file, else generated for 8-bit images and none for floats. */
  readonly mipmaps?: boolean;
  readonly sampler?: SamplerOptions;
  /** The one that will draw it, whose GPU decides what KTX2 becomes. Default: a device is opened once, to ask. */
  readonly renderer?: Renderer;
  /** For error messages. Default: the address. */
  readonly name?: string;
  /** Stops the work, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Hears the bytes downloaded, of all files together. `total` is absent while a server has not said. */
  readonly onProgress?: (progress: { readonly loaded: number; readonly total?: number }) => void;
  /** For each request, in place of the global one: to add headers, say. */
  readonly fetch?: (url: URL, init: { signal?: AbortSignal }) => Promise<Response>;
}

/** What `loadTexture` gives: a texture, with the shape that the file turned out to have. */
export interface LoadedTexture extends Texture {
  readonly type: TextureType;
  readonly width: number;
  readonly height: number;
}

const optionNames = [
  'colorSpace',
  'flipY',
  'type',
  'faceSize',
  'mipmaps',
  'sampler',
  'renderer',
  'name',
  'signal',
  'onProgress',
  'fetch',
] as const;

function nameOf(source: TextureSource): string {
  if (source instanceof Blob) return (source as Partial<File>).name ?? 'blob';
  return `${source}`.startsWith('data:') ? 'data URL' : `${source}`.replace(/[?#].*/s, '');
}

async function fetchFile(source: TextureSource, name: string, given: LoadTextureOptions): Promise<Uint8Array> {
  const options = { ...given, maxBytes: maxImageBytes, advice: 'Make it smaller.' };
  try {
    if (source instanceof Blob) return await collect(source.stream(), source.size, name, options);
    const url = new URL(source, globalThis.document?.baseURI ?? globalThis.location?.href);
    const response = await request(url, name, options);
    if (!response) throw new MeshError(name, {}, 'the server has no such file (404). Check the address.');
    return await download(response, name, options);
  } catch (error) {
    options.signal?.throwIfAborted();
    const reason = error instanceof MeshError ? error.reason : 'this is not a URL. Give an address or a file.';
    return fail('texture/download', describe('Image', name), reason);
  }
}

async function loadPictures(
  sources: readonly TextureSource[],
  names: readonly string[],
  options: LoadTextureOptions,
): Promise<Picture[]> {
  options.signal?.throwIfAborted();
  // One face that fails stops the others too.
  const stop = new AbortController();
  const { signal } = stop;
  options.signal?.addEventListener('abort', () => stop.abort(options.signal!.reason), { signal });

  const progress = sources.map((): { loaded: number; total?: number } => ({ loaded: 0 }));
  const sum = (key: 'loaded' | 'total'): number => progress.reduce((all, one) => all + (one[key] ?? NaN), 0);
  const load = async (source: TextureSource, index: number): Promise<Picture> => {
    const onProgress = (now: (typeof progress)[number]): void => {
      progress[index] = now;
      options.onProgress?.({ loaded: sum('loaded'), ...(sum('total') >= 0 && { total: sum('total') }) });
    };
    const file = await fetchFile(source, names[index], { fetch: options.fetch, signal, onProgress });
    return decodeImage(file, names[index], {
      ...options,
      toCube: options.type === 'cube' && sources.length === 1,
      signal,
    });
  };
  return Promise.all(sources.map(load)).finally(() => stop.abort());
}

function checkRequest(subject: string, sources: readonly unknown[], options: LoadTextureOptions): void {
  checkOptions(subject, options, optionNames);
  const { colorSpace = 'srgb', type = 'cube', faceSize = 1 } = options;
  checkChoice(subject, 'colorSpace', colorSpace, ['srgb', 'linear']);
  checkChoice(subject, 'type', type, sources.length > 1 ? ['cube'] : ['2d', 'cube']);
  checkInteger(subject, 'faceSize', faceSize, 1, 4096);
  if (sources.length !== 1 && sources.length !== 6) {
    fail(
      'option/invalid',
      subject,
      `it got ${sources.length} files. Give one, or a cube's six: +x, −x, +y, −y, +z, −z.`,
    );
  }
  if (!sources.every((source) => typeof source === 'string' || source instanceof URL || source instanceof Blob)) {
    fail('option/invalid', subject, 'it takes a URL or a Blob. For an image or a canvas, use new Texture({ data }).');
  }
}

/**
 * Loads a PNG, JPEG, WebP, AVIF, KTX2, Radiance HDR, EXR or TGA file. Six files, in the order +x, −x, +y, −y, +z, −z,
 * make a cube. It rejects with a `DeviceError` that names the file.
 *
 * @example
 * const map = await loadTexture('bricks.ktx2');
 * const normals = await loadTexture('bricks-normal.png', { colorSpace: 'linear' });
 * const sky = await loadTexture('sunset.hdr', { type: 'cube', signal, onProgress });
 */
export async function loadTexture(
  source: TextureSource | readonly TextureSource[],
  options: LoadTextureOptions = {},
): Promise<LoadedTexture> {
  const sources = [source].flat();
  checkRequest('loadTexture', sources, options);
  const { colorSpace, signal, faceSize, mipmaps, sampler, name = nameOf(sources[0]) } = options;
  const srgb = colorSpace && colorSpace === 'srgb';
  const pictures = await loadPictures(sources, sources.length > 1 ? sources.map(nameOf) : [name], options);
  const picture = await naming(name, signal, async () => {
    const [first] = pictures;
    if (pictures.length > 1) return (await import('./cube.js')).cubeOfFaces(pictures);
    if (!options.type || options.type === first.type) return first;
    if (options.type === '2d') throw new Error(`its type is "${first.type}". Leave out the option type.`);
    return (await import('./cube.js')).cubeOfPanorama(first, { srgb, faceSize, signal });
  });
  const { type, width, height } = picture;
  return Object.assign(describeTexture(picture, { name, srgb, mipmaps, sampler }), { type, width, height });
}
