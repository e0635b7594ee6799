import type { ReadonlyVec3, vec3 } from 'gl-matrix';

/** An axis-aligned box. It is empty when `min` exceeds `max` on any axis. */
export interface Box3 {
  readonly min: vec3;
  readonly max: vec3;
}

/** A box that a function only reads. */
export interface ReadonlyBox3 {
  readonly min: ReadonlyVec3;
  readonly max: ReadonlyVec3;
}

/** A bounding sphere. It is empty when its radius is negative. */
export interface Sphere3 {
  readonly center: vec3;
  radius: number;
}

/** A sphere that a function only reads. */
export interface ReadonlySphere3 {
  readonly center: ReadonlyVec3;
  readonly radius: number;
}

/** A half-line. Distances along it are in lengths of `direction`. */
export interface Ray {
  readonly origin: vec3;
  readonly direction: vec3;
}

/** A ray that a function only reads. */
export interface ReadonlyRay {
  readonly origin: ReadonlyVec3;
  readonly direction: ReadonlyVec3;
}

/** Six planes (left, right, bottom, top, near, far), each as an inward unit normal and a distance. */
export type Frustum = Float64Array;

/** A point given by its distance from the origin and two angles in radians, with +y up. */
export interface Spherical {
  radius: number;
  /** About +y: 0 is towards +z, π/2 towards +x. */
  azimuth: number;
  /** Above the xz plane: π/2 is towards +y. */
  elevation: number;
}
