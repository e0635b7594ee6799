import type { Device } from '@biprism/device';
import { RenderTarget, type Texture } from '../index.js';

/** A picture that lasts from frame to frame. It is two targets, as a pass cannot sample the one that it draws. */
export class FeedbackBuffer {
  #targets: RenderTarget[] = [];

  constructor(
    readonly name: string,
    private readonly float: boolean,
  ) {}

  /** What was drawn last. */
  get texture(): Texture {
    return this.#targets[0].colors[0];
  }

  /** Another size starts it anew, as zeros. */
  fit({ capabilities }: Device, width: number, height: number): void {
    if (this.#targets[0]?.width === width && this.#targets[0].height === height) return;
    const isFull = capabilities.has('float32-targets') && capabilities.has('float32-filtering');
    const color = this.float ? (isFull ? 'rgba32float' : 'rgba16float') : 'rgba8unorm';
    const options = { name: this.name, width, height, color, depth: false, sampler: { filter: 'linear' } } as const;
    this.clear();
    this.#targets = [new RenderTarget(options), new RenderTarget(options)];
  }

  /** The target to draw next, which `texture` is of from now on. */
  swap(): RenderTarget {
    return this.#targets.reverse()[0];
  }

  clear(): void {
    for (const target of this.#targets.splice(0)) target.dispose();
  }
}
