import { createDevice, type BackendName, type Canvas, type Device, type DeviceOptions } from '@biprism/device';
import { fail } from '@biprism/device/backend';
import type { Camera } from '../graph/camera.js';
import type { ScenePass } from '../graph/scene-pass.js';
import type { Scene } from '../graph/scene.js';
import { CanvasSize } from './canvas-size.js';
import { checkPass, isView } from './check-pass.js';
import { Connection } from './connection.js';
import { FrameLoop, type Frame } from './frame-loop.js';
import type { Optimizations, Probe, SceneStatistics } from './options.js';
import type { ListenerMethod } from './renderer-events.js';

/** What `createRenderer` takes. */
export interface RendererOptions extends Pick<DeviceOptions, 'backend' | 'transparent' | 'powerPreference'> {
  readonly canvas: Canvas;
  /** Multisamples 4 times. Default `true`. */
  readonly antialias?: boolean;
  /** `false` leaves the canvas's `width` and `height` to you, as they always are for one outside the document. */
  readonly autoResize?: boolean;
  /** Canvas pixels for each CSS pixel. Default: the display's, as it changes. */
  readonly pixelRatio?: number;
  /** Tells the time in seconds. Default: since the renderer was made. `() => 2` freezes it. */
  readonly clock?: () => number;
  /**
   * Supplies a new canvas when the backend changes, as a canvas keeps its first kind of context. An `OffscreenCanvas`
   * needs this. An element does not: by default it stays, and the picture is shown over it.
   */
  readonly replaceCanvas?: () => Canvas | Promise<Canvas>;
}

/** How many of each kind a renderer holds on the GPU. */
export interface ResourceCounts {
  readonly geometries: number;
  /** Materials that differ only in their values count as one. */
  readonly materials: number;
  readonly textures: number;
}

const backends: DeviceOptions['backends'] = {
  webgpu: async () => (await import('@biprism/webgpu')).webgpu,
  webgl2: async () => (await import('@biprism/webgl2')).webgl2,
};

/**
 * Makes a renderer on the best backend that works here, and downloads only that one.
 *
 * @example
 * const renderer = await createRenderer({ canvas });
 * renderer.start(({ delta }) => {
 *   crate.rotateY(delta);
 *   renderer.render(scene, camera);
 * });
 */
export async function createRenderer(options: RendererOptions): Promise<Renderer> {
  if (!options?.canvas)
    fail('backend/canvas', 'createRenderer', `it needs { canvas }, but the canvas is ${options?.canvas}.`);
  const { autoResize = true, antialias = true, pixelRatio, clock, replaceCanvas, ...rest } = options;
  const settings = { ...rest, antialias, backends, onError: (error: Error) => connection.report('error', error) };
  const device = await createDevice(settings);
  const start = performance.now();
  const loop = new FrameLoop(clock ?? (() => (performance.now() - start) / 1000));
  // Sealed, so that a misspelt switch is an error.
  const optimizations = Object.seal({
    instancing: true,
    frustumCulling: true,
    spatialIndex: true,
    sharedBuffers: true,
    partialUploads: true,
  });
  const connection: Connection = new Connection(device, settings, replaceCanvas, optimizations);
  return Object.assign(new Renderer(connection, loop, autoResize), { pixelRatio });
}

/**
 * Draws scenes onto a canvas. Get one from `createRenderer`. It restores itself after losing the GPU.
 *
 * @example
 * renderer.render(scene, camera);
 * console.log(renderer.backend, renderer.backendReason);
 */
export class Renderer extends EventTarget {
  declare addEventListener: ListenerMethod<AddEventListenerOptions>;
  declare removeEventListener: ListenerMethod<EventListenerOptions>;
  /** Canvas pixels for each CSS pixel; `undefined` follows the display. */
  pixelRatio: number | undefined;
  /** Wraps its frames and passes, to measure them. `Profiler` sets it. */
  probe: Probe | undefined;
  readonly #single: { scene?: Scene; camera?: Camera }[] = [{}];
  readonly #connection: Connection;
  readonly #loop: FrameLoop;
  readonly #size: CanvasSize | undefined;
  /** The last frame for the canvas, and its time, to draw again on a new device. */
  #shown: readonly ScenePass[] | undefined;
  #shownTime = 0;

  /** @internal */
  constructor(connection: Connection, loop: FrameLoop, autoResize: boolean) {
    super();
    this.#connection = connection;
    this.#loop = loop;
    this.#size = autoResize ? new CanvasSize() : undefined;
    connection.renderer = this;
  }

  /** The device below, for its capabilities and limits, and to read pixels. Ask for it anew rather than keep it. */
  get device(): Device {
    return this.#connection.runner.device;
  }

  /** The one that you gave. After a change of backend, the pixels may be in another: `device.canvas`. */
  get canvas(): Canvas {
    return this.#connection.canvas;
  }

  get backend(): BackendName {
    return this.device.backend;
  }

  /** A sentence on why that backend runs. */
  get backendReason(): string {
    return this.device.backendReason;
  }

  /** Whether the page shows through. */
  get transparent(): boolean {
    return this.#connection.runner.transparent;
  }

  /** Whether the loop runs. */
  get running(): boolean {
    return this.#loop.running;
  }

  /** Whether it is without a device. Frames are then skipped, and the loop waits. */
  get lost(): boolean {
    return this.#connection.lost;
  }

  /** What it holds on the GPU now. */
  get resources(): ResourceCounts {
    const { resources } = this.#connection.runner.gpu;
    const count = (wanted: string): number => resources.filter(({ category }) => category === wanted).length;
    return { geometries: count('geometries'), materials: count('materials'), textures: count('textures') };
  }

  /** Switches, all on at first: `renderer.optimizations.instancing = false`. */
  get optimizations(): Optimizations {
    return this.#connection.runner.optimizations;
  }

  /** Running totals of meshes on this device. `device.statistics` has those of draws, triangles and memory. */
  get statistics(): Readonly<SceneStatistics> {
    return this.#connection.runner.statistics;
  }

  /** Fits the canvas, clears it and draws. Without a camera, world space is clip space. A canvas with no area is skipped. */
  render(scene: Scene, camera?: Camera): void {
    this.checkOpen();
    if (!isView(scene, camera)) fail('render/arguments', 'Renderer', 'render takes a Scene, then a camera or nothing.');
    // A probe may keep the frame, to run it again.
    if (this.probe) return this.renderPasses([{ scene, camera }]);
    const [pass] = this.#single;
    pass.scene = scene;
    pass.camera = camera;
    this.#frame(this.#single as ScenePass[], this.#loop.time);
  }

  /**
   * Draws a frame of several passes, in order: into textures, from several cameras, or one over another.
   *
   * @example
   * renderer.renderPasses([{ scene, camera }, { scene, camera: above, viewport: [0.75, 0.75, 0.25, 0.25] }]);
   */
  renderPasses(passes: readonly ScenePass[]): void {
    this.checkOpen();
    if (!Array.isArray(passes))
      fail('render/arguments', 'Renderer', 'renderPasses takes a list, such as [{ scene, camera }].');
    passes.forEach(checkPass);
    this.#frame(passes, this.#loop.time);
  }

  /**
   * Compiles in parallel what a scene needs, in view or not, and uploads its resources, so that no frame waits for them.
   * It takes the arguments of `render` or `renderPasses`, and draws nothing.
   *
   * @example
   * await renderer.prepare(scene);
   */
  prepare(scene: Scene, camera?: Camera): Promise<void>;
  prepare(passes: readonly ScenePass[]): Promise<void>;
  async prepare(what: Scene | readonly ScenePass[], camera?: Camera): Promise<void> {
    const passes = (Array.isArray(what) ? what : [{ scene: what, camera }]) as ScenePass[];
    const compiling: Promise<void>[] = [];
    this.checkOpen();
    passes.forEach(checkPass);
    if (!this.lost) this.#connection.runner.run(passes, this.#loop.time, undefined, compiling);
    await Promise.all(compiling);
  }

  /** Calls back now, and then for each frame of the display, until `stop`, another `start`, or an error. */
  start(onFrame: (frame: Frame) => void): this {
    this.checkOpen();
    this.#loop.start((frame) => this.lost || onFrame(frame));
    return this;
  }

  stop(): void {
    this.#loop.stop();
  }

  /**
   * Moves to another backend, and draws the last frame there. If that rejects, it carries on as it was.
   *
   * @example
   * await renderer.setBackend('webgl2');
   */
  setBackend(backend: BackendName | 'auto'): Promise<void> {
    const connection = this.#connection;
    return connection.queue(async () => (await import('./change-backend.js')).changeBackend(connection, backend));
  }

  /** Stops, and frees the device and all that is on it. The scenes stay usable with another renderer. */
  dispose(): void {
    const connection = this.#connection;
    this.stop();
    connection.runner.gpu.dispose();
    connection.standIn?.dispose();
    connection.closing.abort();
    this.#keep(undefined);
  }

  /** @internal Draws the last frame again, unless a listener has drawn a new one. */
  redrawAfter(tell: () => void): void {
    const passes = this.#shown;
    this.#shown = undefined;
    tell();
    try {
      if (passes && !this.#shown && !this.#connection.closing.signal.aborted) this.#frame(passes, this.#shownTime);
    } catch (error) {
      // It is the frame's fault, not the device's, and has no caller to go to.
      reportError(error);
    }
  }

  /** @internal */
  checkOpen(): void {
    if (this.#connection.closing.signal.aborted)
      fail('resource/disposed', 'Renderer', 'it was disposed. Create a new one.');
  }

  /** Lets go of the frame before, so that its scene can be collected. */
  #keep(passes: readonly ScenePass[] | undefined): void {
    if (passes !== this.#single) this.#single[0].scene = this.#single[0].camera = undefined;
    this.#shown = passes;
  }

  #frame(passes: readonly ScenePass[], time: number): void {
    if (passes.some(isForCanvas)) {
      this.#keep(passes);
      this.#shownTime = time;
    }
    if (this.lost) return;
    if (this.probe) this.probe.frame(this.#run.bind(this, passes, time));
    else this.#run(passes, time);
  }

  #run(passes: readonly ScenePass[], time: number): void {
    const { pixelRatio = globalThis.devicePixelRatio ?? 1, canvas, device } = this;
    if (!(pixelRatio > 0)) fail('option/range', 'Renderer', `pixelRatio must be above 0, but is ${pixelRatio}.`);
    if (this.#size?.follow(canvas, pixelRatio, device.limits.maxTextureSize) === false) return;
    this.#connection.standIn?.fit();
    if (canvas.width > 0 && canvas.height > 0) this.#connection.runner.run(passes, time, this.probe);
  }
}

const isForCanvas = (pass: ScenePass): boolean => !pass.target;
