import { availableParallelism } from 'node:os';
import { setFlagsFromString } from 'node:v8';
import { MessageChannel, Worker, receiveMessageOnPort } from 'node:worker_threads';
import type { Snapshot } from '../shaders/snapshot.js';
import { runJob, type CompileJob } from './compile-job.js';
import type { WorkerInput, WorkerResult } from './worker.js';

export type Outcome = Omit<WorkerResult, 'index'> | { readonly error: unknown };

// A thread takes about as long to start as this many jobs take to run, and holds some 100 MB.
const jobsForEachThread = 40;
const maxWorkers = 3;
// Below this, optimising the JavaScript only takes a core from the threads.
const jobsToRepayOptimising = 500;

function startWorker(jobs: readonly CompileJob[], next: Int32Array): { take(): WorkerResult[]; stop(): void } {
  const { port1, port2: port } = new MessageChannel();
  const workerData: WorkerInput = { jobs, next, port };
  const worker = new Worker(new URL('check-worker.js', import.meta.url), { workerData, transferList: [port] });
  // Whatever a failed thread leaves undone is done here, where its error can be reported.
  worker.on('error', () => {});
  return {
    take() {
      const results: WorkerResult[] = [];
      for (let received; (received = receiveMessageOnPort(port1));) results.push(received.message as WorkerResult);
      return results;
    },
    stop() {
      port1.close();
      void worker.terminate();
    },
  };
}

/** Runs the jobs on as many cores as pay. The outcomes do not depend on how many. */
export async function compileAll(jobs: readonly CompileJob[], snapshot: Snapshot): Promise<Outcome[]> {
  // Optimising the WebAssembly costs more processor time than it saves, even over a thousand files.
  setFlagsFromString('--no-wasm-dynamic-tiering --no-wasm-tier-up');
  if (jobs.length < jobsToRepayOptimising) setFlagsFromString('--no-opt');
  const next = new Int32Array(new SharedArrayBuffer(4));
  const count = Math.min(maxWorkers, availableParallelism() - 1, Math.floor(jobs.length / jobsForEachThread));
  const workers = Array.from({ length: count }, () => startWorker(jobs, next));
  const outcomes: Outcome[] = [];

  async function runHere(index: number): Promise<void> {
    const { host, reads } = snapshot.recording();
    outcomes[index] = await runJob(jobs[index], host).then(
      (result) => ({ ...result, reads: [...reads] }),
      (error: unknown) => ({ error }),
    );
  }

  for (let index; (index = Atomics.add(next, 0, 1)) < jobs.length;) await runHere(index);
  for (const worker of workers) {
    // A file that changed between two threads' reads is checked again, as this thread saw it.
    const current = worker.take().filter(({ reads }) => snapshot.matches(reads));
    for (const { index, ...outcome } of current) outcomes[index] = outcome;
    worker.stop();
  }
  for (let index = 0; index < jobs.length; index++) if (!outcomes[index]) await runHere(index);
  return outcomes;
}
