import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** Waits for flock(1) on a file, and returns what releases it. The end of this process releases it too. */
export async function takeLock(file: string): Promise<() => Promise<void>> {
  const holder = spawn('flock', [file, 'cat'], { stdio: ['pipe', 'pipe', 'inherit'] });
  const ended = once(holder, 'close');
  holder.stdin.on('error', () => {}).write('\n');
  const held = await Promise.race([once(holder.stdout, 'data').then(() => true), ended.then(() => false)]);
  if (!held) throw new Error(`Could not lock ${file}.`);
  return async () => {
    holder.stdin.end();
    await ended;
  };
}
