import type { GpuCopy, Resource } from '../resources/resource.js';

export interface Uploader<Source, Copy> {
  upload(source: Source): Copy;
  /** Writes new contents into a copy. False when they no longer fit it. */
  refill?(copy: Copy, source: Source): boolean;
}

/** The copies of one kind of resource on one device. */
export class GpuCache<Source extends Resource, Copy extends GpuCopy> {
  readonly #uploader: Uploader<Source, Copy>;
  readonly #live = new Map<() => void, WeakRef<Source>>();
  readonly #collected = new FinalizationRegistry<() => void>((free) => free());

  constructor(uploader: Uploader<Source, Copy>) {
    this.#uploader = uploader;
  }

  get size(): number {
    return this.#live.size;
  }

  /** What would be lost with the device. */
  get gpuOnly(): NonNullable<Resource['gpuOnly']>[] {
    return [...this.#live.values()].flatMap((source) => source.deref()?.gpuOnly ?? []);
  }

  /** The up-to-date copy of a resource. */
  get(source: Source): Copy {
    const old = source.copies.get(this);
    if (old?.shape === source.shape) {
      if (old.contents === source.contents || this.#uploader.refill?.(old.copy as Copy, source)) {
        old.contents = source.contents;
        return old.copy as Copy;
      }
    }
    // The new one comes first, so that a program that both use stays linked.
    const copy = this.#uploader.upload(source);
    old?.free();
    const free = this.#freeing(source.copies, copy);
    source.copies.set(this, { copy, free, shape: source.shape, contents: source.contents });
    this.#live.set(free, new WeakRef(source));
    this.#collected.register(source, free, free);
    return copy;
  }

  dispose(): void {
    for (const free of this.#live.keys()) free();
  }

  /** Apart from `get`, so that the closure cannot hold on to the resource. */
  #freeing(copies: Resource['copies'], copy: Copy): () => void {
    const free = (): void => {
      copies.delete(this);
      this.#live.delete(free);
      this.#collected.unregister(free);
      copy.dispose();
    };
    return free;
  }
}
