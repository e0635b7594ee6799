import earcut from 'earcut';
import type { Integers } from '../io/growing.js';
import { faceVector } from './vectors.js';

const scratch = new Float64Array(6);

/**
 * Appends the triangles of a polygon, convex or not, with its winding. Its corners' positions are `corners[first]` and
 * the `count - 1` after it, and what is appended for each is the entry of `names` at the same place in the polygon.
 */
export function triangulate(
  out: Integers,
  positions: Float32Array,
  corners: ArrayLike<number>,
  first: number,
  count: number,
  names: Int32Array,
): void {
  let pivot = 0;
  if (count === 4) {
    faceVector(scratch, 0, positions, corners[first], corners[first + 1], corners[first + 2]);
    faceVector(scratch, 3, positions, corners[first], corners[first + 2], corners[first + 3]);
    // The halves face opposite ways when the diagonal lies outside.
    if (scratch[0] * scratch[3] + scratch[1] * scratch[4] + scratch[2] * scratch[5] < 0) pivot = 1;
  } else if (count > 4) {
    const ears = concaveTriangles(positions, corners, first, count);
    for (const corner of ears) out.push(names[corner]);
    if (ears.length > 0) return;
  }
  for (let corner = pivot + 1; corner < pivot + count - 1; corner++) {
    out.push(names[pivot]);
    out.push(names[corner]);
    out.push(names[corner + 1 === count ? 0 : corner + 1]);
  }
}

/** Writes the polygon's normal, twice its area long, into `out`. */
export function polygonVector(
  out: Float64Array,
  positions: Float32Array,
  corners: ArrayLike<number>,
  first: number,
  count: number,
): void {
  out.fill(0);
  for (let corner = first + 1; corner < first + count - 1; corner++) {
    faceVector(scratch, 0, positions, corners[first], corners[corner], corners[corner + 1]);
    for (let axis = 0; axis < 3; axis++) out[axis] += scratch[axis];
  }
}

/** None for a polygon that a fan covers. */
function concaveTriangles(positions: Float32Array, corners: ArrayLike<number>, first: number, count: number): number[] {
  const normal = new Float64Array(3);
  polygonVector(normal, positions, corners, first, count);
  const sizes = normal.map(Math.abs);
  const axis = sizes.indexOf(Math.max(...sizes));
  // Seen along the normal, so that the polygon winds counter-clockwise.
  const [right, up] = normal[axis] > 0 ? [(axis + 1) % 3, (axis + 2) % 3] : [(axis + 2) % 3, (axis + 1) % 3];
  const flat: number[] = [];
  for (let at = first; at < first + count; at++) {
    flat.push(positions[corners[at] * 3 + right], positions[corners[at] * 3 + up]);
  }
  const turn = (a: number, b: number, c: number): number =>
    (flat[b * 2] - flat[a * 2]) * (flat[c * 2 + 1] - flat[a * 2 + 1]) -
    (flat[b * 2 + 1] - flat[a * 2 + 1]) * (flat[c * 2] - flat[a * 2]);
  let fans = true;
  for (let corner = 1; fans && corner < count - 1; corner++) fans = turn(0, corner, corner + 1) >= 0;
  if (fans) return [];
  const ears = earcut(flat);
  for (let at = 0; at < ears.length; at += 3) {
    if (turn(ears[at], ears[at + 1], ears[at + 2]) < 0) [ears[at], ears[at + 1]] = [ears[at + 1], ears[at]];
  }
  return ears;
}
