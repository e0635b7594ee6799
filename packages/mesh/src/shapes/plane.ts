import type { MeshData } from '../mesh.js';
import { checkCounts, checkSizes, surface } from './surface.js';

export interface PlaneOptions {
  /** Along x. Default 1. */
  readonly width?: number;
  /** Along z. Default 1. */
  readonly depth?: number;
  /** Cells along x. Default 1. */
  readonly widthSegments?: number;
  /** Cells along z. Default 1. */
  readonly depthSegments?: number;
}

/**
 * A level rectangle around the origin, facing +y. u runs along +x and v along −z.
 *
 * @example
 * const ground = plane({ width: 100, depth: 100 });
 */
export function plane({ width = 1, depth = 1, widthSegments = 1, depthSegments = 1 }: PlaneOptions = {}): MeshData {
  checkSizes('plane', { width, depth });
  checkCounts('plane', 1, { widthSegments, depthSegments });
  return surface([
    {
      columns: widthSegments,
      rows: depthSegments,
      vertex: (u, v) => ({ position: [(u - 0.5) * width, 0, (0.5 - v) * depth], normal: [0, 1, 0] }),
    },
  ]);
}
