import { Effect } from './effect.js';
import program from './generated/fxaa.js';

/**
 * Smooths jagged edges, also those that multisampling misses, such as a `discard`'s.
 *
 * @example
 * new PostChain(renderer, { antialias: false, effects: [new Fxaa()] });
 */
export class Fxaa extends Effect {
  constructor() {
    super({ program });
  }
}
