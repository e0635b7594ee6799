import type { ClearValues } from '../contract/backend-contract.js';
import type { Context } from '../resources/context.js';
import type { RenderTarget } from '../resources/render-target.js';
import type { UniformRing, Upload } from '../uniforms/uniform-ring.js';
import { type RecordedBatch, type RecordedDraw, emptyBatch } from './batch.js';

/**
 * What only a later pass can see of a target: multisampled colour, and depth and stencil that are no texture. A tile
 * GPU need never move them to or from memory. So a batch that clears them may discard them, and is kept instead, to be
 * drawn again if a pass does load them after all.
 */
export class HiddenAttachments {
  /** A pass has loaded what was discarded, so the next one may too. */
  stores = false;
  /** The value that they hold everywhere, unless a draw has written them. Clearing to it is cheaper than loading. */
  #depth: number | undefined = 1;
  #stencil: number | undefined = 0;
  #resolved = true;
  /** The last batch that discarded, its name, and its uniforms until they can no longer be needed. */
  readonly #kept: RecordedBatch;
  #keptIn = 0;
  #uniforms: Upload | undefined;

  constructor(
    private readonly context: Context,
    private readonly ring: UniformRing,
    private readonly target: RenderTarget,
  ) {
    this.#kept = emptyBatch(target.handle);
  }

  /** Before a pass, brings back what it would load of a discarded batch. */
  restoreFor(clear: ClearValues): void {
    const { context, target } = this;
    const uniforms = this.#uniforms;
    if (!uniforms || !this.#loads(clear, target.samples > 1)) return;
    const kept = this.#kept;
    const draws = kept.draws.slice(0, kept.count);
    this.stores = true;
    this.#forget();
    if (draws.some((draw) => this.#isStale(draw, uniforms))) {
      // Only the picture is left. Depth and stencil go back to how that batch cleared them.
      if (target.samples > 1) context.backend.unresolve(target.handle);
      this.#depth = kept.clear.depth;
      this.#stencil = kept.clear.stencil;
      return;
    }
    const buffer = context.backend.createBuffer(uniforms.start + uniforms.bytes.length + 4, 'static', false);
    buffer.write(uniforms.bytes, uniforms.start);
    for (const draw of draws) {
      draw.onVisibility = undefined;
      draw.buffers.forEach((one, index, buffers) => one === uniforms.buffer && (buffers[index] = buffer));
    }
    context.backend.runPass(kept);
    context.retire(buffer);
  }

  /** Runs a batch, which asks for `discard` only if it may. */
  run(batch: RecordedBatch, uniforms: Upload): void {
    const { context, target } = this;
    const { draws, count, clear: given } = batch;
    const kept = this.#kept;
    batch.discard &&= !this.stores && !this.#loads(given, true) && context.retired.length === 0;
    this.#resolved = batch.resolve ||= batch.discard;
    const clear = (batch.clear = {
      // The caller may change its arrays.
      colors: batch.discard ? given.colors.map((color) => color && Array.from(color)) : given.colors,
      depth: target.depthFormat && (this.#depth = given.depth ?? this.#depth),
      stencil: target.depthFormat?.stencil ? (this.#stencil = given.stencil ?? this.#stencil) : undefined,
    });
    for (let i = 0; i < count; i++) {
      if (draws[i].state.depthWrite) this.#depth = undefined;
      if (draws[i].state.stencil) this.#stencil = undefined;
    }
    this.#forget();
    context.backend.runPass(batch);
    if (!batch.discard) return;
    // The two trade lists, so that nothing is copied.
    batch.draws = kept.draws;
    kept.draws = draws;
    kept.count = count;
    kept.clear = clear;
    this.#keptIn = context.batch;
    this.#uniforms = uniforms;
    if (count > 0) this.ring.kept.add(uniforms);
  }

  /** Makes up for the resolve that a pass left to a later one. */
  resolve(): void {
    const { target } = this;
    target.colors[0].prepareAccess();
    if (!this.#resolved) this.context.backend.runPass(emptyBatch(target.handle));
    this.#resolved = true;
  }

  #forget(): void {
    this.ring.kept.delete(this.#uniforms!);
    this.#uniforms = undefined;
  }

  #loads({ colors, depth, stencil }: ClearValues, colorCounts: boolean): boolean {
    const { colorFormats, depthFormat } = this.target;
    return (
      (colorCounts && colorFormats.some((_, index) => !colors[index])) ||
      (!!depthFormat && (depth ?? this.#depth) === undefined) ||
      (!!depthFormat?.stencil && (stencil ?? this.#stencil) === undefined)
    );
  }

  /** Whether something that it read has been written or freed since. */
  #isStale(draw: RecordedDraw, uniforms: Upload): boolean {
    const { blocks, samplers } = draw.reflection;
    return [
      draw.program,
      draw.input,
      draw.indices,
      ...draw.vertexBuffers.map(({ handle }) => handle),
      ...draw.buffers.filter((buffer, index) => blocks[index]?.stages.length && buffer !== uniforms.buffer),
      ...draw.textures.filter((_, index) => samplers[index]?.stages.length),
    ].some((handle) => (handle?.changedIn ?? 0) > this.#keptIn);
  }
}
