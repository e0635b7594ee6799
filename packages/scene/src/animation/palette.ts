// A palette is all that the kernel needs of a pose: three rows of a matrix for each joint, then the morph weights.
import { nodeLength, type Rig } from './rig.js';

/** By node, in the entity's space. */
let matrices = /* @__PURE__ */ new Float64Array(0);
const identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0];

export function writePalette(out: Float32Array, start: number, rig: Rig, pose: Float64Array): void {
  const { parents, jointNodes, inverseBinds, weightsAt, weightCount } = rig;
  if (matrices.length < 12 * parents.length) matrices = new Float64Array(12 * parents.length);
  const m = matrices;
  for (let node = 0; node < parents.length && jointNodes.length > 1; node++) {
    compose(m, 12 * node, pose, node * nodeLength);
    if (parents[node] >= 0) multiply(m, 12 * node, m, 12 * parents[node], m, 12 * node);
  }
  for (let i = 0; i < 12; i++) out[start + i] = identity[i];
  for (let joint = 1; joint < jointNodes.length; joint++) {
    multiply(out, start + 12 * joint, m, 12 * jointNodes[joint], inverseBinds, 12 * joint);
  }
  for (let i = 0; i < weightCount; i++) out[start + 12 * jointNodes.length + i] = pose[weightsAt + i];
}

function compose(out: Float64Array, to: number, pose: Float64Array, at: number): void {
  const x = pose[at + 3];
  const y = pose[at + 4];
  const z = pose[at + 5];
  const w = pose[at + 6];
  // This normalises the quaternion.
  const k = 2 / (x * x + y * y + z * z + w * w || 1);
  out[to] = (1 - k * (y * y + z * z)) * pose[at + 7];
  out[to + 1] = k * (x * y - w * z) * pose[at + 8];
  out[to + 2] = k * (x * z + w * y) * pose[at + 9];
  out[to + 4] = k * (x * y + w * z) * pose[at + 7];
  out[to + 5] = (1 - k * (x * x + z * z)) * pose[at + 8];
  out[to + 6] = k * (y * z - w * x) * pose[at + 9];
  out[to + 8] = k * (x * z - w * y) * pose[at + 7];
  out[to + 9] = k * (y * z + w * x) * pose[at + 8];
  out[to + 10] = (1 - k * (x * x + y * y)) * pose[at + 9];
  for (let row = 0; row < 3; row++) out[to + 4 * row + 3] = pose[at + row];
}

/** `out` may be `b`. */
function multiply(
  out: Float32Array | Float64Array,
  to: number,
  a: Float64Array,
  left: number,
  b: Float64Array,
  right: number,
): void {
  for (let column = 0; column < 4; column++) {
    const x = b[right + column];
    const y = b[right + 4 + column];
    const z = b[right + 8 + column];
    const w = column === 3 ? 1 : 0;
    out[to + column] = a[left] * x + a[left + 1] * y + a[left + 2] * z + a[left + 3] * w;
    out[to + 4 + column] = a[left + 4] * x + a[left + 5] * y + a[left + 6] * z + a[left + 7] * w;
    out[to + 8 + column] = a[left + 8] * x + a[left + 9] * y + a[left + 10] * z + a[left + 11] * w;
  }
}
