/** A resource as it lies on one device. It must not refer to the resource, or that could never be collected. */
export interface GpuCopy {
  dispose(): void;
}

let nextId = 0;

/** Grows when any material or geometry changes, so that a frame in which none did need not ask each. */
export const resourceChanges = { count: 0 };

/** A description that belongs to no device. Each renderer uploads it at first need, and again whenever it must. */
export abstract class Resource {
  /** For error messages. */
  readonly name: string;
  /** @internal For sorting. */
  readonly id = nextId++;
  /** @internal By the renderer's cache that made them. */
  readonly copies = new Map<object, { copy: GpuCopy; shape: number; contents: number; free(): void }>();
  /** @internal Grows when the copies must be made anew. */
  shape = 0;
  /** @internal Grows when the copies must be refilled. */
  contents = 0;
  /** @internal Set where a copy holds what no upload brings back: the object to name to the user when it is lost. */
  declare gpuOnly?: { readonly name: string };

  constructor(name = '') {
    this.name = name;
  }

  /**
   * Frees its GPU memory now, in every renderer, rather than when it is garbage-collected.
   * It stays usable: drawing it again uploads it again.
   */
  dispose(): void {
    for (const { free } of this.copies.values()) free();
  }
}
