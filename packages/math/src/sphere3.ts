import { vec3, type ReadonlyMat4, type ReadonlyVec3 } from 'gl-matrix';
import * as box3 from './box3.js';
import type { ReadonlyBox3, ReadonlySphere3, Sphere3 } from './types.js';

const scratch = /* @__PURE__ */ box3.create();

/**
 * An empty sphere, in double precision.
 *
 * @example
 * const bounds = sphere3.create();
 */
export function create(): Sphere3 {
  return { center: new Float64Array(3), radius: -1 };
}

/**
 * The smallest sphere around a box.
 *
 * @example
 * sphere3.fromBox(bounds, { min: [0, 0, 0], max: [2, 4, 4] }); // radius 3
 */
export function fromBox(out: Sphere3, box: ReadonlyBox3): Sphere3 {
  box3.center(out.center, box);
  out.radius = box3.isEmpty(box) ? -1 : vec3.distance(box.min, box.max) / 2;
  return out;
}

/**
 * A sphere around a flat list of points, centred on their box. Each starts `stride` numbers after the last.
 *
 * @example
 * sphere3.fromPoints(bounds, mesh.attributes.position.data);
 */
export function fromPoints(out: Sphere3, points: ArrayLike<number>, stride = 3): Sphere3 {
  const center = box3.center(out.center, box3.fromPoints(scratch, points, stride));
  let farthest = -1;
  for (let start = 0; start + 2 < points.length; start += stride) {
    const squared =
      (points[start] - center[0]) ** 2 + (points[start + 1] - center[1]) ** 2 + (points[start + 2] - center[2]) ** 2;
    if (squared > farthest) farthest = squared;
  }
  out.radius = farthest < 0 ? -1 : Math.sqrt(farthest);
  return out;
}

/**
 * A sphere around a sphere that an affine matrix has moved. It is the smallest unless the matrix shears.
 *
 * @example
 * sphere3.transformMat4(worldBounds, bounds, modelMatrix);
 */
export function transformMat4(out: Sphere3, sphere: ReadonlySphere3, m: ReadonlyMat4): Sphere3 {
  // The longest column alone is too small under shear. A row sum of MᵀM bounds the stretch in every direction.
  let stretch = 0;
  for (let a = 0; a < 12; a += 4) {
    let sum = 0;
    for (let b = 0; b < 12; b += 4) sum += Math.abs(m[a] * m[b] + m[a + 1] * m[b + 1] + m[a + 2] * m[b + 2]);
    stretch = Math.max(stretch, sum);
  }
  vec3.transformMat4(out.center, sphere.center, m);
  out.radius = sphere.radius < 0 ? -1 : sphere.radius * Math.sqrt(stretch);
  return out;
}

/**
 * Whether a point lies in a sphere or on its surface.
 *
 * @example
 * sphere3.containsPoint(bounds, eye);
 */
export function containsPoint(sphere: ReadonlySphere3, point: ReadonlyVec3): boolean {
  return vec3.distance(sphere.center, point) <= sphere.radius;
}
