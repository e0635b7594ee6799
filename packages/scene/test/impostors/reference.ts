// Finds surfaces by searching distance fields in doubles, so it shares no formula with the shaders.
import type { Camera, SceneNode } from '@biprism/scene';
import type { CylinderItem, SphereItem } from '@biprism/scene/impostors';
import { mat4, vec3, vec4, type ReadonlyVec3 } from 'gl-matrix';
import { height, width } from './stage.js';

/** Convex, and below 0 inside the shape. */
export type Field = (x: number, y: number, z: number) => number;

const norm = (x: number, y: number, z: number): number => Math.sqrt(x * x + y * y + z * z);

export const ball =
  ({ position: [a, b, c], radius }: SphereItem): Field =>
  (x, y, z) =>
    norm(x - a, y - b, z - c) - radius;

export function rod({ start, end, radius }: CylinderItem, round: boolean): Field {
  const length = vec3.distance(start, end);
  const [u, v, w] = vec3.normalize([0, 0, 0], vec3.subtract([0, 0, 0], end, start));
  return (x, y, z) => {
    const along = (x -= start[0]) * u + (y -= start[1]) * v + (z -= start[2]) * w;
    const foot = round ? Math.max(0, Math.min(along, length)) : along;
    const side = norm(x - foot * u, y - foot * v, z - foot * w) - radius;
    return round ? side : Math.max(side, -along, along - length);
  };
}

/** From a node's space to clip space. */
export function toClip(node: SceneNode, camera: Camera | undefined): mat4 {
  if (!camera) return node.getWorldMatrix();
  const modelView = mat4.multiply(new Float64Array(16), camera.getViewMatrix(), node.getWorldMatrix());
  return mat4.multiply(modelView, camera.getProjectionMatrix(new Float64Array(16), width / height), modelView);
}

/** x and y in pixels, the depth from 0 to 1, and w. */
export function project(matrix: mat4, point: ReadonlyVec3): number[] {
  const [x, y, z, w] = vec4.transformMat4([0, 0, 0, 0], [point[0], point[1], point[2], 1], matrix);
  return [((x / w + 1) * width) / 2, ((y / w + 1) * height) / 2, (z / w + 1) / 2, w];
}

export function tracer(matrix: mat4) {
  const inverse = mat4.invert(new Float64Array(16), matrix)!;

  /** Where the line through a place of the screen enters a shape; `cut` if the near plane is inside it there. */
  function enter(field: Field, x: number, y: number): vec3 | 'cut' | undefined {
    const [near, far] = [-1, 1].map((z) =>
      vec3.transformMat4([0, 0, 0], [(2 * x) / width - 1, (2 * y) / height - 1, z], inverse),
    );
    const [u, v, w] = vec3.subtract([0, 0, 0], far, near);
    const at = (t: number): number => field(near[0] + u * t, near[1] + v * t, near[2] + w * t);
    if (at(0) < 0) return 'cut';
    let inside = 0.5;
    for (let step = 0.25; at(inside) >= 0; step /= 2) {
      if (step < 1e-9) return undefined;
      inside += at(inside + 1e-10) < at(inside) ? step : -step;
    }
    let outside = 0;
    while (inside - outside > 1e-11) {
      const middle = (inside + outside) / 2;
      if (at(middle) < 0) inside = middle;
      else outside = middle;
    }
    return vec3.lerp([0, 0, 0], near, far, inside);
  }

  /** The depth of the nearest front, or 1. */
  function depth(fields: readonly Field[], x: number, y: number): number {
    const hits = fields.map((field) => enter(field, x, y));
    return Math.min(1, ...hits.map((hit) => (typeof hit === 'object' ? project(matrix, hit)[2] : 1)));
  }

  return { enter, depth };
}
