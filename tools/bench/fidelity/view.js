import { flattenModel, measureModel, toFloats } from '@biprism/mesh';
import { readModel } from '@biprism/mesh/load';

const [width, height, fov] = [192, 128, Math.PI / 6];
const [yaw, pitch] = [0.3, 0.25];
const right = [Math.cos(yaw), 0, -Math.sin(yaw)];
const up = [-Math.sin(yaw) * Math.sin(pitch), Math.cos(pitch), -Math.cos(yaw) * Math.sin(pitch)];
const back = [Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch), Math.cos(yaw) * Math.cos(pitch)];

/** The camera that all renderers share: a little above and to the right, and as near as shows every vertex. */
export async function viewOf(bytes, name) {
  const model = await readModel(bytes, { name });
  const { min, max } = measureModel(model).bounds;
  const target = min.map((low, axis) => (low + max[axis]) / 2);
  const slope = 0.95 * Math.tan(fov / 2);
  let distance = 0;
  for (const { geometry } of flattenModel(model)) {
    const positions = toFloats(geometry.attributes.position);
    for (let at = 0; at < positions.length; at += 3) {
      const along = (axis) => axis.reduce((sum, value, i) => sum + value * (positions[at + i] - target[i]), 0);
      const reach = Math.max((Math.abs(along(right)) * height) / width, Math.abs(along(up)));
      distance = Math.max(distance, along(back) + reach / slope);
    }
  }
  const position = target.map((value, axis) => value + distance * back[axis]);
  return { width, height, fov, position, target, near: distance / 50, far: distance * 50 };
}
