import { MeshError, reasonOf } from './mesh-error.js';
import { checkSize, type ReadOptions } from './reading.js';

interface DownloadOptions extends Pick<ReadOptions, 'signal' | 'onProgress' | 'maxBytes'> {
  readonly fetch?: (url: URL, init: { signal?: AbortSignal }) => Promise<Response>;
  /** What to do about a file that is too large. */
  readonly advice?: string;
}

/** Gives `undefined` for 404. */
export async function request(url: URL, name: string, options: DownloadOptions): Promise<Response | undefined> {
  const { signal, fetch: send = fetch } = options;
  let response: Response;
  try {
    response = await send(url, { signal });
  } catch (error) {
    signal?.throwIfAborted();
    const reason = `the request failed (${reasonOf(error)}). Check the address, the network and CORS.`;
    throw new MeshError(name, {}, reason, { cause: error });
  }
  if (response.ok) return response;
  await response.body?.cancel();
  if (response.status === 404) return undefined;
  throw new MeshError(name, {}, `the server answered ${`${response.status} ${response.statusText}`.trim()}.`);
}

export function download({ body, headers }: Response, name: string, options: DownloadOptions): Promise<Uint8Array> {
  // The length of a compressed response is not that of the file.
  const total = headers.has('content-encoding') ? undefined : Number(headers.get('content-length')) || undefined;
  return collect(body ?? new Blob().stream(), total, name, options);
}

export async function collect(
  stream: ReadableStream<Uint8Array>,
  total: number | undefined,
  file: string,
  { signal, onProgress, maxBytes, advice }: DownloadOptions,
): Promise<Uint8Array> {
  const reader = stream.getReader();
  let loaded = 0;
  try {
    checkSize(file, total ?? 0, maxBytes, undefined, advice);
    let bytes = new Uint8Array(total ?? 0);
    for (let next = await reader.read(); !next.done; next = await reader.read()) {
      signal?.throwIfAborted();
      const end = loaded + next.value.length;
      if (end > bytes.length) {
        checkSize(file, end, maxBytes, 'the file has at least', advice);
        const before = bytes;
        bytes = new Uint8Array(Math.max(end, Math.min(before.length * 2, 2 ** 31 - 1)));
        bytes.set(before);
      }
      bytes.set(next.value, loaded);
      loaded = end;
      onProgress?.({ stage: 'download', file, loaded, ...(total !== undefined && total >= loaded && { total }) });
    }
    return bytes.subarray(0, loaded);
  } catch (error) {
    await reader.cancel().catch(() => undefined);
    signal?.throwIfAborted();
    if (error instanceof MeshError) throw error;
    throw new MeshError(file, { byte: loaded }, `the transfer broke off (${reasonOf(error)}).`, { cause: error });
  }
}
