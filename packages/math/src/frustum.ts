import type { ReadonlyMat4, ReadonlyVec3 } from 'gl-matrix';
import { isEmpty } from './box3.js';
import type { Frustum, ReadonlyBox3, ReadonlySphere3 } from './types.js';

/**
 * A frustum that holds everything.
 *
 * @example
 * const visible = frustum.create();
 */
export function create(): Frustum {
  return new Float64Array(24);
}

/**
 * The volume that a matrix maps into OpenGL's clip cube: in world space for projection × view.
 * The far plane may be at infinity.
 *
 * @example
 * frustum.fromMat4(visible, mat4.multiply(mat4.create(), projection, view));
 */
export function fromMat4(out: Frustum, m: ReadonlyMat4): Frustum {
  for (let plane = 0; plane < 6; plane++) {
    const row = plane >> 1;
    const sign = plane & 1 ? -1 : 1;
    const at = plane * 4;
    for (let i = 0; i < 4; i++) out[at + i] = m[4 * i + 3] + sign * m[4 * i + row];
    // A plane at infinity has no normal, and rejects nothing.
    const length = Math.sqrt(out[at] ** 2 + out[at + 1] ** 2 + out[at + 2] ** 2) || Infinity;
    for (let i = 0; i < 4; i++) out[at + i] /= length;
  }
  return out;
}

function reaches(planes: Frustum, point: ReadonlyVec3, radius: number): boolean {
  for (let at = 0; at < 24; at += 4) {
    const distance = planes[at] * point[0] + planes[at + 1] * point[1] + planes[at + 2] * point[2] + planes[at + 3];
    if (distance < -radius) return false;
  }
  return true;
}

/**
 * Whether a point lies in a frustum or on its surface.
 *
 * @example
 * frustum.containsPoint(visible, [0, 0, -5]);
 */
export function containsPoint(planes: Frustum, point: ReadonlyVec3): boolean {
  return reaches(planes, point, 0);
}

/**
 * False when a sphere is certainly outside. One that only comes near an edge may count as inside.
 *
 * @example
 * if (frustum.intersectsSphere(visible, bounds)) draw();
 */
export function intersectsSphere(planes: Frustum, sphere: ReadonlySphere3): boolean {
  return sphere.radius >= 0 && reaches(planes, sphere.center, sphere.radius);
}

/**
 * False when a box is certainly outside. One that only comes near an edge may count as inside.
 *
 * @example
 * if (frustum.intersectsBox(visible, bounds)) draw();
 */
export function intersectsBox(planes: Frustum, box: ReadonlyBox3): boolean {
  if (isEmpty(box)) return false;
  for (let at = 0; at < 24; at += 4) {
    // The corner that lies farthest along the normal decides.
    let distance = planes[at + 3];
    for (let axis = 0; axis < 3; axis++) {
      const normal = planes[at + axis];
      distance += normal * (normal > 0 ? box.max : box.min)[axis];
    }
    if (distance < 0) return false;
  }
  return true;
}
