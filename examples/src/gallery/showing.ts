import { DeviceError, type BackendName } from '@biprism/device';
import type { Renderer } from '@biprism/scene';
import { titles, type BackendChoice } from './backends.js';
import type { Clock } from './clock.js';
import { element, nextFrame } from './dom.js';
import type { Start } from './example.js';
import type { Panel } from './panel.js';

/** A running picture, and the positioned element that holds its canvas. */
export interface Picture {
  readonly renderer: Renderer;
  readonly frame: HTMLElement;
}

/** What every run of an example shares. */
export interface Setup {
  readonly title: string;
  readonly start: Start;
  readonly clock: Clock;
  readonly panel: Panel;
}

const isMissingBackend = (error: unknown): boolean =>
  error instanceof DeviceError && error.code === 'backend/unavailable';

/** An example on one backend or on both. A canvas keeps its first context for life, so each showing has new ones. */
export class Showing {
  readonly element = element('div', { className: 'showing' });
  /** Takes the keys and the pointer for all of its pictures. */
  readonly input = element('div', { className: 'input' });
  readonly pictures: Picture[] = [];
  /** Why it has one picture where two were asked for, or another backend. */
  shortfall: string | undefined;
  readonly #setup: Setup;
  readonly #stop = new AbortController();

  constructor(setup: Setup) {
    this.#setup = setup;
    Object.assign(this.input, { tabIndex: 0, role: 'group', ariaLabel: 'Picture' });
  }

  get signal(): AbortSignal {
    return this.#stop.signal;
  }

  /** Resolves once the GPU has finished the first frame. `element` must be in the page, for the canvas's size. */
  async start(choice: BackendChoice): Promise<void> {
    try {
      await (choice === 'both' ? this.#startBoth() : this.#startOne(choice));
    } catch (error) {
      if (!isMissingBackend(error) || choice === 'auto') throw error;
      this.shortfall = (error as Error).message.replace(/ Use backend: .*/, '');
      await this.#startOne('auto');
    }
    await this.#firstFrames();
  }

  stop(): void {
    this.#stop.abort();
    this.#clear();
    this.element.remove();
  }

  /** The loop goes on while the GPU works, and an error in one of those frames is a failure to start too. */
  async #firstFrames(): Promise<void> {
    let failure: unknown;
    const onError = (event: ErrorEvent): void => {
      if (this.pictures.every(({ renderer }) => renderer.running)) return;
      failure ??= event.error;
      event.preventDefault();
    };
    addEventListener('error', onError, true);
    try {
      await Promise.all(this.pictures.map(({ renderer }) => renderer.device.finish()));
      await nextFrame();
    } finally {
      removeEventListener('error', onError, true);
    }
    if (failure) throw failure;
  }

  #clear(): void {
    for (const { renderer } of this.pictures.splice(0)) renderer.dispose();
  }

  async #startOne(backend: BackendName | 'auto'): Promise<void> {
    this.element.classList.remove('both');
    this.input.style.gridArea = '';
    this.element.replaceChildren(this.input);
    await this.#run(backend, this.input, this.signal);
  }

  async #startBoth(): Promise<void> {
    const names = ['webgl2', 'webgpu'] as const;
    const frames = names.map((name, index) => {
      const frame = element('div', { className: 'frame' });
      const place = `1 / ${index + 1}`;
      frame.style.gridArea = place;
      frame.dataset.caption = titles[name];
      // The input lies over the picture that is pointed at, so that both get the same place within a picture.
      frame.addEventListener('pointerenter', () => (this.input.style.gridArea = place));
      return frame;
    });
    this.input.style.gridArea = '1 / 1';
    this.input.replaceChildren();
    this.element.classList.add('both');
    this.element.replaceChildren(...frames, this.input);

    const pair = new AbortController();
    this.signal.addEventListener('abort', () => pair.abort());
    try {
      for (const [index, name] of names.entries()) await this.#run(name, frames[index], pair.signal);
    } catch (error) {
      pair.abort();
      this.#clear();
      throw error;
    }
  }

  async #run(backend: BackendName | 'auto', frame: HTMLElement, signal: AbortSignal): Promise<void> {
    const { title, start, clock, panel } = this.#setup;
    const canvas = element('canvas', { role: 'img', ariaLabel: title });
    frame.replaceChildren(canvas);
    const name = backend === 'auto' ? title : titles[backend];
    const { ui, catchUp } = panel.admit({ name, saves: this.pictures.length === 0, input: this.input, signal });
    this.pictures.push({ renderer: await start({ canvas, backend, clock: clock.now }, ui), frame });
    await catchUp();
  }
}
