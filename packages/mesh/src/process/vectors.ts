/** Writes the cross product of a triangle's edges, which is twice its area long, at `out[to]`. */
export function faceVector(
  out: Float32Array | Float64Array,
  to: number,
  positions: Float32Array,
  a: number,
  b: number,
  c: number,
): void {
  const ux = positions[b * 3] - positions[a * 3];
  const uy = positions[b * 3 + 1] - positions[a * 3 + 1];
  const uz = positions[b * 3 + 2] - positions[a * 3 + 2];
  const vx = positions[c * 3] - positions[a * 3];
  const vy = positions[c * 3 + 1] - positions[a * 3 + 1];
  const vz = positions[c * 3 + 2] - positions[a * 3 + 2];
  out[to] = uy * vz - uz * vy;
  out[to + 1] = uz * vx - ux * vz;
  out[to + 2] = ux * vy - uy * vx;
}

export function lengthAt(values: Float32Array | Float64Array, at: number): number {
  return Math.sqrt(values[at] * values[at] + values[at + 1] * values[at + 1] + values[at + 2] * values[at + 2]);
}

/** Scales the first three of every `size` numbers to length 1, in place. What has no direction points along +z. */
export function normalizeAll(values: Float32Array, size: number): Float32Array {
  for (let at = 0; at < values.length; at += size) {
    const length = lengthAt(values, at);
    const usable = length > 0 && length < Infinity;
    if (Math.abs(length - 1) < 1e-6) continue;
    for (let axis = 0; axis < 3; axis++) values[at + axis] = usable ? values[at + axis] / length : axis >> 1;
  }
  return values;
}

/** The angle of a triangle at its corner `a`. */
export function cornerAngle(positions: Float32Array, a: number, b: number, c: number): number {
  let [dot, first, second] = [0, 0, 0];
  for (let axis = 0; axis < 3; axis++) {
    const u = positions[b * 3 + axis] - positions[a * 3 + axis];
    const v = positions[c * 3 + axis] - positions[a * 3 + axis];
    dot += u * v;
    first += u * u;
    second += v * v;
  }
  return first * second > 0 ? Math.acos(Math.min(Math.max(dot / Math.sqrt(first * second), -1), 1)) : 0;
}
