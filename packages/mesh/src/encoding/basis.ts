// Basis Universal takes many seconds in one call, so each image gets a thread, which a signal can end.
import { createRequire } from 'node:module';
import { Worker } from 'node:worker_threads';
import type { Pixels } from '../images/pixels.js';
import { requireBasis } from './encoders.js';
import type { Encoded, TextureRole } from './quality.js';

export interface EncodeJob {
  /** The first mip levels, down to one of `mostTexels` or fewer, from which the encoder makes the rest. */
  readonly levels: readonly Pixels[];
  /** What the encoder is given at once. */
  readonly mostTexels: number;
  readonly role: TextureRole;
  readonly best: boolean;
  readonly flipY: boolean;
}

interface Control {
  readonly signal?: AbortSignal;
  readonly onProgress?: (share: number) => void;
}

async function inWorker<Result>(job: EncodeJob | Uint8Array, { signal, onProgress }: Control): Promise<Result> {
  await requireBasis();
  signal?.throwIfAborted();
  // The main thread's flags may be ones that a worker refuses, such as --input-type.
  const worker = new Worker(createRequire(import.meta.url).resolve('#basis-worker'), { workerData: job, execArgv: [] });
  const stop = (): void => void worker.terminate();
  signal?.addEventListener('abort', stop);
  try {
    return await new Promise<Result>((resolve, reject) => {
      worker.on('message', (message) => (typeof message === 'number' ? onProgress?.(message) : resolve(message)));
      worker.on('error', reject);
      worker.on('exit', () => reject(signal?.reason ?? new Error('the encoder stopped')));
    });
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
  }
}

export const encodeBasis = (job: EncodeJob, control: Control): Promise<Encoded> => inWorker(job, control);

export const decodeBasis = (file: Uint8Array, signal?: AbortSignal): Promise<Pixels> => inWorker(file, { signal });
