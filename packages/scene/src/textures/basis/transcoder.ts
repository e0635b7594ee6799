// This folder turns Basis Universal data into a GPU's own format. It downloads with the first file that needs it.
import { compile, unpack } from '../embedded.js';
import { wasm, worker } from '../generated/basis-files.js';
import { instantiate, type Transcode } from './transcode.js';
import { WorkerPool } from './worker-pool.js';

export interface Transcoder {
  inWorker(file: Uint8Array, target: number, signal: AbortSignal | undefined): Promise<Uint8Array[]>;
  /** For an upload to a device that lacks the format chosen at loading, since a frame cannot wait for a worker. */
  readonly now: Transcode;
}

async function start(): Promise<Transcoder> {
  const module = await compile(wasm, 'Basis Universal transcoder');
  const [now, pool] = [await instantiate(module), new WorkerPool(await unpack(worker))];
  return {
    now,
    inWorker: async (file, target, signal) => (await pool.run({ module, file, target }, signal)) ?? now(file, target),
  };
}

let started: Promise<Transcoder> | undefined;

export const loadTranscoder = (): Promise<Transcoder> => (started ??= start());
