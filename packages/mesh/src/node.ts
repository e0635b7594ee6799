/// <reference types="node" />
import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Pixels } from './images/pixels.js';
import { MeshError, reasonOf } from './io/mesh-error.js';
import { checkSize, type ReadOptions } from './io/reading.js';
import { readModel } from './loading/read-model.js';
import type { Model, ModelImage } from './model.js';

export interface FileOptions extends ReadOptions {
  /** Hears the absolute path of each file that is read or looked for, so that a watcher can follow them. */
  readonly onFile?: (path: string) => void;
}

/**
 * Loads a model of any format from disk, with its side files. Their names may differ in case from what the model says,
 * as on Windows. Nothing is fetched from the network.
 *
 * @example
 * const model = await loadModelFile('assets/ship.obj');
 */
export async function loadModelFile(file: string | URL, options: FileOptions = {}): Promise<Model> {
  const path = file instanceof URL ? fileURLToPath(file) : file;
  const name = options.name ?? path;
  const bytes = await readWhole(resolve(path), name, options);
  if (!bytes) throw new MeshError(name, {}, 'there is no such file.');
  const readSideFile = async (written: string): Promise<Uint8Array | undefined> => {
    // Neither a URL nor a Windows network share.
    if (/^([a-z][a-z\d+.-]+:|\/\/)/i.test(written)) return undefined;
    const exact = resolve(dirname(path), written);
    return (await readWhole(exact, written, options)) ?? readWhole(await anyCase(exact), written, options);
  };
  return readModel(bytes, { readFile: readSideFile, decodeImage, ...options, name });
}

async function decodeImage({ data }: ModelImage): Promise<Pixels> {
  return (await import('./encoding/raster.js')).decodeRaster(data);
}

async function readWhole(path: string, name: string, options: FileOptions): Promise<Uint8Array | undefined> {
  options.onFile?.(path);
  try {
    const found = await stat(path);
    if (!found.isFile())
      throw new MeshError(name, {}, found.isDirectory() ? 'this is a folder.' : 'this is not a plain file.');
    checkSize(name, found.size, options.maxBytes);
    return await readFile(path, { signal: options.signal });
  } catch (error) {
    options.signal?.throwIfAborted();
    if (error instanceof MeshError) throw error;
    if (['ENOENT', 'ENOTDIR'].includes((error as NodeJS.ErrnoException).code ?? '')) return undefined;
    throw new MeshError(name, {}, `it cannot be read (${reasonOf(error)}).`, { cause: error });
  }
}

/** The path as the disk spells it. */
async function anyCase(path: string): Promise<string> {
  if (dirname(path) === path || (await stat(path).catch(() => undefined))) return path;
  const folder = await anyCase(dirname(path));
  const names = await readdir(folder).catch(() => []);
  const fold = (name: string): string => name.normalize().toLowerCase();
  return join(folder, names.find((name) => fold(name) === fold(basename(path))) ?? basename(path));
}
