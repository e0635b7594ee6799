// This layer holds all that is tied to one device, so recovering from a lost GPU is making it anew.
import type { Device, DeviceBuffer, Texture as DeviceTexture, VertexArrayOptions } from '@biprism/device';
import type { BlockBuffer } from '../resources/block-buffer.js';
import type { Geometry, GeometryCopy } from '../resources/geometry.js';
import type { Material } from '../resources/material.js';
import type { CacheEntry, Gpu, GpuCopy, Resource } from '../resources/resource.js';
import type { Texture } from '../resources/texture.js';
import { chooseInputs } from '../resources/vertex-inputs.js';
import type { Batch, BoundGeometry } from '../visibility/batch.js';
import { Variant } from '../visibility/variant.js';
import { GeometryPool } from './geometry-pool.js';
import { GpuGeometry } from './gpu-geometry.js';
import { GpuVariants } from './gpu-variant.js';
import { VertexSource } from './vertex-source.js';

interface Entry extends CacheEntry {
  /** For a geometry, by the way of reading it. */
  bound?: Map<string, BoundGeometry>;
}

/** A batch may outlive the device. */
function unbind(bound: BoundGeometry): void {
  bound.gpu = bound.binding = undefined!;
}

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
    return this.#entryOf(resource).copy;
  }

  /** A batch's geometry, as its own material reads it or as another does. */
  bind(batch: Batch, other: Material | undefined): BoundGeometry {
    const { geometry } = batch;
    const { contents } = geometry;
    const sharing = this.#pool.options.sharedBuffers;
    const known = batch.bound;
    if (!other && known?.gpu === this && known.contents === contents && known.sharing === sharing) return known;
    const entry = this.#entryOf(geometry);
    const key = other ? other.inputKey + (batch.attributeSet ?? '') : batch.inputKey;
    let bound = (entry.bound ??= new Map()).get(key);
    if (bound?.contents !== contents || bound.sharing !== sharing) {
      if (bound) unbind(bound);
      const inputs = chooseInputs(batch.meshes[0], other ?? batch.members[0].material);
      const binding = (entry.copy as GeometryCopy).bind(inputs, geometry);
      entry.bound.set(key, (bound = { gpu: this, binding, clockwise: !!geometry.data.clockwise, contents, sharing }));
    }
    if (!other) batch.bound = bound;
    return bound;
  }

  #entryOf(resource: Resource): Entry {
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

  /** Apart from `#entryOf`, so that the closure cannot hold on to the resource. */
  #createEntry(copies: Resource['copies'], copy: GpuCopy, shape: number, contents: number): CacheEntry {
    const free = (): void => {
      entry.bound?.forEach(unbind);
      copies.delete(this);
      this.#live.delete(free);
      this.#collected.unregister(free);
      copy.dispose();
    };
    const entry: Entry = { copy, shape, contents, free, bound: undefined };
    copies.set(this, entry);
    return entry;
  }
}
