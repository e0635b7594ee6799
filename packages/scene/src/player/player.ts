import { fail, suggest } from '@biprism/device/backend';
import { Texture, type Renderer, type ScenePass, type UniformValue } from '../index.js';
import type { FeedbackBuffer } from './feedback-buffer.js';
import { textureOf, type PlayerImage } from './images.js';
import { Mouse } from './mouse.js';
import type { PlayerPass } from './player-pass.js';

/** By uniform. A sampler takes an image, six for a cube, a buffer's name, or a `Texture`, which is used as it is. */
export type PlayerValues = Readonly<Record<string, UniformValue | PlayerImage | readonly PlayerImage[]>>;

/** `lights` for `lights[1].color`. */
const rootOf = (name: string): string => name.split(/[.[]/)[0];

/**
 * Draws a shader frame after frame, and gives it what its host would. Get one from `play`.
 *
 * @example
 * await player.set({ iChannel0: 'bricks.png', speed: 2 });
 */
export class Player {
  readonly renderer: Renderer;
  readonly #passes: readonly PlayerPass[];
  readonly #buffers: readonly FeedbackBuffer[];
  readonly #duration: number;
  readonly #closing = new AbortController();
  readonly #mouse: Mouse;
  /** By name: the `set` that was called last, as one whose images are slow must not undo it. */
  readonly #latest = new Map<string, PlayerValues>();
  #time = 0;
  #frame = 0;
  #size = '';

  /** @internal */
  constructor(renderer: Renderer, passes: readonly PlayerPass[], duration: number) {
    this.renderer = renderer;
    this.#passes = passes;
    this.#buffers = [...new Set(passes.flatMap(({ output }) => output ?? []))];
    this.#duration = duration;
    this.#mouse = new Mouse(renderer.canvas, this.#closing.signal);
    renderer.addEventListener('restored', () => {
      this.#size = '';
      this.draw();
    });
  }

  /** In seconds: that of the last frame. */
  get time(): number {
    return this.#time;
  }

  /** Sets uniforms in every pass that has them. Numbers apply at once, and images when it resolves. */
  set(values: PlayerValues): Promise<void> {
    return this.setIn(this.#passes, values);
  }

  /** Draws one frame, at a time in seconds. */
  draw(time = this.#time): void {
    const passes = this.plan(time);
    if (!passes) return;
    this.renderer.renderPasses(passes);
    this.#frame++;
    for (const pass of this.#passes) for (const name of pass.program.dialect?.events ?? []) pass.set(name, false);
  }

  /** Draws now, and for each frame of the display, on from `time`. */
  start(): this {
    this.renderer.start(({ delta }) => this.draw(this.#time + delta));
    return this;
  }

  stop(): void {
    this.renderer.stop();
  }

  dispose(): void {
    this.#closing.abort();
    this.renderer.dispose();
  }

  /** @internal */
  async setIn(passes: readonly PlayerPass[], values: PlayerValues): Promise<void> {
    const forAll = passes === this.#passes;
    const setOne = async ([name, value]: [string, PlayerValues[string]]): Promise<void> => {
      const declaring = passes.filter(({ names }) => [...names].some((one) => rootOf(one) === rootOf(name)));
      if (declaring.length === 0) {
        const { names, program } = passes.at(-1)!;
        fail('uniform/unknown', 'Player', `no uniform "${name}" in ${program.name}. ${suggest(name, names)}`);
      }
      if (forAll) this.#latest.set(name, values);
      const buffer = this.#buffers.find((one) => one.name === value);
      // Passes share a texture for each kind of sampler.
      const textures = new Map<string, Promise<Texture>>();
      for (const pass of declaring.filter(({ own }) => !forAll || !own.has(name))) {
        const sampler = pass.program.reflection.samplers.find((one) => one.name === name);
        let ready = value as UniformValue;
        if (!forAll) pass.own.add(name);
        if (sampler && !buffer && !(value instanceof Texture)) {
          const repeats = pass.program.dialect?.name === 'shadertoy';
          if (!textures.has(sampler.type))
            textures.set(sampler.type, textureOf([value].flat() as PlayerImage[], sampler, repeats));
          ready = await textures.get(sampler.type)!;
          if (forAll && this.#latest.get(name) !== values) return;
        }
        pass.reads.delete(name);
        if (sampler && buffer) pass.reads.set(name, buffer);
        else pass.set(name, ready);
        pass.given.add(name);
      }
    };
    await Promise.all(Object.entries(values).map(setOne));
  }

  /** @internal A frame's passes, unless there is nothing to draw on. */
  plan(time: number): ScenePass[] | undefined {
    const { renderer } = this;
    if (!Number.isFinite(time)) fail('option/range', 'Player', `the time must be a number of seconds, not ${time}.`);
    // This only fits the canvas to the page.
    renderer.renderPasses([]);
    const { width, height } = renderer.canvas;
    if (renderer.lost || width === 0 || height === 0) return undefined;
    if (this.#size !== (this.#size = `${width} ${height}`)) {
      // The buffers start anew, and a shader fills them in its first frame.
      for (const buffer of this.#buffers) buffer.clear();
      this.#frame = 0;
    }
    const values = this.#hostValues(time, width / height);
    const sizes = this.#passes.map((pass) => pass.sizeFor(width, height));
    this.#time = time;
    this.#passes.forEach((pass, index) => {
      // A buffer that two passes draw has the size of the last.
      const size = sizes[pass.output ? this.#passes.findLastIndex(({ output }) => output === pass.output) : index];
      pass.output?.fit(renderer.device, ...size);
      const { name } = pass.program.dialect ?? {};
      if (name) pass.fill(values[name] ?? {});
      if (name === 'shadertoy') pass.fill({ iResolution: [...size, 1] });
      if (name === 'isf') pass.fill({ RENDERSIZE: size, PASSINDEX: pass.index });
    });
    return this.#passes.map((pass) => pass.next());
  }

  #hostValues(time: number, ratio: number): Partial<Record<string, Record<string, UniformValue>>> {
    const frame = this.#frame;
    const delta = frame === 0 ? 0 : time - this.#time;
    const now = new Date();
    const seconds = 3600 * now.getHours() + 60 * now.getMinutes() + now.getSeconds() + now.getMilliseconds() / 1000;
    const date = (firstMonth: number): number[] => [
      now.getFullYear(),
      now.getMonth() + firstMonth,
      now.getDate(),
      seconds,
    ];
    return {
      shadertoy: {
        ...{ iTime: time, iTimeDelta: delta, iFrame: frame, iFrameRate: delta > 0 ? 1 / delta : 60, iDate: date(0) },
        ...{ iMouse: this.#mouse.take(), iChannelTime: [time, time, time, time], iSampleRate: 44100 },
      },
      transition: { progress: Math.min(Math.max(time / this.#duration, 0), 1), ratio },
      isf: { TIME: time, TIMEDELTA: delta, FRAMEINDEX: frame, DATE: date(1) },
    };
  }
}
