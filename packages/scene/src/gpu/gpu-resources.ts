// This layer holds all that is tied to one device, so recovering from a lost GPU is making it anew.
import type { Device, DeviceBuffer, Texture as DeviceTexture, VertexArrayOptions } from '@biprism/device';
import type { BlockBuffer } from '../resources/block-buffer.js';
import type { Geometry, GeometryCopy } from '../resources/geometry.js';
import type { CacheEntry, Gpu, GpuCopy, Resource } from '../resources/resource.js';
import type { Texture } from '../resources/texture.js';
import { Variant } from '../visibility/variant.js';
import { GeometryPool } from './geometry-pool.js';
import { GpuGeometry } from './gpu-geometry.js';
import { GpuVariants } from './gpu-variant.js';
import { VertexSource } from './vertex-source.js';

/** The copies of resources on one device. */
export class GpuResources implements Gpu {
  readonly #pool: GeometryPool;
  readonly #live = new Map<() => void, WeakRef<Resource>>();
  readonly #collected = new FinalizationRegistry<() => void>((free) => free());

  constructor(
    readonly device: Device,
    options: { readonly sharedBuffers: boolean },
  ) {
    this.#pool = new GeometryPool(device, options);
  }

  /** Those that have a copy here. */
  get resources(): Resource[] {
    return [...this.#live.values()].flatMap((resource) => resource.deref() ?? []);
  }

  get(resource: Texture): DeviceTexture;
  get(resource: BlockBuffer): DeviceBuffer;
  get(resource: Geometry): GeometryCopy;
  get(resource: Texture | BlockBuffer): DeviceTexture | DeviceBuffer;
  get(resource: Variant): GpuVariants;
  get(resource: Resource): GpuCopy;
  get(resource: Resource): GpuCopy {
    return this.entryOf(resource).copy;
  }

  entryOf(resource: Resource): CacheEntry {
    const { shape, contents, copies } = resource;
    const old = copies.get(this);
    if (old?.shape === shape && (old.contents === contents || resource.refill?.(old.copy))) {
      old.contents = contents;
      return old;
    }
    // The new one comes first, so that a program that both use stays linked.
    const copy =
      resource.upload?.(this) ??
      (resource instanceof Variant ? new GpuVariants() : new GpuGeometry(this.device, this.#pool));
    old?.free();
    const entry = this.#createEntry(copies, copy, shape, contents);
    this.#live.set(entry.free, new WeakRef(resource));
    this.#collected.register(resource, entry.free, entry.free);
    return entry;
  }

  createVertexSource(options: VertexArrayOptions): VertexSource {
    return new VertexSource(this.device, options);
  }

  dispose(): void {
    for (const free of this.#live.keys()) free();
    this.device.dispose();
  }

  /** Apart from `entryOf`, so that the closure cannot hold on to the resource. */
  #createEntry(copies: Resource['copies'], copy: GpuCopy, shape: number, contents: number): CacheEntry {
    const free = (): void => {
      entry.contents = -1;
      copies.delete(this);
      this.#live.delete(free);
      this.#collected.unregister(free);
      copy.dispose();
    };
    const entry = { copy, shape, contents, free };
    copies.set(this, entry);
    return entry;
  }
}
