import type { Handle } from '@biprism/device/backend';
import { pause } from './contexts.js';
import type { Gl } from './handles.js';

export const timeElapsed = 0x88bf;
const gpuDisjoint = 0x8fbb;

interface PendingQuery {
  readonly query: WebGLQuery;
  readonly report: (result: number) => void;
}

/** Polls for the answers, as asking before one is there would stall the page. */
export class Queries implements Handle {
  readonly #pending: PendingQuery[] = [];
  #timer: ReturnType<typeof setTimeout> | undefined;

  constructor(private readonly gl: Gl) {}

  beginVisibility(report: (visible: boolean) => void): void {
    this.#begin(this.gl.ANY_SAMPLES_PASSED, (passed) => report(Boolean(passed)));
  }

  beginTime(report: (milliseconds: number) => void): void {
    this.#begin(timeElapsed, (nanoseconds) => report(this.gl.getParameter(gpuDisjoint) ? NaN : nanoseconds / 1e6));
  }

  /** Settles once every query so far has reported. */
  async answered(): Promise<void> {
    const last = this.#pending.at(-1);
    while (this.#pending.includes(last!)) await pause();
  }

  #begin(target: number, report: PendingQuery['report']): void {
    const query = this.gl.createQuery();
    this.gl.beginQuery(target, query);
    this.#pending.push({ query, report });
    this.#timer ??= setTimeout(() => this.#poll(), 1);
  }

  #poll(): void {
    const { gl } = this;
    if (gl.isContextLost()) return this.dispose();
    gl.flush();
    const waiting = this.#pending.findIndex(({ query }) => !gl.getQueryParameter(query, gl.QUERY_RESULT_AVAILABLE));
    for (const { query, report } of this.#pending.splice(0, waiting < 0 ? Infinity : waiting)) {
      const result = Number(gl.getQueryParameter(query, gl.QUERY_RESULT));
      gl.deleteQuery(query);
      // One callback that throws must not lose the other answers.
      queueMicrotask(() => report(result));
    }
    this.#timer = waiting < 0 ? undefined : setTimeout(() => this.#poll(), 1);
  }

  dispose(): void {
    clearTimeout(this.#timer);
    for (const { query } of this.#pending.splice(0)) this.gl.deleteQuery(query);
  }
}
