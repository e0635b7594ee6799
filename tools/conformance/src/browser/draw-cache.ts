import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import type { Verdict } from '../verdict.js';

/** Verdicts of earlier draws. Each is a line, written at once, so that an interrupted run loses none. */
export class DrawCache {
  readonly #verdicts = new Map<string, Verdict>();

  constructor(private readonly file: string) {
    for (const line of existsSync(file) ? readFileSync(file, 'utf8').split('\n') : []) {
      try {
        this.#verdicts.set(...(JSON.parse(line) as [string, Verdict]));
      } catch {
        // A line that was cut short costs one draw.
      }
    }
  }

  get(key: string): Verdict | undefined {
    return this.#verdicts.get(key);
  }

  set(key: string, verdict: Verdict): void {
    // A browser's failure may be one of the moment.
    if (verdict.outcome === 'browser-error') return;
    this.#verdicts.set(key, verdict);
    appendFileSync(this.file, `${JSON.stringify([key, verdict])}\n`);
  }
}
