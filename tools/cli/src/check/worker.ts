// A thread of `compileAll`. It takes the next job that nobody has, until there is none.
import { workerData, type MessagePort } from 'node:worker_threads';
import { Snapshot, type Reads } from '../shaders/snapshot.js';
import { runJob, type CompileJob, type JobResult } from './compile-job.js';

export interface WorkerInput {
  readonly jobs: readonly CompileJob[];
  /** The index of the next job, shared by all threads. */
  readonly next: Int32Array;
  readonly port: MessagePort;
}

export interface WorkerResult extends JobResult {
  readonly index: number;
  readonly reads: Reads;
}

const { jobs, next, port } = workerData as WorkerInput;
const snapshot = new Snapshot();
for (let index; (index = Atomics.add(next, 0, 1)) < jobs.length;) {
  const { host, reads } = snapshot.recording();
  const result = await runJob(jobs[index], host);
  port.postMessage({ index, ...result, reads: [...reads] } satisfies WorkerResult);
}
