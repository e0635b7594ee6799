import type {
  Device,
  Pass,
  PassOptions,
  RenderTarget as DeviceTarget,
  Texture as DeviceTexture,
} from '@biprism/device';
import { DrawList } from '../batching/draw-list.js';
import type { Shading } from '../batching/shading.js';
import { GeometryPool } from '../gpu/geometry-pool.js';
import { GpuCache } from '../gpu/gpu-cache.js';
import { GpuGeometry } from '../gpu/gpu-geometry.js';
import { GpuShading } from '../gpu/gpu-shading.js';
import type { GeometryCopy } from '../gpu/placement.js';
import { textureUploader } from '../gpu/texture-uploader.js';
import type { Scene } from '../graph/scene.js';
import type { Geometry } from '../resources/geometry.js';
import type { RenderTarget } from '../resources/render-target.js';
import type { Texture } from '../resources/texture.js';
import { DrawQueue } from './draw-queue.js';
import { culledHooks, frameHooks } from './frame-hooks.js';
import type { Optimizations, Probe, ScenePass, SceneStatistics } from './passes.js';
import { View } from './view.js';

/** Draws scenes on one device. Everything tied to that device is here, so another needs only a new painter. */
export class Painter {
  readonly geometries: GpuCache<Geometry, GeometryCopy>;
  readonly shadings: GpuCache<Shading, GpuShading>;
  readonly textures: GpuCache<Texture, DeviceTexture>;
  readonly targets: GpuCache<RenderTarget, DeviceTarget>;
  readonly statistics: SceneStatistics = { meshes: 0, culled: 0, writtenInstances: 0 };
  readonly #view: View;
  readonly #queue: DrawQueue;
  readonly #clearColor = new Float64Array(4);
  readonly #clears = {
    all: { color: this.#clearColor, depth: 1, stencil: 0 },
    depth: { depth: 1, stencil: 0 },
    none: undefined,
  };
  readonly #viewport: [number, number, number, number] = [0, 0, 0, 0];
  readonly #options: { -readonly [Key in keyof PassOptions]: PassOptions[Key] } = { viewport: this.#viewport };
  #pass: ScenePass | undefined;
  #time = 0;

  constructor(
    readonly device: Device,
    private readonly transparent: boolean,
    readonly optimizations: Optimizations,
  ) {
    const pool = new GeometryPool(device);
    this.#view = new View(device);
    this.#queue = new DrawQueue(this, this.#view);
    this.textures = new GpuCache(textureUploader(device));
    this.shadings = new GpuCache({ upload: (shading) => new GpuShading(device, this.textures, shading) });
    this.targets = new GpuCache({ upload: (target) => target.upload(this) });
    this.geometries = new GpuCache({
      upload: (geometry) => geometry.upload?.(this) ?? new GpuGeometry(device, pool, geometry),
      refill: (copy, geometry) => copy.refill(geometry),
    });
  }

  paint(passes: readonly ScenePass[], time: number, probe: Probe | undefined): void {
    const options = this.#options;
    this.#time = time;
    for (let index = 0; index < passes.length; index++) {
      const pass = passes[index];
      let first = true;
      let last = true;
      for (let other = 0; other < passes.length; other++) {
        if (passes[other].target !== pass.target) continue;
        first &&= other >= index;
        last &&= other <= index;
      }
      options.target = pass.target?.prepare(this);
      options.present = last;
      this.#clears.all.depth = this.#clears.depth.depth = pass.clearDepth ?? 1;
      options.clear = this.#clears[pass.clear ?? (first ? 'all' : 'depth')];
      if (options.target) options.clear = pass.target!.clearable(options.clear);
      this.#setBackground(pass.scene, this.transparent || !!pass.target);
      this.#setViewport(pass, options.target ?? this.device.canvas);
      this.#view.index = index;
      this.#pass = pass;
      try {
        if (probe) probe.pass(pass.name ?? (pass.scene.name || `pass ${index + 1}`), options, this.#run);
        else this.#run(options);
      } finally {
        this.#pass = undefined;
      }
      if (last) pass.target?.finish(this);
    }
  }

  dispose(): void {
    for (const cache of [this.targets, this.shadings, this.geometries, this.textures]) cache.dispose();
    this.device.dispose();
  }

  readonly #run = (options: PassOptions): void => {
    const { scene, camera, target, layers = -1, depthTest = true, reuseCulling } = this.#pass!;
    const view = this.#view;
    view.values.setFrame(camera, this.#viewport[2] || 1, this.#viewport[3] || 1, this.#time);
    for (const hook of frameHooks) hook(scene, view.values.view, this.#time);
    try {
      view.list = DrawList.of(scene, this.optimizations.instancing);
      view.owner = camera ?? scene;
      view.layers = layers;
      view.noQueries = reuseCulling || !!options.scissor;
      view.depthTest = depthTest && (target?.hasDepth ?? true);
      if (!reuseCulling) view.cull(scene, this.optimizations);
      for (const hook of culledHooks) hook(view, this);
      this.#queue.build(scene);
      this.device.render(options, this.#draw);
    } finally {
      this.#queue.clear();
      // Or the renderer would keep the last scene alive.
      view.list = view.owner = undefined!;
    }
  };

  readonly #draw = (pass: Pass): void => {
    this.#queue.draw(pass);
    this.#pass!.draw?.(pass);
  };

  #setBackground(scene: Scene, transparent: boolean): void {
    const { background } = scene;
    if (background !== undefined && (typeof background?.[2] !== 'number' || background.length > 4)) {
      scene.fail(`background takes 3 or 4 numbers from 0 to 1, not ${String(background)}.`);
    }
    // The page expects premultiplied alpha.
    const alpha = (this.#clearColor[3] = background?.[3] ?? (transparent && !background ? 0 : 1));
    for (let i = 0; i < 3; i++) this.#clearColor[i] = (background?.[i] ?? 0) * alpha;
  }

  /** Edges are rounded rather than sizes, so that neighbours meet. */
  #setViewport({ viewport }: ScenePass, target: { width: number; height: number }): void {
    for (let axis = 0; axis < 2; axis++) {
      const size = axis === 0 ? target.width : target.height;
      const start = (this.#viewport[axis] = viewport ? Math.round(viewport[axis] * size) : 0);
      this.#viewport[axis + 2] = viewport ? Math.round((viewport[axis] + viewport[axis + 2]) * size) - start : size;
    }
  }
}
