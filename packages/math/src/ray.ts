import { vec3, type ReadonlyMat4, type ReadonlyVec3 } from 'gl-matrix';
import type { Ray, ReadonlyBox3, ReadonlyRay } from './types.js';

const [first, second, offset, normal, swept] = /* @__PURE__ */ Array.from({ length: 5 }, () => new Float64Array(3));

/**
 * A ray, by default from the origin along −z.
 *
 * @example
 * const down = ray.create([0, 10, 0], [0, -1, 0]);
 */
export function create(origin: ReadonlyVec3 = [0, 0, 0], direction: ReadonlyVec3 = [0, 0, -1]): Ray {
  return { origin: Float64Array.from(origin), direction: Float64Array.from(direction) };
}

/**
 * The point at a distance along a ray.
 *
 * @example
 * ray.at(point, down, 10); // (0, 0, 0)
 */
export function at(out: vec3, { origin, direction }: ReadonlyRay, distance: number): vec3 {
  return vec3.scaleAndAdd(out, origin, direction, distance);
}

/**
 * A ray under an affine matrix. The direction is not normalised, so a distance names the same point as before.
 *
 * @example
 * ray.transformMat4(local, inWorld, worldToModel);
 */
export function transformMat4(out: Ray, { origin, direction }: ReadonlyRay, m: ReadonlyMat4): Ray {
  vec3.copy(first, direction);
  for (let i = 0; i < 3; i++) out.direction[i] = m[i] * first[0] + m[4 + i] * first[1] + m[8 + i] * first[2];
  vec3.transformMat4(out.origin, origin, m);
  return out;
}

/**
 * The distance at which a ray enters a box: 0 from inside, and `Infinity` for a miss. `margin` grows the box.
 *
 * @example
 * ray.intersectBox(down, { min: [-1, -1, -1], max: [1, 1, 1] }); // 9
 */
export function intersectBox({ origin, direction }: ReadonlyRay, { min, max }: ReadonlyBox3, margin = 0): number {
  let enter = 0;
  let leave = Infinity;
  for (let i = 0; i < 3; i++) {
    const low = min[i] - margin - origin[i];
    const high = max[i] + margin - origin[i];
    if (!(low <= high)) return Infinity;
    if (direction[i] === 0) {
      if (low > 0 || high < 0) return Infinity;
    } else {
      enter = Math.max(enter, (direction[i] > 0 ? low : high) / direction[i]);
      leave = Math.min(leave, (direction[i] > 0 ? high : low) / direction[i]);
    }
  }
  return enter <= leave ? enter : Infinity;
}

/**
 * The distance at which a ray meets either side of a triangle, edges included, or `Infinity` for a miss.
 *
 * @example
 * ray.intersectTriangle(down, [-1, 0, 1], [1, 0, 1], [0, 0, -1]); // 10
 */
export function intersectTriangle(ray: ReadonlyRay, a: ReadonlyVec3, b: ReadonlyVec3, c: ReadonlyVec3): number {
  vec3.cross(normal, vec3.subtract(first, b, a), vec3.subtract(second, c, a));
  vec3.cross(swept, vec3.subtract(offset, ray.origin, a), ray.direction);
  const volume = -vec3.dot(ray.direction, normal);
  const u = vec3.dot(second, swept) / volume;
  const v = -vec3.dot(first, swept) / volume;
  const distance = vec3.dot(offset, normal) / volume;
  // Without the slack, rounding lets a ray slip between two triangles that share an edge.
  const slack = 1e-9;
  return u >= -slack && v >= -slack && u + v <= 1 + slack && distance >= 0 ? distance : Infinity;
}
