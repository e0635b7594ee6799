import { mat4, quat, type ReadonlyMat4 } from 'gl-matrix';
import type { ModelNode } from '../model.js';
import { toFloats, vertexCount } from '../vertex/attribute.js';

type Instances = ModelNode['instances'];

/** A node without instances draws its mesh once. */
export function instanceCount(instances: Instances): number {
  return instances ? vertexCount({ attributes: instances, commands: [] }) : 1;
}

/** Gives each instance's matrix times `outer`. One array serves every call. */
export function forEachInstance(
  instances: Instances,
  outer: ReadonlyMat4,
  visit: (matrix: ReadonlyMat4, index: number) => void,
  count = instanceCount(instances),
): void {
  if (!instances) return visit(outer, 0);
  const fields = Object.entries({ translation: [0, 0, 0], rotation: [0, 0, 0, 1], scale: [1, 1, 1] }).map(
    ([name, atRest]) => ({
      value: Float64Array.from(atRest),
      all: instances[name] && toFloats(instances[name], atRest.length),
    }),
  );
  const [translation, rotation, scale] = fields.map(({ value }) => value);
  const matrix = new Float64Array(16);
  for (let index = 0; index < count; index++) {
    for (const { value, all } of fields) {
      for (let at = 0; all && at < value.length; at++) value[at] = all[index * value.length + at];
    }
    mat4.fromRotationTranslationScale(matrix, quat.normalize(rotation, rotation), translation, scale);
    visit(mat4.multiply(matrix, outer, matrix), index);
  }
}

/** Each instance's matrix times `outer`, in an array of its own. */
export function instanceMatrices(instances: Instances, outer: ReadonlyMat4, count?: number): number[][] {
  const matrices: number[][] = [];
  forEachInstance(instances, outer, (matrix) => matrices.push(Array.from(matrix)), count);
  return matrices;
}
