import { vec3, type ReadonlyVec3 } from 'gl-matrix';
import type { Spherical } from './types.js';

/**
 * Spherical coordinates. The defaults are the point (0, 0, 1).
 *
 * @example
 * const orbit = spherical.create(10, 0, Math.PI / 6);
 */
export function create(radius = 1, azimuth = 0, elevation = 0): Spherical {
  return { radius, azimuth, elevation };
}

/**
 * The Cartesian point that spherical coordinates name.
 *
 * @example
 * spherical.toVec3(eye, { radius: 2, azimuth: Math.PI / 2, elevation: 0 }); // (2, 0, 0)
 */
export function toVec3(out: vec3, { radius, azimuth, elevation }: Readonly<Spherical>): vec3 {
  const level = radius * Math.cos(elevation);
  return vec3.set(out, level * Math.sin(azimuth), radius * Math.sin(elevation), level * Math.cos(azimuth));
}

/**
 * The spherical coordinates of a point: azimuth in −π…π (0 on the y axis) and elevation in −π/2…π/2.
 *
 * @example
 * spherical.fromVec3(orbit, [0, 3, 0]); // radius 3, azimuth 0, elevation π/2
 */
export function fromVec3(out: Spherical, point: ReadonlyVec3): Spherical {
  const level = Math.sqrt(point[0] ** 2 + point[2] ** 2);
  out.radius = vec3.length(point);
  out.azimuth = level ? Math.atan2(point[0], point[2]) : 0;
  out.elevation = Math.atan2(point[1], level);
  return out;
}
