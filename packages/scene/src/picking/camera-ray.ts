import { ray, type Ray } from '@biprism/math';
import { mat4, vec3 } from 'gl-matrix';
import { describeNode } from '../extension.js';
import type { Camera } from '../index.js';

/**
 * The ray in world space through a point of the picture, whose x and y run from −1 to 1, rightwards and upwards.
 * It starts on the near plane, so it misses what is clipped there. `aspect` is the picture's width over height.
 *
 * @example
 * const aim = cameraRay(camera, 0, 0, canvas.width / canvas.height);
 */
export function cameraRay(camera: Camera, x: number, y: number, aspect: number): Ray {
  const matrix = new Float64Array(16);
  if (!Number.isFinite(x + y + aspect) || !mat4.invert(matrix, camera.getProjectionMatrix(matrix, aspect))) {
    throw new Error(`${describeNode(camera)}: it has no ray at (${x}, ${y}) with an aspect of ${aspect}.`);
  }
  const out = ray.create();
  vec3.transformMat4(out.origin, [x, y, -1], matrix);
  // Not the far plane, which may lie at infinity.
  vec3.subtract(out.direction, vec3.transformMat4(out.direction, [x, y, 0], matrix), out.origin);
  ray.transformMat4(out, out, camera.getWorldMatrix(matrix));
  vec3.normalize(out.direction, out.direction);
  return out;
}

/**
 * The ray in world space under a pointer, for a camera that draws to the whole of a canvas.
 *
 * @example
 * canvas.addEventListener('click', (event) => console.log(pick(scene, pointerRay(camera, canvas, event))?.mesh.name));
 */
export function pointerRay(
  camera: Camera,
  canvas: HTMLCanvasElement,
  { clientX, clientY }: { readonly clientX: number; readonly clientY: number },
): Ray {
  const box = canvas.getBoundingClientRect();
  const style = getComputedStyle(canvas);
  const [left, right, top, bottom] = (['Left', 'Right', 'Top', 'Bottom'] as const).map(
    (side) => parseFloat(style[`padding${side}`]) + parseFloat(style[`border${side}Width`]),
  );
  // The rectangle is scaled by CSS transforms, and the padding and border are not.
  const along = (share: number, size: number, before: number, after: number): number =>
    (2 * (share * size - before)) / (size - before - after) - 1;
  const x = along((clientX - box.left) / box.width, canvas.offsetWidth, left, right);
  const y = along((clientY - box.top) / box.height, canvas.offsetHeight, top, bottom);
  return cameraRay(camera, x, -y, canvas.width / canvas.height);
}
