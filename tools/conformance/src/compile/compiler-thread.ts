import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { Test } from '../piglit/corpus.js';
import { withTimeout } from '../timeout.js';
import type { Compiled } from './judge.js';

/** The compiler in a thread of its own, so that a test that hangs or kills it fails alone. */
export class CompilerThread {
  #worker: Worker | undefined;

  constructor(private readonly seconds: number) {}

  async judge(test: Test): Promise<Compiled> {
    if (!this.#worker) {
      this.#worker = new Worker(new URL('worker.js', import.meta.url));
      await once(this.#worker, 'message');
    }
    try {
      this.#worker.postMessage(test);
      const [compiled] = (await withTimeout(once(this.#worker, 'message'), this.seconds)) as [Compiled];
      // A WebAssembly module that has trapped may be in any state.
      if (compiled.verdict.cause?.includes('RuntimeError')) await this.close();
      return compiled;
    } catch (error) {
      await this.close();
      return { verdict: { outcome: 'compiler-crash', cause: (error as Error).message } };
    }
  }

  async close(): Promise<void> {
    await this.#worker?.terminate();
    this.#worker = undefined;
  }
}
