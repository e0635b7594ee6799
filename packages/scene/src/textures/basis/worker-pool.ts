import type { Job } from './worker.js';

/** Workers that start when there is work, and end when there is none, which frees their memory. */
export class WorkerPool {
  readonly #script: Blob;
  readonly #waiting: ((worker: Worker | undefined) => void)[] = [];
  #free = Math.max(1, Math.min(4, navigator.hardwareConcurrency - 1) || 1);
  #url: string | undefined;
  #refused = false;

  constructor(script: ArrayBuffer) {
    this.#script = new Blob([script], { type: 'text/javascript' });
  }

  /** Gives nothing where the page may not start a worker. */
  async run(job: Job, signal: AbortSignal | undefined): Promise<Uint8Array[] | undefined> {
    let worker =
      this.#free-- > 0 ? undefined : await new Promise<Worker | undefined>((turn) => this.#waiting.push(turn));
    let levels: Uint8Array[] | undefined;
    try {
      signal?.throwIfAborted();
      worker ??= this.#start();
      levels = worker && (await this.#ask(worker, job, signal));
      return levels;
    } finally {
      this.#free++;
      const next = this.#waiting.shift();
      // One that was stopped or has failed is in no state to go on.
      if (!next || !levels) worker?.terminate();
      next?.(levels && worker);
    }
  }

  #start(): Worker | undefined {
    try {
      return this.#refused ? undefined : new Worker((this.#url ??= URL.createObjectURL(this.#script)));
    } catch {
      this.#refused = true;
      return undefined;
    }
  }

  #ask(worker: Worker, job: Job, signal: AbortSignal | undefined): Promise<Uint8Array[] | undefined> {
    const done = new AbortController();
    return new Promise<Uint8Array[] | undefined>((resolve, reject) => {
      signal?.addEventListener('abort', () => reject(signal.reason), { signal: done.signal });
      worker.onmessage = ({ data }) => (typeof data === 'string' ? reject(new Error(data)) : resolve(data));
      worker.onerror = (event) => {
        event.preventDefault();
        this.#refused = true;
        resolve(undefined);
      };
      worker.postMessage(job);
    }).finally(() => done.abort());
  }
}
