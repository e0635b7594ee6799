import type { PassOptions } from '@biprism/device';
import { checkInteger } from './check-integer.js';
import type { Renderer } from '../index.js';

/** What a `Profiler` takes. */
export interface ProfilerOptions {
  /** How many frames it keeps. Default 120. */
  readonly history?: number;
}

/** What a pass, or a whole frame, cost. */
export interface Costs {
  /** On the main thread, inside the renderer. */
  cpuMs: number;
  /** It arrives some frames later, and never without the capability `gpu-timer`. */
  gpuMs: number | undefined;
  draws: number;
  triangles: number;
  stateChanges: number;
  /** Visible meshes in the passes' layers. */
  meshes: number;
  /** Those of them that were not drawn. */
  culled: number;
}

/** One pass of a frame. */
export interface PassProfile extends Readonly<Costs> {
  readonly name: string;
}

/** All that was rendered without a pause, as in one callback of the loop. */
export interface FrameProfile extends Readonly<Costs> {
  /** By `performance.now()`. */
  readonly start: number;
  readonly passes: readonly PassProfile[];
  /** What the device held at the frame's end. */
  readonly bufferBytes: number;
  readonly textureBytes: number;
}

type OpenFrame = Costs & { start: number; passes: PassProfile[]; bufferBytes: number; textureBytes: number };

const noCosts = (): Costs => ({
  cpuMs: 0,
  gpuMs: undefined,
  draws: 0,
  triangles: 0,
  stateChanges: 0,
  meshes: 0,
  culled: 0,
});

/**
 * Records what each frame and pass of a renderer costs, until it is disposed.
 *
 * @example
 * const profiler = new Profiler(renderer);
 * renderer.render(scene, camera);
 * console.table(profiler.frames.at(-1)!.passes);
 */
export class Profiler {
  readonly history: number;
  readonly #renderer: Renderer;
  readonly #frames: FrameProfile[] = [];
  #open: OpenFrame | undefined;
  #disposed = false;

  constructor(renderer: Renderer, { history = 120 }: ProfilerOptions = {}) {
    this.history = checkInteger('Profiler', 'history', history);
    if (renderer.probe) throw new Error('Profiler: this renderer is being measured already. Share one Profiler.');
    this.#renderer = renderer;
    renderer.probe = {
      frame: (run) => this.#measure(this.#frame(), run),
      pass: (name, options, run) => this.#pass(name, options, run),
    };
  }

  /** The latest frames, oldest first, as plain data. */
  get frames(): readonly FrameProfile[] {
    return this.#frames;
  }

  /** Stops recording. The frames stay. */
  dispose(): void {
    if (!this.#disposed) this.#renderer.probe = undefined;
    this.#disposed = true;
  }

  #frame(): OpenFrame {
    if (this.#open) return this.#open;
    this.#open = { start: performance.now(), ...noCosts(), bufferBytes: 0, textureBytes: 0, passes: [] };
    if (this.#frames.push(this.#open) > this.history) this.#frames.shift();
    queueMicrotask(() => (this.#open = undefined));
    return this.#open;
  }

  #pass(name: string, options: PassOptions, run: (options: PassOptions) => void): void {
    const frame = this.#frame();
    const pass = { name, ...noCosts() };
    frame.passes.push(pass);
    const onGpuTime = (ms: number): void => {
      pass.gpuMs = ms;
      const total = frame.passes.reduce((sum, { gpuMs = NaN }) => sum + gpuMs, 0);
      if (total >= 0) frame.gpuMs = total;
    };
    const timed = this.#renderer.device.capabilities.has('gpu-timer');
    this.#measure(pass, () => run(timed ? { ...options, onGpuTime } : options));
    ({ bufferBytes: frame.bufferBytes, textureBytes: frame.textureBytes } = this.#renderer.device.statistics);
  }

  #measure(costs: Costs, run: () => void): void {
    this.#addTotals(costs, -1);
    try {
      run();
    } finally {
      this.#addTotals(costs, 1);
    }
  }

  #addTotals(costs: Costs, sign: number): void {
    const { device, statistics } = this.#renderer;
    costs.cpuMs += sign * performance.now();
    costs.draws += sign * device.statistics.draws;
    costs.triangles += sign * device.statistics.triangles;
    costs.stateChanges += sign * device.statistics.stateChanges;
    costs.meshes += sign * statistics.meshes;
    costs.culled += sign * statistics.culled;
  }
}
