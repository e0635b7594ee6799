import type { ColorFormat } from '@biprism/device';
import { fail, suggest } from '@biprism/device/backend';
import {
  type Material,
  RenderTarget,
  type Camera,
  type Renderer,
  type Scene,
  type ScenePass,
  type Texture,
  type UniformValues,
} from '../index.js';
import { Effect } from './effect.js';
import copy from './generated/copy.js';
import output from './generated/output.js';
import { PostFrame } from './post-frame.js';
import { TargetPool } from './target-pool.js';

const curves = ['none', 'neutral', 'aces', 'agx'] as const;

/** How light above 1 is brought into the display's range. `none` clips it. */
export type ToneMapping = 'none' | 'neutral' | 'aces' | 'agx';

/** What a `PostChain` takes. Each is also a property. */
export interface PostChainOptions {
  /** Default `neutral`. */
  readonly toneMapping?: ToneMapping;
  /** Multiplies the light before tone mapping. Default 1. */
  readonly exposure?: number;
  /** In order, but those on linear light come before tone mapping, and the rest after it. */
  readonly effects?: readonly Effect[];
  /** Multisamples the scene 4 times, where the GPU can. Default `true`. */
  readonly antialias?: boolean;
}

const optionNames = ['toneMapping', 'exposure', 'effects', 'antialias'];

/** The samplers that the chain fills in. */
const openSamplers = ({ program, uniforms }: Material): string[] =>
  program.reflection.samplers.flatMap(({ name, type, stages }) =>
    type === '2d' && stages.length > 0 && !uniforms.has(name) ? name : [],
  );

/**
 * Draws a scene in linear light of any brightness, runs effects on it, and tone-maps it for the canvas.
 *
 * @example
 * const post = new PostChain(renderer, { toneMapping: 'agx', effects: [new Bloom()] });
 * renderer.start(() => post.render(scene, camera));
 */
export class PostChain {
  toneMapping: ToneMapping;
  exposure: number;
  effects: Effect[];
  antialias: boolean;
  readonly #renderer: Renderer;
  readonly #pool = new TargetPool();
  readonly #output = new Effect({ program: output });
  readonly #copy = new Effect({ program: copy });
  /** For each effect that reads `previous`: its last result, and the target for its next. */
  readonly #histories = new Map<Effect, RenderTarget[]>();

  constructor(renderer: Renderer, options: PostChainOptions = {}) {
    if (!renderer?.renderPasses) fail('render/arguments', 'PostChain', 'it takes the renderer, and then its options.');
    for (const name in options)
      if (!optionNames.includes(name))
        fail('option/unknown', 'PostChain', `no option "${name}". ${suggest(name, optionNames)}`);
    this.#renderer = renderer;
    this.toneMapping = options.toneMapping ?? 'neutral';
    this.exposure = options.exposure ?? 1;
    this.effects = [...(options.effects ?? [])];
    this.antialias = options.antialias ?? true;
    this.#check();
  }

  /** As the renderer's. */
  render(scene: Scene, camera?: Camera): void {
    this.renderPasses([{ scene, camera }]);
  }

  /** As the renderer's. The passes without a `target` make the picture; effects see the last one's camera. */
  renderPasses(passes: readonly ScenePass[]): void {
    this.#renderer.renderPasses(this.#plan(passes));
  }

  /** Frees its targets now. It stays usable. */
  dispose(): void {
    this.#pool.endFrame();
    this.#forget([]);
  }

  #check(): void {
    const { toneMapping, exposure, effects } = this;
    if (!curves.includes(toneMapping))
      fail('option/invalid', 'PostChain', `toneMapping is one of ${curves.join(', ')}, not "${toneMapping}".`);
    if (!(exposure >= 0)) fail('option/range', 'PostChain', `exposure must be 0 or more, not ${exposure}.`);
    if (!effects.every((effect) => effect instanceof Effect))
      fail('option/invalid', 'PostChain', 'effects takes such as new Bloom(), or new Effect({ program }).');
    if (new Set(effects).size < effects.length)
      fail('option/invalid', 'PostChain', 'an effect runs once in a frame. Make a second one of the same program.');
  }

  #plan(given: readonly ScenePass[]): readonly ScenePass[] {
    this.#check();
    // The renderer names what is wrong with a pass.
    const first: ScenePass | undefined = given?.every?.((pass) => pass?.scene)
      ? given.find(({ target }) => !target)
      : undefined;
    if (!first) return given;
    const { device, transparent } = this.#renderer;
    const hasFloats = device.capabilities.has('float16-targets');
    const effects = this.effects.filter(({ enabled }) => enabled);
    const frame = new PostFrame(given, this.#pool, hasFloats ? 'rgba16float' : 'rgba8unorm-srgb', {
      antialias: this.antialias && (!hasFloats || device.capabilities.has('float16-multisampling')),
      needsDepth: effects.some((effect) => openSamplers(effect).includes('depth')),
    });

    const [r, g, b, a = 1] = Array.from(first.background ?? first.scene.background ?? [0, 0, 0, Number(!transparent)]);
    const settings = { exposure: this.exposure, curve: curves.indexOf(this.toneMapping), background: [r, g, b, a] };
    const steps = [...effects.filter(({ linear }) => linear), this.#output, ...effects.filter(({ linear }) => !linear)];
    if (openSamplers(steps.at(-1)!).includes('previous')) steps.push(this.#copy);
    this.#forget(steps);
    let picture = frame.picture;
    for (const step of steps) {
      const format = step.linear ? frame.format : 'rgba8unorm';
      const result = this.#run(
        frame,
        step,
        picture.colors[0],
        step === steps.at(-1) ? undefined : format,
        step === this.#output ? settings : {},
      );
      this.#pool.release(picture);
      picture = result!;
    }
    this.#pool.endFrame();
    return frame.passes;
  }

  /** Gives the target that it draws to. Without a format, that is the canvas. */
  #run(
    frame: PostFrame,
    effect: Effect,
    picture: Texture,
    color: ColorFormat | undefined,
    settings: UniformValues,
  ): RenderTarget | undefined {
    const inputs = { ...settings, ...effect.addPasses?.(frame, picture) };
    const open = openSamplers(effect);
    const history = open.includes('previous') ? this.#historyOf(effect, color!).reverse() : undefined;
    if (history) inputs.previous = history[0].colors[0];
    if (open.includes('depth')) inputs.depth = frame.depth;
    inputs[open.includes('picture') ? 'picture' : (open.find((name) => !(name in inputs)) ?? 'picture')] = picture;
    const target = history?.[1] ?? (color && this.#pool.take({ color }));
    frame.draw(effect, inputs, target);
    return target;
  }

  #historyOf(effect: Effect, color: ColorFormat): RenderTarget[] {
    const create = (): RenderTarget => new RenderTarget({ name: effect.name, color, depth: false });
    if (!this.#histories.has(effect)) this.#histories.set(effect, [create(), create()]);
    return this.#histories.get(effect)!;
  }

  #forget(kept: readonly Effect[]): void {
    for (const [effect, targets] of this.#histories)
      if (!kept.includes(effect) && this.#histories.delete(effect)) for (const target of targets) target.dispose();
  }
}
