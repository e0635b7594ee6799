// The few operations that posing needs, in double precision. The root entry imports no library.
type Numbers = ArrayLike<number>;

/** Column-major, from a translation, a quaternion and a scale. */
export function compose(translation: Numbers, rotation: Numbers, scale: Numbers): number[] {
  const length = Math.hypot(rotation[0], rotation[1], rotation[2], rotation[3]) || 1;
  const [x, y, z, w] = Array.from(rotation, (value) => value / length);
  const columns = [
    [1 - 2 * (y * y + z * z), 2 * (x * y + z * w), 2 * (x * z - y * w)],
    [2 * (x * y - z * w), 1 - 2 * (x * x + z * z), 2 * (y * z + x * w)],
    [2 * (x * z + y * w), 2 * (y * z - x * w), 1 - 2 * (x * x + y * y)],
  ];
  const scaled = columns.flatMap((column, axis) => [...column.map((value) => value * scale[axis]), 0]);
  return [...scaled, translation[0], translation[1], translation[2], 1];
}

export function multiply(a: Numbers, b: Numbers): number[] {
  return Array.from({ length: 16 }, (_, at) => {
    const [row, column] = [at & 3, at & 12];
    return a[row] * b[column] + a[row + 4] * b[column + 1] + a[row + 8] * b[column + 2] + a[row + 12] * b[column + 3];
  });
}

export function isIdentity(matrix: Numbers): boolean {
  return Array.from(matrix).every((value, at) => value === (at % 5 ? 0 : 1));
}

/** Writes the matrix for normals, up to a positive factor, into `out`, and returns whether `m` mirrors. */
export function normalMatrix(out: Float64Array, m: Numbers): boolean {
  for (let column = 0; column < 3; column++) {
    const a = ((column + 1) % 3) * 4;
    const b = ((column + 2) % 3) * 4;
    out[column * 4] = m[a + 1] * m[b + 2] - m[a + 2] * m[b + 1];
    out[column * 4 + 1] = m[a + 2] * m[b] - m[a] * m[b + 2];
    out[column * 4 + 2] = m[a] * m[b + 1] - m[a + 1] * m[b];
  }
  const mirrors = m[0] * out[0] + m[1] * out[1] + m[2] * out[2] < 0;
  for (let at = 0; mirrors && at < 12; at++) out[at] = -out[at];
  return mirrors;
}

/** Transforms the three numbers at `values[at]`, as a point (w = 1) or a direction (w = 0). */
export function transformAt(values: Float32Array, at: number, m: Numbers, w: number): void {
  const x = values[at];
  const y = values[at + 1];
  const z = values[at + 2];
  for (let row = 0; row < 3; row++) values[at + row] = m[row] * x + m[row + 4] * y + m[row + 8] * z + m[row + 12] * w;
}
