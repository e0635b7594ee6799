import { collect, download, request } from '../io/download.js';
import { MeshError } from '../io/mesh-error.js';
import type { ReadOptions } from '../io/reading.js';
import type { Model } from '../model.js';
import { formatOfName } from './detect-format.js';
import { readModel } from './read-model.js';

export interface LoadOptions extends ReadOptions {
  /** For each request, in place of the global one: to add headers, say. */
  readonly fetch?: (url: URL, init: { signal?: AbortSignal }) => Promise<Response>;
}

/**
 * Loads a model of any format from a URL, or from the files that a user picked or dropped. Side files (MTL, .bin,
 * images) are fetched from beside the URL, or found by name among the files.
 *
 * @example
 * const model = await loadModel('models/ship.obj', { signal, onProgress: ({ loaded, total }) => show(loaded, total) });
 * const dropped = await loadModel(event.dataTransfer.files);
 */
export async function loadModel(
  source: string | URL | Blob | ArrayLike<File>,
  options: LoadOptions = {},
): Promise<Model> {
  options.signal?.throwIfAborted();
  if (typeof source === 'string' || source instanceof URL) return loadUrl(source, options);
  return loadFiles(source instanceof Blob ? [source] : Array.from(source), options);
}

async function loadUrl(address: string | URL, options: LoadOptions): Promise<Model> {
  const name = options.name ?? (`${address}`.startsWith('data:') ? 'data URL' : `${address}`.replace(/[?#].*/s, ''));
  let base: URL;
  try {
    base = new URL(address, globalThis.document?.baseURI ?? globalThis.location?.href);
  } catch {
    throw new MeshError(name, {}, 'this is not a URL. For a path in Node, use loadModelFile from @biprism/mesh/node.');
  }
  const response = await request(base, name, options);
  if (!response) throw new MeshError(name, {}, 'the server has no such file (404).');
  // After a redirect, side files lie beside the final address.
  if (response.url) base = new URL(response.url);
  const readFile = async (path: string): Promise<Uint8Array | undefined> => {
    const remote = /^https?:/i.test(path);
    if (!remote && (/^[a-z][a-z\d+.-]*:/i.test(path) || /^(data|blob):/.test(base.protocol))) return undefined;
    const side = await request(
      new URL(remote ? path : path.replace(/[%#?]/g, encodeURIComponent), base),
      path,
      options,
    );
    // Development servers answer any unknown path with the application's page.
    if (side && !side.headers.get('content-type')?.startsWith('text/html')) return download(side, path, options);
    await side?.body?.cancel();
    return undefined;
  };
  return readModel(await download(response, name, options), { readFile, ...options, name });
}

async function loadFiles(files: readonly (Blob & Partial<File>)[], options: LoadOptions): Promise<Model> {
  const meshes = files.length === 1 ? files : files.filter(({ name = '' }) => formatOfName(name));
  const main = meshes.length === 1 ? meshes[0] : meshes.find(({ name }) => name === options.name);
  if (!main) {
    const names = (meshes.length > 0 ? meshes : files).map(({ name }) => name).join(', ') || 'no files';
    const reason = meshes.length > 0 ? 'these are several meshes. Choose one.' : 'there is no mesh file here.';
    throw new MeshError(names, {}, reason);
  }
  const read = (file: Blob, name: string): Promise<Uint8Array> => collect(file.stream(), file.size, name, options);
  const readFile = async (path: string): Promise<Uint8Array | undefined> => {
    const wanted = `/${path
      .replace(/^(\.\.?\/)+/, '')
      .normalize()
      .toLowerCase()}`;
    const file = files.find((each) =>
      `/${each.webkitRelativePath || each.name}`.normalize().toLowerCase().endsWith(wanted),
    );
    return file && read(file, path);
  };
  const name = options.name ?? main.name ?? 'mesh data';
  return readModel(await read(main, name), { readFile, ...options, name });
}
