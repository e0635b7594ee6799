import type { ModelNode } from '@biprism/mesh';
import { vec3 } from 'gl-matrix';
import { OrthographicCamera, PerspectiveCamera, type Camera, type SceneNode } from '../index.js';

/** A camera as glTF defines it. */
interface CameraSource {
  readonly name?: string;
  readonly perspective?: { yfov: number; aspectRatio?: number; znear: number; zfar?: number };
  readonly orthographic?: { xmag: number; ymag: number; znear: number; zfar: number };
}

function hasProjection({ perspective, orthographic }: CameraSource): boolean {
  return !!(perspective?.yfov ?? orthographic?.ymag);
}

/** Adds the camera of a model's node to that node. `matrix` is the node's within the model. */
export function addCamera(holder: SceneNode, node: ModelNode, matrix: readonly number[]): Camera {
  const source: CameraSource = node.camera ?? {};
  // glTF has a camera ignore the scale of its node.
  const [x, y, z] = [0, 4, 8].map((at) => 1 / (vec3.length(matrix.slice(at, at + 3)) || 1));
  const options = { name: source.name || node.name, scale: [x, y, z] };
  const camera = source.perspective ? new PerspectiveCamera(options) : new OrthographicCamera(options);
  setProjection(camera, source);
  return holder.add(camera);
}

export function setProjection(camera: Camera, { perspective, orthographic }: CameraSource): void {
  if (perspective) {
    const { yfov: fov, aspectRatio, znear, zfar = Infinity } = perspective;
    Object.assign(camera, { fov, aspect: aspectRatio || undefined, near: znear || camera.near, far: zfar });
  } else if (orthographic) {
    const { xmag, ymag, znear: near = 0, zfar: far = camera.far } = orthographic;
    Object.assign(camera, { height: 2 * Math.abs(ymag), aspect: Math.abs(xmag / ymag) || undefined, near, far });
  }
}

/** The nodes that have a camera, among those that are marked. */
export function cameraNodes(
  nodes: readonly ModelNode[],
  marks: readonly boolean[],
  warn: (warning: string) => void,
): number[] {
  return nodes.flatMap(({ name, camera }, index) => {
    if (!camera || !marks[index]) return [];
    if (hasProjection(camera)) return index;
    warn(`The camera of node ${name ? JSON.stringify(name) : index} has neither a yfov nor a ymag, and is left out.`);
    return [];
  });
}
