/** What the render loop hands its callback. The same object comes each time. */
export interface Frame {
  /** The renderer's clock, in seconds. It is also what `time` uniforms get. */
  readonly time: number;
  /** Seconds since the last frame: 0 at first, and at most 0.25, so that nothing leaps after a hidden tab. */
  readonly delta: number;
}

const longestStep = 0.25;

/** Calls back once for each frame of the display. */
export class FrameLoop {
  readonly #clock: () => number;
  readonly #frame = { time: 0, delta: 0 };
  #callback: ((frame: Frame) => void) | undefined;
  #request = 0;
  #inFrame = false;

  constructor(clock: () => number) {
    this.#clock = clock;
  }

  get running(): boolean {
    return this.#callback !== undefined;
  }

  /** It stands still during a frame. */
  get time(): number {
    return this.#inFrame ? this.#frame.time : this.#clock();
  }

  start(callback: (frame: Frame) => void): void {
    const firstNow = !this.#inFrame;
    this.stop();
    this.#callback = callback;
    if (firstNow) this.#run((this.#frame.time = this.#clock()));
    else this.#request = requestAnimationFrame(this.#tick);
  }

  stop(): void {
    if (this.#callback) cancelAnimationFrame(this.#request);
    this.#callback = undefined;
  }

  readonly #tick = (): void => this.#run(this.#clock());

  #run(time: number): void {
    const frame = this.#frame;
    frame.delta = Math.max(0, Math.min(time - frame.time, longestStep));
    frame.time = time;
    this.#request = requestAnimationFrame(this.#tick);
    this.#inFrame = true;
    try {
      this.#callback?.(frame);
    } catch (error) {
      // Carrying on would repeat the error sixty times a second.
      this.stop();
      throw error;
    } finally {
      this.#inFrame = false;
    }
  }
}
