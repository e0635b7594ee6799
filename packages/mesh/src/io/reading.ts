import type { ModelImage } from '../model.js';
import { imageType } from './image-type.js';
import { locate, MeshError, reasonOf, type Place } from './mesh-error.js';
import { toBytes, type FileData } from './text.js';

export interface ReadProgress {
  readonly stage: 'download' | 'parse';
  /** The main file, or one that it refers to. */
  readonly file: string;
  /** In bytes. */
  readonly loaded: number;
  /** Absent where a server does not say. */
  readonly total?: number;
}

export interface ReadOptions {
  /** The file's name, for messages. */
  readonly name?: string;
  /**
   * Gets a file that this one refers to (MTL, .bin, image), by its path from this file's folder, with forward slashes.
   * It returns `undefined` for one that is not there.
   */
  readonly readFile?: (path: string) => Promise<FileData | undefined> | FileData | undefined;
  /** Stops the work, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: ReadProgress) => void;
  /** The largest file, and the most that a compressed one may expand to. Default 2 GiB less a byte. */
  readonly maxBytes?: number;
  /** The space of an MTL's `Kd`, `Ks` and `Ke`. Default `linear`, as Blender writes them. A model's are always linear. */
  readonly mtlColors?: 'linear' | 'srgb';
  /**
   * Gives the 8-bit RGBA, top row first, of an image that is neither PNG nor TGA, for an MTL's `bump` and `map_d`.
   * Default: the browser's decoder, or in `loadModelFile` sharp, if that is installed.
   */
  readonly decodeImage?: (image: ModelImage) => Promise<{ width: number; height: number; data: Uint8Array }>;
}

const defaultMaxBytes = 2 ** 31 - 1;

/** Readers stop for breath after about this many bytes. */
export const sliceBytes = 1 << 20;

const mostWarnings = 100;

export function checkSize(
  name: string,
  size: number,
  maxBytes = defaultMaxBytes,
  what = 'the file has',
  advice = 'Split the model into parts.',
): void {
  if (size <= maxBytes) return;
  throw new MeshError(name, {}, `${what} ${size} bytes, over the limit of ${maxBytes}. ${advice}`);
}

/** What all readers share while they work: the file, its side files, warnings, progress and cancellation. */
export class Reading {
  readonly name: string;
  readonly bytes: Uint8Array;
  readonly options: ReadOptions;
  readonly warnings: string[] = [];
  readonly images: ModelImage[] = [];
  readonly #imagesByPath = new Map<string, number | undefined>();
  #lastPause = Date.now();

  constructor(source: FileData, options: ReadOptions, fallbackName: string) {
    options.signal?.throwIfAborted();
    this.name = options.name ?? fallbackName;
    this.bytes = toBytes(source);
    this.options = options;
    if (![undefined, 'linear', 'srgb'].includes(options.mtlColors)) {
      throw new RangeError(`mtlColors is ${JSON.stringify(options.mtlColors)}. Use "linear" or "srgb".`);
    }
    checkSize(this.name, this.bytes.length, options.maxBytes);
    if (this.bytes.length === 0) this.fail({ byte: 0 }, 'the file is empty.');
  }

  fail(place: Place, reason: string): never {
    throw new MeshError(this.name, place, reason);
  }

  warn(reason: string, place: Place = {}, file = this.name): void {
    if (this.warnings.length > mostWarnings) return;
    const full = this.warnings.length === mostWarnings;
    const warning = full ? `${this.name}: there are more warnings.` : locate(file, place, reason);
    if (!this.warnings.includes(warning)) this.warnings.push(warning);
  }

  /** Reports that this share of the work is done, and now and then lets the page paint and take input. */
  async progress(share: number): Promise<void> {
    const { signal, onProgress } = this.options;
    const total = this.bytes.length;
    onProgress?.({ stage: 'parse', file: this.name, loaded: Math.round(Math.min(share, 1) * total), total });
    if ((signal || onProgress) && Date.now() - this.#lastPause > 40) {
      await new Promise((resume) => setTimeout(resume));
      this.#lastPause = Date.now();
    }
    signal?.throwIfAborted();
  }

  /** The side file's bytes, or why it could not be had. `folder` is that of the file that names it. */
  async sideFile(written: string, folder = ''): Promise<Uint8Array | string> {
    const { readFile, signal, maxBytes } = this.options;
    if (!readFile) return 'cannot be read without the readFile option';
    const path = written.replace(/\\+/g, '/');
    const absolute = /^(\/|[a-z][a-z\d+.-]*:)/i.test(path);
    // Exporters often write a path on the author's machine for a file that travels beside the model.
    const candidates = new Set([absolute ? path : folder + path, folder + path.replace(/^.*\//, '')]);
    let problem = 'was not found';
    for (const candidate of candidates) {
      try {
        const found = await readFile(candidate);
        signal?.throwIfAborted();
        if (found === undefined) continue;
        const bytes = toBytes(found);
        checkSize(candidate, bytes.length, maxBytes);
        return bytes;
      } catch (error) {
        signal?.throwIfAborted();
        problem = `could not be read (${error instanceof MeshError ? error.reason : reasonOf(error)})`;
      }
    }
    return problem;
  }

  /** Loads an image once, and gives its index. One that is missing is a warning. */
  async image(path: string, folder = '', place: Place = {}, file = this.name): Promise<number | undefined> {
    const key = folder + path;
    if (!this.#imagesByPath.has(key)) {
      const data = await this.sideFile(path, folder);
      this.#imagesByPath.set(key, this.addImage(path, data, place, file));
    }
    return this.#imagesByPath.get(key);
  }

  addImage(path: string, data: Uint8Array | string, place: Place = {}, file = this.name): number | undefined {
    const mimeType = typeof data === 'string' ? undefined : imageType(data, path);
    if (mimeType && typeof data !== 'string') {
      return this.images.push({ name: path.replace(/^.*[\\/]/, ''), mimeType, data }) - 1;
    }
    const problem = typeof data === 'string' ? data : 'is in no known image format';
    this.warn(`the image "${path}" ${problem}, so its texture is left out.`, place, file);
    return undefined;
  }
}
