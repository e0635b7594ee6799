import { Material, type Texture, type UniformValues } from '../index.js';
import { Effect, readyOptions, settingOf } from './effect.js';
import down from './generated/bloom-down.js';
import up from './generated/bloom-up.js';
import program from './generated/bloom.js';
import type { PostFrame } from './post-frame.js';

/** What a `Bloom` takes. Each is a uniform. */
export interface BloomOptions {
  /** The share of the light above the threshold that is added as a glow. Default 0.3. */
  readonly strength?: number;
  /** The brightness at which light starts to glow. Default 1. */
  readonly threshold?: number;
  /** From 0, a tight glow, to 1, a wide one. Default 0.7. */
  readonly spread?: number;
}

const levels = 6;

/**
 * Makes bright light glow.
 *
 * @example
 * new PostChain(renderer, { effects: [new Bloom({ strength: 0.5 })] });
 */
export class Bloom extends Effect {
  readonly #levels = Array.from({ length: levels }, () =>
    [down, up].map((one) => new Material({ program: one, name: one.name })),
  );

  constructor(options: BloomOptions = {}) {
    super({ ...readyOptions(program, options), linear: true });
  }

  /** @internal */
  override addPasses(frame: PostFrame, picture: Texture): UniformValues {
    /** Halves the picture, and mixes that with the glow of all smaller levels. */
    const glowOf = (source: Texture, level: number): Texture => {
      const [halve, mix] = this.#levels[level];
      const options = { color: frame.format, scale: 0.5 ** (level + 1) };
      const half = frame.pool.take(options);
      frame.draw(halve, { picture: source, threshold: level === 0 ? settingOf(this, 'threshold') : 0 }, half);
      if (level === levels - 1) return half.colors[0];
      const inputs = {
        picture: half.colors[0],
        wider: glowOf(half.colors[0], level + 1),
        spread: settingOf(this, 'spread'),
      };
      const mixed = frame.pool.take(options);
      frame.draw(mix, inputs, mixed);
      return mixed.colors[0];
    };
    return { glow: glowOf(picture, 0) };
  }
}
