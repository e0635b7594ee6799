import { availableParallelism } from 'node:os';

/** An image of 4,096² takes most of a gigabyte while it is encoded. */
const mostAtOnce = 4;
const waiting: (() => void)[] = [];
let running = 0;

/** Runs a task when a core is free. One queue serves the whole process, since a bundler asks for all its images at once. */
export async function queued<Result>(task: () => Promise<Result>): Promise<Result> {
  if (running++ >= Math.min(mostAtOnce, availableParallelism())) await new Promise<void>((go) => waiting.push(go));
  try {
    return await task();
  } finally {
    running--;
    waiting.shift()?.();
  }
}
