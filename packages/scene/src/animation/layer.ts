import type { Clip } from './clip.js';

/**
 * A clip as one entity plays it. Without a clip, it is the pose at rest. Sampling takes one rather than its time, as a
 * number that is passed to a function may be allocated.
 */
export class Layer {
  time = 0;
  /** How far it has faded in over the layers below, from 0 to 1. */
  share = 1;

  /** @param fade In seconds. */
  constructor(
    readonly clip: Clip | undefined,
    public speed = 1,
    public loop = true,
    readonly fade = 0,
  ) {
    if (fade > 0) this.share = 0;
  }

  get finished(): boolean {
    if (!this.clip || this.loop) return false;
    return this.speed < 0 ? this.time <= 0 : this.time >= this.clip.info.duration;
  }

  /** The end of a loop is a time of its own, so that its last key can be shown. */
  seek(time: number): void {
    const duration = this.clip?.info.duration ?? 0;
    if (time >= 0 && time <= duration) this.time = time;
    else if (this.loop && duration > 0) this.time = ((time % duration) + duration) % duration;
    else this.time = time < 0 ? 0 : duration;
  }
}
