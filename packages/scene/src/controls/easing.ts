/** Spreads moves over the display's frames. Each is a list of numbers, and all of it is made in the end. */
export class Easing {
  #left: number[] = [];
  #last = 0;

  /** @param seconds Gives the time in which 63% of what is left is made. */
  constructor(
    private readonly apply: (move: readonly number[]) => void,
    private readonly seconds: () => number,
    private readonly signal: AbortSignal,
  ) {}

  add(move: readonly number[]): void {
    if (!(this.seconds() > 0)) return this.apply(move);
    const isIdle = this.#left.length === 0;
    this.#left = move.map((part, at) => part + (this.#left[at] ?? 0));
    if (!isIdle) return;
    this.#last = performance.now();
    requestAnimationFrame(this.#step);
  }

  readonly #step = (): void => {
    if (this.signal.aborted) return;
    const now = performance.now();
    const isOver = Math.hypot(...this.#left) < 1e-4 || !(this.seconds() > 0);
    const share = isOver ? 1 : 1 - Math.exp((this.#last - now) / 1000 / this.seconds());
    const move = this.#left.map((part) => part * share);
    this.#left = isOver ? [] : this.#left.map((part, at) => part - move[at]);
    this.#last = now;
    if (!isOver) requestAnimationFrame(this.#step);
    this.apply(move);
  };
}
