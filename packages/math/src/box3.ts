import { vec3, type ReadonlyMat4, type ReadonlyVec3 } from 'gl-matrix';
import type { Box3, ReadonlyBox3 } from './types.js';

/**
 * An empty box, in double precision.
 *
 * @example
 * const bounds = box3.create();
 */
export function create(): Box3 {
  return clear({ min: new Float64Array(3), max: new Float64Array(3) });
}

/**
 * Empties a box.
 *
 * @example
 * box3.isEmpty(box3.clear(bounds)); // true
 */
export function clear(out: Box3): Box3 {
  vec3.set(out.min, Infinity, Infinity, Infinity);
  vec3.set(out.max, -Infinity, -Infinity, -Infinity);
  return out;
}

/**
 * Whether a box holds no point. A box around one point is not empty.
 *
 * @example
 * box3.isEmpty(box3.create()); // true
 */
export function isEmpty({ min, max }: ReadonlyBox3): boolean {
  return min[0] > max[0] || min[1] > max[1] || min[2] > max[2];
}

/**
 * The smallest box around a flat list of points, each starting `stride` numbers after the last. NaN is ignored.
 *
 * @example
 * box3.fromPoints(bounds, [0, 0, 0, 1, 2, 3]); // from (0, 0, 0) to (1, 2, 3)
 */
export function fromPoints(out: Box3, points: ArrayLike<number>, stride = 3): Box3 {
  if (!Number.isInteger(stride) || stride < 3) {
    throw new RangeError(`A point has 3 numbers, so the stride must be a whole number from 3 up, not ${stride}.`);
  }
  const { min, max } = clear(out);
  for (let start = 0; start + 2 < points.length; start += stride) {
    for (let axis = 0; axis < 3; axis++) {
      const value = points[start + axis];
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }
  return out;
}

/**
 * The smallest box around two boxes.
 *
 * @example
 * box3.union(total, total, bounds);
 */
export function union(out: Box3, a: ReadonlyBox3, b: ReadonlyBox3): Box3 {
  const first = isEmpty(a) ? b : a;
  const second = isEmpty(b) ? a : b;
  vec3.min(out.min, first.min, second.min);
  vec3.max(out.max, first.max, second.max);
  return out;
}

/**
 * The smallest box around a box that an affine matrix has moved.
 *
 * @example
 * box3.transformMat4(worldBounds, bounds, modelMatrix);
 */
export function transformMat4(out: Box3, box: ReadonlyBox3, m: ReadonlyMat4): Box3 {
  if (isEmpty(box)) return clear(out);
  const { min, max } = box;
  const x = (min[0] + max[0]) / 2;
  const y = (min[1] + max[1]) / 2;
  const z = (min[2] + max[2]) / 2;
  const halfX = max[0] - x;
  const halfY = max[1] - y;
  const halfZ = max[2] - z;
  for (let row = 0; row < 3; row++) {
    const middle = m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row];
    const reach = Math.abs(m[row]) * halfX + Math.abs(m[4 + row]) * halfY + Math.abs(m[8 + row]) * halfZ;
    out.min[row] = middle - reach;
    out.max[row] = middle + reach;
  }
  return out;
}

/**
 * The middle of a box; the origin for an empty one.
 *
 * @example
 * const target = box3.center(vec3.create(), bounds);
 */
export function center(out: vec3, box: ReadonlyBox3): vec3 {
  return isEmpty(box) ? vec3.zero(out) : vec3.lerp(out, box.min, box.max, 0.5);
}

/**
 * Whether a point lies in a box or on its surface.
 *
 * @example
 * box3.containsPoint(room, eye);
 */
export function containsPoint({ min, max }: ReadonlyBox3, point: ReadonlyVec3): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (!(point[axis] >= min[axis] && point[axis] <= max[axis])) return false;
  }
  return true;
}

/**
 * Whether two boxes share a point.
 *
 * @example
 * box3.intersectsBox(room, bounds);
 */
export function intersectsBox(a: ReadonlyBox3, b: ReadonlyBox3): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (Math.max(a.min[axis], b.min[axis]) > Math.min(a.max[axis], b.max[axis])) return false;
  }
  return true;
}
