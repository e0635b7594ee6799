import { vec3, type mat4, type quat, type ReadonlyVec3 } from 'gl-matrix';

const yAxis: ReadonlyVec3 = [0, 1, 0];
const right = /* @__PURE__ */ new Float64Array(3);
const above = /* @__PURE__ */ new Float64Array(3);
const back = /* @__PURE__ */ new Float64Array(3);
const basis = [right, above, back];

/** Completes `back` to a right-handed orthonormal basis, whatever it and `up` are. */
function completeBasis(up: ReadonlyVec3): void {
  if (vec3.squaredLength(back) < 1e-300) vec3.set(back, 0, 0, 1);
  vec3.normalize(back, back);
  vec3.cross(right, vec3.normalize(above, up), back);
  if (vec3.squaredLength(right) < 1e-14) {
    // Keeping +x to the right matches a camera that has climbed to the pole from azimuth 0.
    if (Math.abs(back[0]) < 0.9) vec3.set(right, 1, 0, 0);
    else vec3.set(right, 0, 0, -back[0]);
  }
  vec3.normalize(above, vec3.cross(above, back, right));
  vec3.cross(right, above, back);
}

/**
 * A view matrix like gl-matrix's `mat4.lookAt`, but always a rigid motion. Where `up` lies along the view direction,
 * +x stays to the right; where `eye` is `target`, it looks along −z.
 *
 * @example
 * lookAt(view, [0, 10, 0], [0, 0, 0]); // straight down
 */
export function lookAt(out: mat4, eye: ReadonlyVec3, target: ReadonlyVec3, up: ReadonlyVec3 = yAxis): mat4 {
  vec3.subtract(back, eye, target);
  completeBasis(up);
  for (let i = 0; i < 3; i++) {
    out[4 * i] = right[i];
    out[4 * i + 1] = above[i];
    out[4 * i + 2] = back[i];
    out[4 * i + 3] = 0;
  }
  out[12] = -vec3.dot(right, eye);
  out[13] = -vec3.dot(above, eye);
  out[14] = -vec3.dot(back, eye);
  out[15] = 1;
  return out;
}

/**
 * The rotation that turns −z to `direction`, with +y as near to `up` as it can be. It is valid wherever `lookAt` is.
 *
 * @example
 * lookRotation(rotation, [1, 0, 0]); // a quarter turn to the right
 */
export function lookRotation(out: quat, direction: ReadonlyVec3, up: ReadonlyVec3 = yAxis): quat {
  vec3.negate(back, direction);
  completeBasis(up);
  // Not `quat.fromMat3`, which brings a kilobyte that bundlers cannot drop. The largest component comes first.
  const trace = right[0] + above[1] + back[2];
  const a = above[1] > right[0] ? (back[2] > above[1] ? 2 : 1) : back[2] > right[0] ? 2 : 0;
  const b = (a + 1) % 3;
  const c = (a + 2) % 3;
  const byW = trace > 0;
  const four = 2 * Math.sqrt(1 + (byW ? trace : 2 * basis[a][a] - trace));
  const sign = byW ? -1 : 1;
  out[byW ? 3 : a] = four / 4;
  out[byW ? a : 3] = (basis[b][c] - basis[c][b]) / four;
  out[byW ? c : b] = (basis[a][b] + sign * basis[b][a]) / four;
  out[byW ? b : c] = (basis[c][a] + sign * basis[a][c]) / four;
  return out;
}
