import { createDevice, type BackendName, type Canvas, type Device, type DeviceOptions } from '@biprism/device';
import { fail } from '@biprism/device/backend';
import type { Camera } from '../graph/camera.js';
import type { Scene } from '../graph/scene.js';
import { CanvasSize } from './canvas-size.js';
import { checkPass, isView } from './check-pass.js';
import { FrameLoop, type Frame } from './frame-loop.js';
import { Painter } from './painter.js';
import type { Optimizations, Probe, ScenePass, SceneStatistics } from './passes.js';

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
  const { autoResize = true, antialias = true, pixelRatio, clock, ...rest } = options;
  const device = await createDevice({ ...rest, antialias, backends });
  const size = autoResize && 'clientWidth' in options.canvas ? new CanvasSize(options.canvas) : undefined;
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
  return Object.assign(new Renderer(new Painter(device, !!options.transparent, optimizations), loop, size), {
    pixelRatio,
  });
}

/**
 * Draws scenes onto a canvas. Get one from `createRenderer`.
 *
 * @example
 * renderer.render(scene, camera);
 * console.log(renderer.backend, renderer.backendReason);
 */
export class Renderer {
  /** Canvas pixels for each CSS pixel; `undefined` follows the display. */
  pixelRatio: number | undefined;
  /** @internal */
  probe: Probe | undefined;
  readonly #single: { scene?: Scene; camera?: Camera }[] = [{}];
  readonly #painter: Painter;
  readonly #loop: FrameLoop;
  readonly #size: CanvasSize | undefined;
  #disposed = false;

  /** @internal */
  constructor(painter: Painter, loop: FrameLoop, size: CanvasSize | undefined) {
    this.#painter = painter;
    this.#loop = loop;
    this.#size = size;
  }

  /** The device below, for its capabilities and limits, and to read pixels. Ask for it anew rather than keep it. */
  get device(): Device {
    return this.#painter.device;
  }

  get canvas(): Canvas {
    return this.device.canvas;
  }

  get backend(): BackendName {
    return this.device.backend;
  }

  /** A sentence on why that backend runs. */
  get backendReason(): string {
    return this.device.backendReason;
  }

  /** Whether the loop runs. */
  get running(): boolean {
    return this.#loop.running;
  }

  /** What it holds on the GPU now. */
  get resources(): ResourceCounts {
    const { geometries, shadings, textures } = this.#painter;
    return { geometries: geometries.size, materials: shadings.size, textures: textures.size };
  }

  /** Switches, all on at first: `renderer.optimizations.instancing = false`. */
  get optimizations(): Optimizations {
    return this.#painter.optimizations;
  }

  /** Running totals of meshes. `device.statistics` has those of draws, triangles and memory. */
  get statistics(): Readonly<SceneStatistics> {
    return this.#painter.statistics;
  }

  /** Fits the canvas, clears it and draws. Without a camera, world space is clip space. A canvas with no area is skipped. */
  render(scene: Scene, camera?: Camera): void {
    this.#checkOpen();
    if (!isView(scene, camera)) fail('render/arguments', 'Renderer', 'render takes a Scene, then a camera or nothing.');
    // A probe may keep the frame, to run it again.
    if (this.probe) return this.renderPasses([{ scene, camera }]);
    const [pass] = this.#single;
    pass.scene = scene;
    pass.camera = camera;
    try {
      this.#paint(this.#single as ScenePass[]);
    } finally {
      pass.scene = pass.camera = undefined;
    }
  }

  /**
   * Draws a frame of several passes, in order: into textures, from several cameras, or one over another.
   *
   * @example
   * renderer.renderPasses([{ scene, camera }, { scene, camera: above, viewport: [0.75, 0.75, 0.25, 0.25] }]);
   */
  renderPasses(passes: readonly ScenePass[]): void {
    this.#checkOpen();
    if (!Array.isArray(passes))
      fail('render/arguments', 'Renderer', 'renderPasses takes a list, such as [{ scene, camera }].');
    passes.forEach(checkPass);
    if (this.probe) this.probe.frame(() => this.#paint(passes));
    else this.#paint(passes);
  }

  /** Calls back now, and then for each frame of the display, until `stop`, another `start`, or an error. */
  start(onFrame: (frame: Frame) => void): this {
    this.#checkOpen();
    this.#loop.start(onFrame);
    return this;
  }

  stop(): void {
    this.#loop.stop();
  }

  /** Stops, and frees the device and all that is on it. The scenes stay usable with another renderer. */
  dispose(): void {
    this.stop();
    this.#painter.dispose();
    this.#disposed = true;
  }

  #paint(passes: readonly ScenePass[]): void {
    const { pixelRatio = globalThis.devicePixelRatio ?? 1, canvas, device } = this;
    if (!(pixelRatio > 0)) fail('option/range', 'Renderer', `pixelRatio must be above 0, but is ${pixelRatio}.`);
    if (this.#size?.follow(pixelRatio, device.limits.maxTextureSize) === false) return;
    if (canvas.width > 0 && canvas.height > 0) this.#painter.paint(passes, this.#loop.time, this.probe);
  }

  #checkOpen(): void {
    if (this.#disposed) fail('resource/disposed', 'Renderer', 'it was disposed. Create a new one.');
  }
}
