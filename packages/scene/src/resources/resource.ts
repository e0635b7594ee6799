// Resources are descriptions: they belong to no scene and to no device. The layers above upload them through `Gpu`.
import type { Device, DeviceBuffer, Texture as DeviceTexture, VertexArrayOptions } from '@biprism/device';
import type { BlockBuffer } from './block-buffer.js';
import type { Geometry, GeometryCopy } from './geometry.js';
import type { Texture } from './texture.js';

/** A resource as it lies on one device. It must not refer to the resource, or that could never be collected. */
export interface GpuCopy {
  dispose(): void;
}

/** Vertex streams that the renderer can add its instances to. Whoever makes one disposes it. */
export interface VertexSource {
  dispose(): void;
}

/** A device, with the copies that a renderer keeps on it. Another comes after a loss or a change of backend. */
export interface Gpu {
  readonly device: Device;
  /** A resource's copy, uploaded or brought up to date if need be. Ask for it anew rather than keep it. */
  get(resource: Texture): DeviceTexture;
  get(resource: BlockBuffer): DeviceBuffer;
  get(resource: Geometry): GeometryCopy;
  get(resource: Texture | BlockBuffer): DeviceTexture | DeviceBuffer;
  createVertexSource(options: VertexArrayOptions): VertexSource;
}

export interface CacheEntry {
  readonly copy: GpuCopy;
  readonly shape: number;
  contents: number;
  free(): void;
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
  /** @internal */
  readonly category: 'geometries' | 'materials' | 'textures' | 'buffers' | undefined;
  /** @internal By the renderer's cache that made them. */
  readonly copies = new Map<object, CacheEntry>();
  /** @internal Grows when the copies must be made anew. */
  shape = 0;
  /** Grows with each `update`, when the copies must be refilled. */
  contents = 0;
  /** Set it where a copy holds what no upload brings back. The event `restored` then lists this as `discarded`. */
  declare gpuOnly?: { readonly name: string };

  /** @internal */
  constructor(name = '', category?: Resource['category']) {
    this.name = name;
    this.category = category;
  }

  /** @internal Absent where the renderer knows how. */
  upload?(gpu: Gpu): GpuCopy;

  /** @internal Writes new contents into a copy. False when they no longer fit it. */
  refill?(copy: GpuCopy): boolean;

  /**
   * Frees its GPU memory now, in every renderer, rather than when it is garbage-collected.
   * It stays usable: drawing it again uploads it again.
   */
  dispose(): void {
    for (const { free } of this.copies.values()) free();
  }
}
