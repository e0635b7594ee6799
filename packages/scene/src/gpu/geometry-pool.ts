import type { Device, DeviceBuffer, IndexBuffer } from '@biprism/device';
import type { VertexSource } from './vertex-source.js';

/** 16-bit indices reach this many vertices, and keep their last value for restarts. */
export const restartIndex = 0xffff;
const indicesPerVertex = 4;

/** Ranges of a page's vertices and indices. */
export interface Allocation {
  readonly page: Page;
  readonly vertex: number;
  readonly vertices: number;
  readonly index: number;
  readonly indices: number;
}

interface Page {
  readonly buffer: DeviceBuffer;
  readonly indices: IndexBuffer;
  readonly sources: Map<string, VertexSource>;
  readonly capacity: number;
  /** Those that were given back. */
  readonly vacant: Allocation[];
  vertex: number;
  index: number;
  users: number;
}

/** Buffers that small geometries share, so that drawing one after another changes no state. */
export class GeometryPool {
  /** By the size of a vertex. */
  readonly #pages = new Map<number, Page[]>();

  constructor(
    private readonly device: Device,
    readonly options: { readonly sharedBuffers: boolean },
  ) {}

  /** Nothing, for a geometry that is too large to gain by sharing. */
  take(stride: number, vertices: number, indices: number): Allocation | undefined {
    const needed = Math.max(vertices, Math.ceil(indices / indicesPerVertex));
    if (!stride || !vertices || needed > restartIndex / 4) return undefined;
    const pages = this.#pages.get(stride) ?? [];
    this.#pages.set(stride, pages);
    for (let i = 0; ; i++) {
      const page = (pages[i] ??= this.#createPage(stride, Math.max(needed, 1024 * 4 ** i)));
      const vacant = page.vacant.findIndex(
        (allocation) => allocation.vertices >= vertices && allocation.indices >= indices,
      );
      if (vacant < 0 && (page.vertex + vertices > page.capacity || page.index + indices > page.indices.count)) continue;
      page.users++;
      if (vacant >= 0) return page.vacant.splice(vacant, 1)[0];
      const allocation = { page, vertex: page.vertex, vertices, index: page.index, indices };
      page.vertex += vertices;
      page.index += indices;
      return allocation;
    }
  }

  giveBack(allocation: Allocation): void {
    const { page } = allocation;
    page.vacant.push(allocation);
    if (--page.users > 0) return;
    const pages = this.#pages.get(page.buffer.size / page.capacity)!;
    pages.splice(pages.indexOf(page), 1);
    for (const each of [...page.sources.values(), page.buffer, page.indices]) each.dispose();
  }

  #createPage(stride: number, wanted: number): Page {
    const capacity = Math.min(wanted, restartIndex);
    const label = 'shared geometry';
    const buffer = this.device.createBuffer({ size: capacity * stride, label });
    const indices = this.device.createIndexBuffer({ data: new Uint16Array(capacity * indicesPerVertex), label });
    return { buffer, indices, sources: new Map(), capacity, vacant: [], vertex: 0, index: 0, users: 0 };
  }
}
