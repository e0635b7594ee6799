// Where a light's cameras stand. Sizes go in steps and places in whole texels, so edges stay still as the view moves.
import { box3, lookRotation, type ReadonlyBox3 } from '@biprism/math';
import { mat4, quat, vec3, type ReadonlyVec3 } from 'gl-matrix';
import type { View } from '../extension.js';
import type { SceneNode } from '../index.js';
import type { PointLight } from '../materials/lights.js';
import { viewUnit, type Coned } from './light-block.js';

export interface ShadowView {
  readonly position: ReadonlyVec3;
  readonly rotation: quat;
  readonly projection: mat4;
  /** In world units, at distance 1 from a lamp. */
  readonly texelSize: number;
}

/** The shader fades a cascade out beyond this share of its width. */
const cascadeCore = 0.9;
const doubles = (length: number): Float64Array => new Float64Array(length);
const stepUp = (value: number, steps: number): number => 2 ** (Math.ceil(steps * Math.log2(value) - 1e-9) / steps);

const cornersOf = ({ min, max }: ReadonlyBox3): vec3[] =>
  Array.from({ length: 8 }, (_, bits) => [0, 1, 2].map((axis) => (bits & (1 << axis) ? max : min)[axis]) as vec3);

function facing(direction: ReadonlyVec3): quat {
  const isSteep = Math.abs(direction[1]) > 0.99 * vec3.length(direction);
  return lookRotation(doubles(4), direction, isSteep ? [0, 0, 1] : [0, 1, 0]);
}

function axisOf(light: SceneNode): vec3 {
  const world = light.getWorldMatrix();
  return [-world[8], -world[9], -world[10]];
}

/** The least sphere around a slice of the view, with its centre on the axis in view space. It does not turn with the camera. */
function sphereOfSlice(
  projection: View['projectionMatrix'],
  near: number,
  far: number,
): { depth: number; radius: number } {
  const spread = Math.hypot(
    ...[0, 1].map((axis) => (1 + Math.abs(projection[8 + axis] - projection[12 + axis])) / projection[5 * axis]),
  );
  const [front, back] = [near, far].map((depth) => spread * (projection[15] - projection[11] * depth));
  const depth = Math.min((near + far + (back ** 2 - front ** 2) / (far - near)) / 2, far);
  return { depth, radius: Math.hypot(far - depth, back) };
}

export function sunViews(
  light: SceneNode,
  view: View,
  box: ReadonlyBox3,
  size: number,
  cascades: number,
  distance: number,
): ShadowView[] {
  const rotation = facing(axisOf(light));
  const toLight = mat4.fromQuat(doubles(16), quat.conjugate(doubles(4), rotation));
  const { min, max } = box3.transformMat4(box3.create(), box, toLight);
  const whole = stepUp(Math.max(max[0] - min[0], max[1] - min[1], 1e-6) / 2, 4);
  // Room for what a vertex shader moves out of its bounds.
  const step = stepUp(Math.max(max[2] - min[2], whole), 1);
  const [top, bottom] = [step * (Math.ceil(max[2] / step) + 1), step * (Math.floor(min[2] / step) - 1)];
  function around([x, y]: ArrayLike<number> & Iterable<number>, radius: number, grid: number): ShadowView {
    const half = radius / cascadeCore;
    const texelSize = (2 * half) / size;
    const [across, up] = [x, y].map((part) => Math.round(part / (grid * texelSize)) * grid * texelSize);
    const position = vec3.transformQuat(doubles(3), [across, up, top], rotation);
    return {
      position,
      rotation,
      texelSize,
      projection: mat4.ortho(doubles(16), -half, half, -half, half, 0, top - bottom),
    };
  }

  const { camera } = view.pass;
  const depths = cornersOf(box).map((corner) => -vec3.transformMat4(corner, corner, view.viewMatrix)[2]);
  const far = stepUp(Math.max(Math.min(Math.max(...depths), camera?.far ?? 1, distance), 1e-6), 2);
  const nearest = Math.max(Math.min(...depths), camera?.near ?? 0, far / 64);
  const near = Math.min(1 / stepUp(1 / nearest, 2), far / 2);
  const views = [];
  for (let cascade = 0; cascade < cascades; cascade++) {
    const [from, to] = [cascade, cascade + 1].map((split) => near * (far / near) ** (split / cascades));
    const slice = sphereOfSlice(view.projectionMatrix, cascade === 0 && nearest === far / 64 ? 0 : from, to);
    const radius = stepUp(slice.radius * viewUnit(view), 4);
    // One map that holds everything is as sharp, and stays as it is wherever the camera goes.
    if (!camera || radius >= whole)
      return [...views, around([(min[0] + max[0]) / 2, (min[1] + max[1]) / 2], 1.02 * whole, size / 128)];
    const center = vec3.transformMat4(doubles(3), [0, 0, -slice.depth], view.cameraMatrix);
    views.push(around(vec3.transformMat4(center, center, toLight), radius, 1));
  }
  return views;
}

/** A cone wider than this gets a point light's six maps. */
const widestCone = Math.cos(1.1);

export function lampViews(light: PointLight & Coned, box: ReadonlyBox3, size: number, softness: number): ShadowView[] {
  const position = light.getWorldPosition();
  const far = stepUp(
    Math.max(Math.min(light.range, Math.max(...cornersOf(box).map((corner) => vec3.distance(corner, position)))), 1e-6),
    1,
  );
  const cosine = light.cone?.()[1] ?? -1;
  const isCone = cosine > widestCone;
  // The filter's taps stay on the map.
  const spread = (isCone ? Math.tan(Math.acos(cosine)) : 1) * (1 + (2 * (softness + 2)) / size);
  const projection = mat4.perspective(doubles(16), 2 * Math.atan(spread), 1, far / 500, far);
  const ways = isCone
    ? [axisOf(light)]
    : [0, 1, 2].flatMap((axis) => [1, -1].map((sign) => [0, 1, 2].map((other) => (other === axis ? sign : 0)) as vec3));
  return ways.map((way) => ({ position, rotation: facing(way), projection, texelSize: (2 * spread) / size }));
}
