import { createDevice, type BackendName, type Canvas, type Device, type DeviceOptions } from '@biprism/device';
import type { Optimizations } from './options.js';
import { PassRunner } from './pass-runner.js';
import type { RendererEventMap } from './renderer-events.js';
import type { Renderer } from './renderer.js';
import type { StandIn } from './stand-in.js';

/** Milliseconds. The waits between attempts double up to this, and so add up to about as much. */
const patience = 2000;
/** So many devices in a row that finish no frame mean that the backend is broken. */
const maxStrikes = 5;

/** Keeps a renderer on a working device. What only a change of backend needs is in a chunk of its own. */
export class Connection {
  renderer!: Renderer;
  runner!: PassRunner;
  /** The user's. The device draws on another only where `standIn` shows that. */
  canvas: Canvas;
  standIn: StandIn | undefined;
  lost = false;
  strikes = 0;
  readonly closing = new AbortController();
  #discarded: { readonly name: string }[] = [];
  #work: Promise<void> | undefined;

  constructor(
    device: Device,
    readonly options: DeviceOptions,
    readonly replaceCanvas: (() => Canvas | Promise<Canvas>) | undefined,
    optimizations: Optimizations,
  ) {
    this.canvas = device.canvas;
    this.#use(device, optimizations);
  }

  open(canvas: Canvas | undefined, backend: BackendName | 'auto'): Promise<Device> {
    return createDevice({ ...this.options, canvas, backend });
  }

  /** Changes of device take turns. */
  queue(task: () => Promise<void>): Promise<void> {
    return (this.#work = Promise.allSettled([this.#work]).then(task));
  }

  /** Frees the present device, and notes what goes with it. */
  release(): void {
    const { runner } = this;
    if (this.lost) return;
    this.lost = true;
    this.#discarded = runner.gpu.resources.flatMap(({ gpuOnly }) => gpuOnly ?? []);
    runner.gpu.dispose();
  }

  /** Carries on with a device, once the last is released. */
  adopt(device: Device): void {
    if (this.closing.signal.aborted) return device.dispose();
    this.#use(device, this.runner.optimizations);
    this.renderer.redrawAfter(() => this.#emit('restored', { discarded: this.#discarded.splice(0) }));
    device.finish().then(
      () => (this.strikes = 0),
      () => this.strikes++,
    );
  }

  /** Asks for the lost device's like on the same canvas, and failing that for any that can be shown. */
  recover(): void {
    const wanted = (): boolean => this.lost && !this.closing.signal.aborted;
    this.queue(async () => {
      const { canvas, backend } = this.runner.device;
      // A browser may keep the GPU from a hidden tab, so that time does not count.
      for (let wait = 16; wait < patience; wait = globalThis.document?.hidden ? 500 : 2 * wait) {
        await new Promise((resolve) => setTimeout(resolve, wait));
        if (!wanted() || this.strikes >= maxStrikes) break;
        const device = await this.open(canvas, backend).catch(() => {});
        if (device) return this.adopt(device);
      }
      if (wanted()) await (await import('./change-backend.js')).fallBack(this);
    }).catch((error: Error) => wanted() && this.report('failed', error));
  }

  /** Tells the listeners, and then the page unless one of them objects. */
  report(type: 'error' | 'failed', error: Error): void {
    if (this.#emit(type, { error })) reportError(error);
  }

  #use(device: Device, optimizations: Optimizations): void {
    const runner = (this.runner = new PassRunner(device, !!this.options.transparent, optimizations));
    this.lost = false;
    void device.lost.then((reason) => {
      if (runner !== this.runner) return;
      // At once, as a restored WebGL context would object to deleting the old one's objects.
      this.release();
      this.recover();
      this.#emit('lost', { reason });
    });
  }

  #emit<Type extends keyof RendererEventMap>(type: Type, details: Omit<RendererEventMap[Type], keyof Event>): boolean {
    return this.renderer.dispatchEvent(Object.assign(new Event(type, { cancelable: true }), details));
  }
}
