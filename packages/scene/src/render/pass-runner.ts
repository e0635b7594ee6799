// A frame is a list of passes. Each runs the scene's extensions, culls, builds its draws, and hands them to the device.
import type { Device, Pass, PassOptions } from '@biprism/device';
import { GpuResources } from '../gpu/gpu-resources.js';
import type { Extension } from '../graph/extension.js';
import type { ScenePass } from '../graph/scene-pass.js';
import type { Scene } from '../graph/scene.js';
import { DrawList } from '../visibility/draw-list.js';
import { checkPass } from './check-pass.js';
import { DrawQueue } from './draw-queue.js';
import type { Optimizations, Probe, SceneStatistics } from './options.js';
import { PassView } from './view.js';

const noStatistics = (): SceneStatistics => ({ meshes: 0, culled: 0, writtenInstances: 0 });

const sharePlace = (a: ScenePass, b: ScenePass): boolean =>
  a.target === b.target &&
  (a.slice?.layer ?? 0) === (b.slice?.layer ?? 0) &&
  (a.slice?.level ?? 0) === (b.slice?.level ?? 0);

/** Draws frames on one device. Everything tied to that device hangs off it, so another needs only a new runner. */
export class PassRunner {
  readonly gpu: GpuResources;
  readonly statistics = noStatistics();
  /** Passes that extensions add have a view of their own, so that they come between no two of the user's. */
  readonly #views: readonly PassView[];
  readonly #queue: DrawQueue;
  readonly #attached = new WeakSet<Extension>();
  readonly #clearColor = new Float64Array(4);
  readonly #clears = {
    all: { color: this.#clearColor, depth: 1, stencil: 0 },
    depth: { depth: 1, stencil: 0 },
    none: undefined,
  };
  readonly #viewport: [number, number, number, number] = [0, 0, 0, 0];
  readonly #options: { -readonly [Key in keyof PassOptions]: PassOptions[Key] } = { viewport: this.#viewport };
  #view: PassView;
  #time = 0;
  /** Present while a frame is only prepared. */
  #compiling: Promise<void>[] | undefined;

  constructor(
    readonly device: Device,
    readonly transparent: boolean,
    readonly optimizations: Optimizations,
  ) {
    this.gpu = new GpuResources(device, optimizations);
    this.#views = [(this.#view = new PassView(this.gpu)), new PassView(this.gpu)];
    this.#queue = new DrawQueue(optimizations);
  }

  /** @param compiling Given a list, it draws nothing, and adds a promise for each pass's pipelines. */
  run(given: readonly ScenePass[], time: number, probe?: Probe, compiling?: Promise<void>[]): void {
    const { gpu, device } = this;
    const options = this.#options;
    this.#time = time;
    const passes = this.#withAdded(given);
    this.#compiling = compiling;
    // A pass that draws over the last frame needs what that discarded, which is drawn again before any upload changes it.
    for (let index = 0; !compiling && index < passes.length; index++) {
      const { clear = 'all', target, slice } = passes[index];
      if (clear === 'all' || passes.findIndex((other) => sharePlace(other, passes[index])) < index) continue;
      device.render({ target: target?.prepare(gpu, gpu.get(target), slice), present: false });
    }
    for (let index = 0, own = 0; index < passes.length; index++) {
      const pass = passes[index];
      const { target } = pass;
      let first = true;
      let last = true;
      let finished = true;
      for (let other = 0; other < passes.length; other++) {
        if (passes[other].target === target) finished &&= other <= index;
        if (!sharePlace(passes[other], pass)) continue;
        first &&= other >= index;
        last &&= other <= index;
      }
      const clear = pass.clear ?? (first ? 'all' : 'depth');
      options.target = target?.prepare(gpu, gpu.get(target), pass.slice);
      options.present = options.discard = last;
      this.#clears.all.depth = this.#clears.depth.depth = pass.clearDepth ?? 1;
      options.clear = target ? target.clearable(this.#clears[clear]) : this.#clears[clear];
      this.#setBackground(pass, this.transparent || !!target);
      this.#setViewport(pass, options.target ?? device.canvas);
      const added = pass !== given[own];
      const view = (this.#view = this.#views[+added]);
      view.index = added ? 2 * (index - own) + 1 : 2 * own++;
      view.pass = pass;
      try {
        if (probe) probe.pass(pass.name ?? (pass.scene.name || `pass ${index + 1}`), options, this.#runPass);
        else this.#runPass(options);
      } finally {
        // Or the renderer would keep the last scene alive.
        view.list = view.pass = undefined!;
      }
      if (finished && !compiling) target?.finish(gpu);
    }
  }

  /** A scene's draw list, up to date, with the scene's extensions attached to this device. */
  #listOf(scene: Scene): DrawList {
    const list = DrawList.of(scene, this.optimizations.instancing);
    const { extensions } = scene;
    for (const extension of list.attached.keys()) if (!extensions.includes(extension)) scene.use(extension);
    for (let i = 0; i < extensions.length; i++) {
      const extension = extensions[i];
      if (extension.enabled === false || !extension.attach || this.#attached.has(extension)) continue;
      extension.attach(this.gpu);
      this.#attached.add(extension);
    }
    return list;
  }

  #withAdded(given: readonly ScenePass[]): readonly ScenePass[] {
    let adds = false;
    for (let i = 0; i < given.length; i++) {
      this.#listOf(given[i].scene);
      adds ||= given[i].scene.extensions.some(addsPasses);
    }
    if (!adds) return given;
    const [, view] = this.#views;
    return given.flatMap((pass) => {
      const { scene, target } = pass;
      const extensions = scene.extensions.filter(addsPasses);
      this.#setViewport(pass, target?.prepare(this.gpu, this.gpu.get(target), pass.slice) ?? this.device.canvas);
      this.#open(view, pass);
      const before = extensions.flatMap((extension) => extension.passesBefore?.(pass, view) ?? []);
      const after = extensions.flatMap((extension) => extension.passesAfter?.(pass, view) ?? []);
      view.list = view.pass = undefined!;
      before.concat(after).forEach(checkPass);
      return [...before, pass, ...after];
    });
  }

  #open(view: PassView, pass: ScenePass): void {
    const { scene, camera, target, layers = -1, depthTest = true } = (view.pass = pass);
    view.list = this.#listOf(scene);
    view.layers = layers;
    view.linearOutput = target?.linearOutput ?? 0;
    view.depthTest = depthTest && (target?.hasDepth ?? true);
    view.setFrame(camera, this.#viewport[2] || 1, this.#viewport[3] || 1, this.#time);
  }

  readonly #runPass = (options: PassOptions): void => {
    const view = this.#view;
    const compiling = this.#compiling;
    const { scene, reuseCulling } = view.pass;
    this.#open(view, view.pass);
    view.canQuery = !(reuseCulling || options.scissor || compiling);
    this.#call('beforeCulling');
    const { store } = (view.list = this.#listOf(scene));
    try {
      if (compiling) view.sample();
      else if (!reuseCulling) {
        view.cull(this.optimizations);
        this.#call('select');
      }
      this.#call('beforeDrawing');
      this.#queue.build(view, compiling ? noStatistics() : this.statistics);
      if (compiling) compiling.push(this.device.prepare(options, this.#draw));
      else this.device.render(options, this.#draw);
    } finally {
      store.epoch++;
      this.#queue.clear();
    }
  };

  #call(hook: 'beforeCulling' | 'select' | 'beforeDrawing'): void {
    const { extensions } = this.#view.pass.scene;
    for (let i = 0; i < extensions.length; i++) if (extensions[i].enabled !== false) extensions[i][hook]?.(this.#view);
  }

  readonly #draw = (pass: Pass): void => {
    const view = this.#view;
    const queue = this.#queue;
    const { extensions } = view.pass.scene;
    queue.draw(pass, 0, queue.solids);
    for (let i = 0; i < extensions.length; i++)
      if (extensions[i].enabled !== false) extensions[i].afterSolids?.(pass, view);
    queue.draw(pass, queue.solids, queue.count);
    view.pass.draw?.(pass);
  };

  #setBackground({ scene, background = scene.background }: ScenePass, transparent: boolean): void {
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

const addsPasses = ({ enabled, passesBefore, passesAfter }: Extension): boolean =>
  enabled !== false && !!(passesBefore ?? passesAfter);
