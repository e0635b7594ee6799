import type { Camera, SceneNode } from '@biprism/scene';
import type { ModelJob } from '../job.js';

const distance = (a: ArrayLike<number>, b: ArrayLike<number>): number =>
  Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

/** Frames the model from +z, and then takes what the flags say. */
export async function cameraFor(model: SceneNode, job: ModelJob): Promise<Camera> {
  const { PerspectiveCamera } = await import('@biprism/scene');
  const { frame } = await import('@biprism/scene/controls');
  const [camera, aspect] = [new PerspectiveCamera({ fov: job.fov }), job.width / job.height];
  let middle;
  try {
    middle = frame(camera, model, { aspect });
  } catch (cause) {
    throw new Error(`${job.path} shows nothing that has a size. "biprism inspect" lists what it holds.`, { cause });
  }
  const halfAngle = Math.atan(Math.tan(job.fov / 2) * Math.min(aspect, 1));
  const radius = distance(camera.getWorldPosition(), middle) * Math.sin(halfAngle);

  const [eye, target] = [job.camera ?? camera.getWorldPosition(), job.lookAt ?? middle];
  // A camera in the middle of a room keeps facing −z.
  const reach = distance(eye, target);
  camera.setPosition(eye);
  if (reach > 0) camera.lookAt(target);
  // Depth is spent on the model alone, so that a decal stays above its wall.
  camera.near = Math.max((distance(eye, middle) - radius) / 2, Math.min(reach || radius, radius) / 500);
  camera.far = 2 * (distance(eye, middle) + radius);
  return camera;
}
