import type { MeshData } from '../mesh.js';
import type { Model } from '../model.js';
import { floatAttribute, toFloats } from '../vertex/attribute.js';
import { skinningSets } from '../write/conform-skinning.js';

/**
 * Leaves each skinned vertex its four largest weights, the largest first and summing to 1, as `joints` and `weights`.
 * A mesh that loses any adds a line to `warnings`.
 *
 * @example
 * const { meshes, warnings } = limitWeights(await loadModel('dancer.glb'));
 */
export function limitWeights(model: Model): Model {
  const warnings = [...model.warnings];
  const meshes = model.meshes.map((mesh, index) => {
    const loss = { vertices: 0, share: 0 };
    const parts = mesh.parts.map((part) => ({ ...part, geometry: keepFour(part.geometry, loss) }));
    if (loss.vertices > 0) {
      const count = loss.vertices === 1 ? '1 vertex has' : `${loss.vertices} vertices have`;
      warnings.push(
        `Mesh ${mesh.name ? JSON.stringify(mesh.name) : index}: ${count} more than 4 joints. The weakest are dropped, ` +
          `up to ${Number((100 * loss.share).toPrecision(2))}% of a vertex's weight. Export it with 4 weights a vertex.`,
      );
    }
    return { ...mesh, parts };
  });
  return { ...model, meshes, warnings };
}

function keepFour(mesh: MeshData, loss: { vertices: number; share: number }): MeshData {
  const sets = skinningSets(mesh.attributes);
  if (sets.length === 0) return mesh;
  const [allJoints, allWeights] = ['joints', 'weights'].map((name) =>
    sets.map((set) => toFloats(mesh.attributes[name + set])),
  );
  const sizes = sets.map((set) => mesh.attributes[`weights${set}`].size);
  const count = allWeights[0].length / sizes[0];
  const joints = new Uint16Array(4 * count);
  const weights = new Float32Array(4 * count);
  const byJoint = new Map<number, number>();
  for (let vertex = 0; vertex < count; vertex++) {
    byJoint.clear();
    sizes.forEach((size, set) => {
      for (let at = vertex * size; at < (vertex + 1) * size; at++) {
        const joint = allJoints[set][at];
        if (allWeights[set][at] > 0) byJoint.set(joint, (byJoint.get(joint) ?? 0) + allWeights[set][at]);
      }
    });
    const sorted = byJoint.size > 0 ? [...byJoint].sort((a, b) => b[1] - a[1]) : [[0, 1]];
    const kept = sorted.slice(0, 4);
    const total = sumOf(kept);
    kept.forEach(([joint, weight], slot) => {
      joints[4 * vertex + slot] = joint;
      weights[4 * vertex + slot] = weight / total;
    });
    if (sorted.length <= 4) continue;
    loss.vertices++;
    loss.share = Math.max(loss.share, 1 - total / sumOf(sorted));
  }
  const attributes = { ...mesh.attributes };
  for (const set of sets.slice(1)) for (const name of ['joints', 'weights']) delete attributes[name + set];
  attributes.joints = { ...floatAttribute(weights, 4, attributes.joints), data: joints };
  attributes.weights = floatAttribute(weights, 4, attributes.weights);
  return { ...mesh, attributes };
}

const sumOf = (pairs: readonly (readonly number[])[]): number => pairs.reduce((sum, [, weight]) => sum + weight, 0);
