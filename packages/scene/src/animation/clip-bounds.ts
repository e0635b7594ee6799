import { box3, type Box3 } from '@biprism/math';
import type { GeometryBounds } from '../extension.js';
import { boundsOf, diagonal, type Hull } from './hull.js';
import { keyAt } from './sample.js';

/** How much larger than its largest pose a stretch of a clip may be. */
const looseness = 1.5;
/** For what a pose does between two samples. */
const margin = 0.03;

interface Stretch {
  readonly box: Box3;
  largest: number;
}

/**
 * The bounds of some parts through a clip, in as few stretches as stay tight. New bounds have a mesh batched again, so a
 * clip that moves on the spot has only one, and a clip that travels has one for every few steps.
 */
export class ClipBounds {
  readonly #stretches: Stretch[] = [];
  readonly #starts: number[] = [];
  readonly #bounds: (GeometryBounds | undefined)[] = [];
  readonly #last = box3.create();
  readonly #now = box3.create();
  readonly #both = box3.create();
  #lastTime = 0;

  /** @param size A small part on a large body may stray this far. */
  constructor(
    private readonly hull: Hull,
    private readonly size: number,
  ) {}

  /** Takes the clip's poses in order. */
  add(time: number, palette: Float32Array): void {
    const now = this.hull.measure(this.#now, palette);
    const open = this.#stretches.at(-1);
    const largest = Math.max(this.size, diagonal(now), open?.largest ?? 0);
    if (open && diagonal(box3.union(this.#both, open.box, now)) <= looseness * largest) {
      box3.union(open.box, open.box, now);
      open.largest = largest;
    } else {
      // It starts at the sample before, to hold what lies between the two.
      const box = box3.union(box3.create(), this.#last, now);
      this.#stretches.push({ box, largest: Math.max(this.size, diagonal(now)) });
      this.#starts.push(this.#lastTime);
      this.#bounds.push(undefined);
    }
    box3.union(this.#last, now, now);
    this.#lastTime = time;
  }

  at(time: number): GeometryBounds {
    const index = this.#starts.length > 1 ? keyAt(this.#starts, time) : 0;
    return (this.#bounds[index] ??= boundsOf(this.#stretches[index].box, margin));
  }
}
