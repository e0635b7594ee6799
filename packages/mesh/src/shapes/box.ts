import type { MeshData } from '../mesh.js';
import { checkSizes, surface, type Vector } from './surface.js';

export interface BoxOptions {
  /** Along x. Default 1. */
  readonly width?: number;
  /** Along y. Default 1. */
  readonly height?: number;
  /** Along z. Default 1. */
  readonly depth?: number;
}

// prettier-ignore
const faces: readonly (readonly [normal: Vector, right: Vector, up: Vector])[] = [
  [[1, 0, 0], [0, 0, -1], [0, 1, 0]],
  [[-1, 0, 0], [0, 0, 1], [0, 1, 0]],
  [[0, 1, 0], [1, 0, 0], [0, 0, -1]],
  [[0, -1, 0], [1, 0, 0], [0, 0, 1]],
  [[0, 0, 1], [1, 0, 0], [0, 1, 0]],
  [[0, 0, -1], [-1, 0, 0], [0, 1, 0]],
];

/**
 * A box around the origin. Each face shows the whole texture.
 *
 * @example
 * const slab = box({ width: 4, height: 0.2, depth: 4 });
 */
export function box({ width = 1, height = 1, depth = 1 }: BoxOptions = {}): MeshData {
  checkSizes('box', { width, height, depth });
  return surface(
    faces.map(([normal, right, up]) => ({
      columns: 1,
      rows: 1,
      vertex(u, v) {
        const along = (axis: number): number => normal[axis] / 2 + right[axis] * (u - 0.5) + up[axis] * (v - 0.5);
        return { position: [along(0) * width, along(1) * height, along(2) * depth], normal };
      },
    })),
  );
}
