// This folder turns Basis Universal data into a GPU's own format. It downloads with the first file that needs it.
import { reasonOf } from '@biprism/mesh/internal';
import { wasm, worker } from '../generated/basis-files.js';
import { instantiate, type Transcode } from './transcode.js';
import { WorkerPool } from './worker-pool.js';

export interface Transcoder {
  inWorker(file: Uint8Array, target: number, signal: AbortSignal | undefined): Promise<Uint8Array[]>;
  /** For an upload to a device that lacks the format chosen at loading, since a frame cannot wait for a worker. */
  readonly now: Transcode;
}

function unpack(base64: string): Promise<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length).map((_, index) => text.charCodeAt(index));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream('gzip'))).arrayBuffer();
}

async function start(): Promise<Transcoder> {
  const module = await WebAssembly.compile(await unpack(wasm)).catch((cause: unknown) => {
    const fix = "A content security policy must allow script-src 'wasm-unsafe-eval'.";
    throw new Error(`the Basis Universal transcoder cannot start (${reasonOf(cause)}). ${fix}`, { cause });
  });
  const [now, pool] = [await instantiate(module), new WorkerPool(await unpack(worker))];
  return {
    now,
    inWorker: async (file, target, signal) => (await pool.run({ module, file, target }, signal)) ?? now(file, target),
  };
}

let started: Promise<Transcoder> | undefined;

export const loadTranscoder = (): Promise<Transcoder> => (started ??= start());
