import { box3 } from '@biprism/math';
import { mat4, vec3 } from 'gl-matrix';
import { describeNode } from '../extension.js';
import { Mesh, OrthographicCamera, type Camera, type SceneNode } from '../index.js';
import { includeMesh } from '../picking/world-box.js';

/** What `frame` takes. */
export interface FrameOptions {
  /** The picture's width over its height. Default: the camera's, or else 1. */
  readonly aspect?: number;
}

/**
 * Moves a camera along its line of sight until it sees all of a node however it is orbited, and fits `near` and `far` to
 * that size. Gives the node's middle, in the space of the camera's parent.
 *
 * @example
 * const controls = new OrbitControls(camera, canvas, { target: frame(camera, model) });
 */
export function frame(camera: Camera, node: SceneNode, options: FrameOptions = {}): vec3 {
  const box = box3.clear(box3.create());
  const fromWorld = camera.parent
    ? (mat4.invert(new Float64Array(16), camera.parent.getWorldMatrix()) ?? undefined)
    : undefined;
  (function include(each: SceneNode): void {
    if (each instanceof Mesh) includeMesh(box, each, fromWorld);
    for (const child of each.children) if (child.visible) include(child);
  })(node);
  if (box3.isEmpty(box))
    throw new Error(`${describeNode(node)}: it shows no mesh that has a size, so it cannot be framed.`);

  const center = box3.center([0, 0, 0], box);
  const radius = vec3.distance(box.min, box.max) / 2;
  const projection = camera.getProjectionMatrix(new Float64Array(16), options.aspect ?? 1);
  // The narrower way decides. Its scale is the cotangent of half its angle.
  const scale = Math.max(projection[0], projection[5]);
  const isParallel = camera instanceof OrthographicCamera;
  if (isParallel) camera.height *= radius * scale;
  const distance = radius * (isParallel ? 4 : Math.hypot(1, scale));
  camera.setPosition(
    vec3.add([0, 0, 0], center, vec3.transformQuat([0, 0, 0], [0, 0, distance], camera.getRotation())),
  );
  camera.near = distance / 100;
  camera.far = distance * 100;
  return center;
}
