/** Adds up the GPU time of a pass, which may reach the backend in several batches. */
export class PassTimer {
  #total = 0;
  /** The batches that have not answered, and the pass itself until it ends. */
  #waiting = 1;

  constructor(private readonly report: (milliseconds: number) => void) {}

  /** The callback for one more batch. */
  addBatch(): (milliseconds: number) => void {
    this.#waiting++;
    return (milliseconds) => {
      this.#total += milliseconds;
      this.end();
    };
  }

  end(): void {
    if (--this.#waiting === 0 && !Number.isNaN(this.#total)) queueMicrotask(() => this.report(this.#total));
  }
}
