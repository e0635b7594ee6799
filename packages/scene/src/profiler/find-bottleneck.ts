import type { Device } from '@biprism/device';
import type { Renderer } from '../index.js';
import { checkInteger } from './check-integer.js';
import { median } from './median.js';
import { judge, type Bottleneck, type Timings } from './verdict.js';

/** What `findBottleneck` takes. */
export interface BottleneckOptions {
  /** How often each experiment runs. Default 5. */
  readonly rounds?: number;
  readonly signal?: AbortSignal;
}

/** A sample lasts about this long, so that the few milliseconds it takes to hear from the GPU hardly count. */
const sampleMs = 100;
const maxRepeats = 256;
const busy = /* @__PURE__ */ new WeakSet<Renderer>();

/**
 * Tells what makes a frame slow. It runs `frame` as it is, with twice the pixels and with none, free of the display's
 * rate, and waits for the GPU. Stop the loop first. It takes a few seconds, in which the canvas may flicker.
 *
 * @param frame Updates the scene and renders it.
 * @example
 * renderer.stop();
 * const { bound, explanation, advice } = await findBottleneck(renderer, () => renderer.render(scene, camera));
 */
export async function findBottleneck(
  renderer: Renderer,
  frame: () => void,
  { rounds = 5, signal }: BottleneckOptions = {},
): Promise<Bottleneck> {
  checkInteger('findBottleneck', 'rounds', rounds);
  if (renderer.running) throw new Error('findBottleneck: the loop would disturb it. Call renderer.stop() first.');
  if (busy.has(renderer)) throw new Error('findBottleneck: it is at work on this renderer already. Await it first.');
  const experiment = new Experiment(renderer, frame, signal);
  busy.add(renderer);
  try {
    return await experiment.run(rounds);
  } finally {
    busy.delete(renderer);
  }
}

class Experiment {
  readonly #device: Device;
  #rasterize = true;
  #repeats = 1;

  constructor(
    private readonly renderer: Renderer,
    private readonly frame: () => void,
    private readonly signal: AbortSignal | undefined,
  ) {
    this.#device = renderer.device;
  }

  async run(count: number): Promise<Bottleneck> {
    const { statistics } = this.renderer.device;
    // The first frame compiles and uploads.
    await this.#sample(1);
    const before = { ...statistics };
    let { totalMs } = await this.#sample(1);
    const draws = statistics.draws - before.draws;
    const triangles = statistics.triangles - before.triangles;
    if (draws === 0) throw new Error('findBottleneck: the frame drew nothing. It must render a scene that is in view.');
    while (totalMs * this.#repeats < sampleMs && this.#repeats < maxRepeats) {
      ({ totalMs } = await this.#sample((this.#repeats *= 2)));
    }

    // The experiments take turns, so that a change in the machine's load falls on all alike.
    const rounds: Timings[] = [];
    let pixelFactor = 1;
    while (rounds.length < count) {
      const { cpuMs, totalMs: frameMs } = await this.#sample();
      const doubled = await this.#sampleDoubled();
      pixelFactor = doubled.pixelFactor;
      this.#rasterize = false;
      const { totalMs: unrasterizedMs } = await this.#sample();
      this.#rasterize = true;
      rounds.push({ cpuMs, frameMs, doubledMs: doubled.totalMs, unrasterizedMs });
      // This also leaves the true picture up at the end.
      await this.#sample(1);
    }
    return judge(rounds, { draws, triangles, pixelFactor });
  }

  async #sampleDoubled(): Promise<{ totalMs: number; pixelFactor: number }> {
    const { renderer } = this;
    const { canvas, pixelRatio, device } = renderer;
    const { width, height } = canvas;
    const scale = Math.min(Math.SQRT2, device.limits.maxTextureSize / Math.max(width, height));
    let timing;
    try {
      renderer.pixelRatio = (pixelRatio ?? globalThis.devicePixelRatio ?? 1) * scale;
      await this.#sample(1);
      if (canvas.width === width && canvas.height === height) {
        // The renderer does not size this canvas.
        Object.assign(canvas, { width: Math.round(width * scale), height: Math.round(height * scale) });
        await this.#sample(1);
      }
      timing = { ...(await this.#sample()), pixelFactor: (canvas.width * canvas.height) / (width * height) };
    } finally {
      renderer.pixelRatio = pixelRatio;
      Object.assign(canvas, { width, height });
    }
    // Going back allocates the target again, which must not be timed.
    await this.#sample(1);
    return timing;
  }

  /** Milliseconds for one frame. */
  async #sample(repeats = this.#repeats): Promise<{ cpuMs: number; totalMs: number }> {
    this.signal?.throwIfAborted();
    this.#checkDevice();
    const { renderer } = this;
    const { probe } = renderer;
    // Neither API can switch the rasteriser off, and an empty scissor would let the draws be skipped.
    renderer.probe = {
      frame: (run) => run(),
      pass: (_, options, run) => {
        const [x, y] = options.viewport ?? [0, 0];
        run(this.#rasterize ? options : { ...options, scissor: [Math.max(x, 0), Math.max(y, 0), 1, 1] });
      },
    };
    const start = performance.now();
    // The main thread's median, as a full command queue makes it wait for the GPU in a few frames.
    const cpu: number[] = [];
    try {
      for (let last = start; cpu.length < repeats; last += cpu.at(-1)!) {
        this.frame();
        cpu.push(performance.now() - last);
      }
    } finally {
      renderer.probe = probe;
    }
    await renderer.device.finish().finally(() => this.#checkDevice());
    return { cpuMs: median(cpu), totalMs: (performance.now() - start) / repeats };
  }

  #checkDevice(): void {
    if (this.renderer.lost || this.renderer.device !== this.#device) {
      throw new Error('findBottleneck: the renderer lost or changed its device. Run it again once that is restored.');
    }
  }
}
