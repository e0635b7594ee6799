const quietMs = 500;

/** Progress on stderr, once work has gone on for a while: one changing line on a terminal, a line a second in a log. */
export class Progress {
  readonly #subject: string;
  #nextAt = Date.now() + quietMs;
  #onScreen = false;

  constructor(subject: string) {
    this.#subject = subject;
  }

  show(stage: string, share: number): void {
    if (Date.now() < this.#nextAt) return;
    const { isTTY } = process.stderr;
    const text = `${this.#subject}: ${stage} ${Math.floor(share * 100)}%`;
    process.stderr.write(isTTY ? `\r${text}\x1b[K` : `${text}\n`);
    this.#onScreen = Boolean(isTTY);
    this.#nextAt = Date.now() + (isTTY ? 100 : 1000);
  }

  clear(): void {
    if (this.#onScreen) process.stderr.write('\r\x1b[K');
    this.#onScreen = false;
  }
}
