import type { MeshData } from '../mesh.js';
import type { Vec3 } from '../model.js';
import { need } from '../vertex/attribute.js';

export interface MeshBounds {
  readonly min: Vec3;
  readonly max: Vec3;
  /** The middle of the box. */
  readonly center: Vec3;
  /** Of the smallest sphere around `center` that holds every vertex. */
  readonly radius: number;
}

/**
 * The box and the sphere around a mesh's vertices. All zero where it has none.
 *
 * @example
 * const { center, radius } = computeBounds(mesh);
 */
export function computeBounds(mesh: MeshData): MeshBounds {
  const positions = need(mesh, 'position', 3, 'computeBounds');
  const { min, max } = rangeOf([positions], 3);
  const [x, y, z] = min.map((low, axis) => (low + max[axis]) / 2);
  let farthest = 0;
  for (let at = 0; at < positions.length; at += 3) {
    farthest = Math.max(
      farthest,
      (positions[at] - x) ** 2 + (positions[at + 1] - y) ** 2 + (positions[at + 2] - z) ** 2,
    );
  }
  return { min: toVec3(min), max: toVec3(max), center: [x, y, z], radius: Math.sqrt(farthest) };
}

export function toVec3([x, y, z]: readonly number[]): Vec3 {
  return [x, y, z];
}

/** Where a box ends along an axis once it is transformed: its least value for the side −1, its greatest for 1. */
export function reachOf(
  box: ReturnType<typeof rangeOf>,
  matrix: ArrayLike<number>,
  axis: number,
  side: 1 | -1,
): number {
  let reach = matrix[12 + axis];
  for (let column = 0; column < 3; column++) {
    const factor = matrix[4 * column + axis];
    reach += factor * (factor * side > 0 ? box.max : box.min)[column];
  }
  return reach;
}

/** The least and greatest of each of `size` components. */
export function rangeOf(arrays: readonly ArrayLike<number>[], size: number): { min: number[]; max: number[] } {
  const min = new Array<number>(size);
  const max = new Array<number>(size);
  for (let component = 0; component < size; component++) {
    let low = Infinity;
    let high = -Infinity;
    for (const values of arrays) {
      for (let at = component; at < values.length; at += size) {
        if (values[at] < low) low = values[at];
        if (values[at] > high) high = values[at];
      }
    }
    min[component] = low <= high ? low + 0 : 0;
    max[component] = low <= high ? high + 0 : 0;
  }
  return { min, max };
}
