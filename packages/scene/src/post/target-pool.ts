import { RenderTarget, type RenderTargetOptions } from '../index.js';

/** Lends render targets for a frame. One that is handed back serves a later pass of the same frame. */
export class TargetPool {
  /** Each target's options, as text. */
  readonly #keys = new Map<RenderTarget, string>();
  readonly #lent = new Set<RenderTarget>();
  readonly #used = new Set<RenderTarget>();

  take(options: RenderTargetOptions): RenderTarget {
    const key = JSON.stringify(options);
    const [free] = [...this.#keys].find(([target, own]) => own === key && !this.#lent.has(target)) ?? [];
    const target = free ?? new RenderTarget({ name: 'post', depth: false, ...options });
    // Every frame draws it anew, so a lost GPU takes nothing with it.
    target.gpuOnly = undefined;
    this.#keys.set(target, key);
    this.#lent.add(target);
    this.#used.add(target);
    return target;
  }

  release(target: RenderTarget): void {
    this.#lent.delete(target);
  }

  /** Takes all back, and frees those that the frame did not need. */
  endFrame(): void {
    for (const target of this.#keys.keys()) if (!this.#used.has(target) && this.#keys.delete(target)) target.dispose();
    this.#lent.clear();
    this.#used.clear();
  }
}
