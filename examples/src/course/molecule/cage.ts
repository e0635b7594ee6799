import { vec3 } from 'gl-matrix';

const golden = (1 + Math.sqrt(5)) / 2;

/** The 60 corners of a football, whose edges are 1 long. */
export function cageCorners(): vec3[] {
  const seeds = [
    [0, 1, 3 * golden],
    [1, 2 + golden, 2 * golden],
    [golden, 2, 2 * golden + 1],
  ];
  const corners: vec3[] = [];
  // Each seed is mirrored in every way, and its axes are taken in each of three turns.
  for (const seed of seeds) {
    for (let way = 0; way < 24; way++) {
      const along = (axis: number): number => (seed[(axis + (way >> 3)) % 3] * (way & (1 << axis) ? -1 : 1)) / 2;
      const corner: vec3 = [along(0), along(1), along(2)];
      if (!corners.some((other) => vec3.equals(other, corner))) corners.push(corner);
    }
  }
  return corners;
}
