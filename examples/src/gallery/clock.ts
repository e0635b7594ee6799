// The document's timeline stands still within a frame, so two pictures side by side get the same time.
const displayTime = (): number => Number(document.timeline.currentTime) / 1000;

/** Gives the seconds from one call to the next. */
export function stopwatch(): () => number {
  let last = displayTime();
  return () => {
    const seconds = displayTime() - last;
    last += seconds;
    return Math.min(0.25, seconds);
  };
}

/** The time of every picture on the page. It stands still until it is played. */
export class Clock {
  #seconds = 0;
  #playedAt: number | undefined;

  get playing(): boolean {
    return this.#playedAt !== undefined;
  }

  readonly now = (): number => this.#seconds + (this.#playedAt === undefined ? 0 : displayTime() - this.#playedAt);

  play(): void {
    this.#playedAt ??= displayTime();
  }

  pauseAt(seconds: number): void {
    this.#seconds = seconds;
    this.#playedAt = undefined;
  }
}
