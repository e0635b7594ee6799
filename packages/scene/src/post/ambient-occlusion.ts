import { Material, type UniformValues } from '../index.js';
import { Effect, readyOptions, settingOf } from './effect.js';
import horizons from './generated/horizons.js';
import program from './generated/occlusion.js';
import type { PostFrame } from './post-frame.js';

/** What an `AmbientOcclusion` takes. Each is a uniform. */
export interface AmbientOcclusionOptions {
  /** How far away a surface still shades another, in world units. Default 0.5. */
  readonly radius?: number;
  /** Default 1, which takes away the share of light that is blocked. */
  readonly strength?: number;
}

/**
 * Darkens creases and contacts, by the scene's depth alone.
 *
 * @example
 * new PostChain(renderer, { effects: [new AmbientOcclusion({ radius: 0.2 })] });
 */
export class AmbientOcclusion extends Effect {
  readonly #horizons = new Material({ program: horizons, name: horizons.name });

  constructor(options: AmbientOcclusionOptions = {}) {
    super({ ...readyOptions(program, options), linear: true });
  }

  /** @internal */
  override addPasses(frame: PostFrame): UniformValues {
    const target = frame.pool.take({ color: 'r8unorm', scale: 0.5 });
    frame.draw(this.#horizons, { depth: frame.depth, radius: settingOf(this, 'radius') }, target);
    return { horizons: target.colors[0] };
  }
}
