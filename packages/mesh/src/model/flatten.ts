import { mat3, mat4, vec3, type ReadonlyMat4 } from 'gl-matrix';
import type { MeshData } from '../mesh.js';
import type { Model, ModelNode, ModelPart } from '../model.js';
import { commandsOf, listsOf, reverseWinding } from '../process/primitives.js';
import { normalizeAll } from '../process/vectors.js';
import { floatAttribute, toFloats, vertexCount } from '../vertex/attribute.js';
import { instanceMatrices } from './instances.js';
import { isIdentity, poseOf, type Pose } from './pose.js';
import { findNamed, materialIn, shownNodes } from './select.js';

export interface FlattenOptions {
  /** A clip's name or index. Default: the pose at rest. */
  readonly clip?: string | number;
  /** Seconds into the clip, which holds its first and last pose outside its range. Default 0. */
  readonly time?: number;
  /** The name or index of one of the model's `scenes`. Default: the default one. */
  readonly scene?: string | number;
  /** The name or index of one of the model's material `variants`. Default: none. */
  readonly variant?: string | number;
}

/** A part as one node draws it: morphed and skinned, but not yet placed. */
export interface DrawnPart {
  readonly part: ModelPart;
  readonly geometry: MeshData;
  /** Into the world. */
  readonly matrix: ReadonlyMat4;
  readonly instances: ModelNode['instances'];
}

/**
 * Every part that a model draws, in world space and once for each instance: morphed, skinned and transformed on the
 * CPU. A part that none of these changes is returned as it is.
 *
 * @example
 * for (const { geometry, material } of flattenModel(fox, { clip: 'Run', time: 0.4 })) draw(geometry, material);
 */
export function flattenModel(model: Model, options: FlattenOptions = {}): ModelPart[] {
  const { variants = [] } = model;
  const variant = options.variant === undefined ? undefined : findNamed(variants, 'variant', options.variant);
  return [...drawnParts(model, options)].flatMap(({ part, geometry, matrix, instances }) => {
    const material = materialIn(part, variant);
    return instanceMatrices(instances, matrix).map((each) => ({
      ...part,
      ...(material !== undefined && { material }),
      geometry: isIdentity(each) ? geometry : place(geometry, each),
    }));
  });
}

export function* drawnParts(model: Model, { clip, time, scene }: FlattenOptions = {}): Generator<DrawnPart> {
  const { clips } = model;
  const pose = poseOf(model, clip === undefined ? undefined : clips[findNamed(clips, 'animation', clip)], time);
  const shown = shownNodes(model, scene, pose.visible);
  for (const [index, { mesh, skin, instances }] of model.nodes.entries()) {
    if (mesh === undefined || !shown[index]) continue;
    const joints = skin === undefined ? undefined : jointMatrices(model, skin, pose);
    for (const part of model.meshes[mesh].parts) {
      const { geometry, skinned } = deformPart(part.geometry, pose.weights[index], joints);
      yield { part, geometry, matrix: skinned ? mat4.create() : pose.matrices[index], instances };
    }
  }
}

/** Morphs and skins. What is `skinned` is in the model's space, and the rest still in its node's. */
export function deformPart(
  mesh: MeshData,
  weights: readonly number[],
  joints: mat4[] | undefined,
): { geometry: MeshData; skinned: boolean } {
  const morphed = morph(mesh, weights);
  if (!joints || !mesh.attributes.joints || !mesh.attributes.weights) return { geometry: morphed, skinned: false };
  return { geometry: transform(morphed, blender(morphed, joints)), skinned: true };
}

export function jointMatrices(model: Model, skin: number, pose: Pose): mat4[] {
  const { joints, inverseBindMatrices } = model.skins[skin];
  return joints.map((node, joint) => mat4.multiply([], pose.matrices[node], inverseBindMatrices.subarray(joint * 16)));
}

function morph(mesh: MeshData, weights: readonly number[]): MeshData {
  const { targets, ...plain } = mesh;
  if (!targets) return mesh;
  const attributes = { ...mesh.attributes };
  targets.forEach((target, index) => {
    for (const [name, delta] of Object.entries(target)) {
      if (!weights[index] || !attributes[name]) continue;
      const { size } = attributes[name];
      const [values, change] = [toFloats(attributes[name]).slice(), toFloats(delta)];
      for (let at = 0; at < change.length; at++) {
        values[Math.floor(at / delta.size) * size + (at % delta.size)] += change[at] * weights[index];
      }
      attributes[name] = floatAttribute(values, size, attributes[name]);
    }
  });
  return { ...plain, attributes };
}

/** Gives each vertex's blend of the joint matrices. */
function blender(mesh: MeshData, matrices: mat4[]): (vertex: number) => Float64Array {
  const sets: { joints: Float32Array; weights: Float32Array }[] = [];
  for (let suffix = ''; mesh.attributes[`joints${suffix}`] && mesh.attributes[`weights${suffix}`];) {
    const [joints, weights] = ['joints', 'weights'].map((name) => toFloats(mesh.attributes[name + suffix], 4));
    suffix = `${sets.push({ joints, weights })}`;
  }
  const blend = new Float64Array(16);
  return (vertex) => {
    blend.fill(0);
    for (const { joints, weights } of sets) {
      for (let slot = vertex * 4; slot < vertex * 4 + 4; slot++) {
        for (let at = 0; weights[slot] && at < 16; at++) blend[at] += matrices[joints[slot]][at] * weights[slot];
      }
    }
    // The corner holds the sum of the weights.
    const total = blend[15];
    for (let at = 0; at < 16; at++) blend[at] = total ? blend[at] / total : matrices[0][at];
    return blend;
  };
}

function place(mesh: MeshData, matrix: readonly number[]): MeshData {
  const placed = transform(mesh, () => matrix);
  if (!(mat4.determinant(matrix) < 0)) return placed;
  const lists = listsOf(placed);
  reverseWinding(lists.triangles);
  return { ...placed, commands: commandsOf(lists, vertexCount(placed)) };
}

function transform(mesh: MeshData, matrixAt: (vertex: number) => ReadonlyMat4): MeshData {
  const attributes = { ...mesh.attributes };
  const copy = (name: string, size: number): Float32Array | undefined => {
    if (!attributes[name]) return undefined;
    const values = toFloats(attributes[name], size).slice();
    attributes[name] = floatAttribute(values, size, attributes[name]);
    return values;
  };
  const [positions, normals, tangents] = [copy('position', 3), copy('normal', 3), copy('tangent', 4)];
  const [vector, linear, forNormals] = [3, 9, 9].map((length) => new Float64Array(length));
  // gl-matrix takes no offsets.
  const load = (values: Float32Array, at: number): vec3 => vec3.set(vector, values[at], values[at + 1], values[at + 2]);
  for (let vertex = 0, count = vertexCount(mesh); vertex < count; vertex++) {
    const matrix = matrixAt(vertex);
    if (positions) positions.set(vec3.transformMat4(vector, load(positions, vertex * 3), matrix), vertex * 3);
    if (!normals && !tangents) continue;
    const mirrors = mat3.determinant(mat3.fromMat4(linear, matrix)) < 0;
    // A flattened node has no inverse, but its cofactors still point the right way, unless it mirrors.
    mat3.transpose(forNormals, mat3.adjoint(forNormals, linear));
    if (mirrors) mat3.multiplyScalar(forNormals, forNormals, -1);
    if (normals) normals.set(vec3.transformMat3(vector, load(normals, vertex * 3), forNormals), vertex * 3);
    if (tangents) tangents.set(vec3.transformMat3(vector, load(tangents, vertex * 4), linear), vertex * 4);
    if (tangents && mirrors) tangents[vertex * 4 + 3] *= -1;
  }
  if (normals) normalizeAll(normals, 3);
  if (tangents) normalizeAll(tangents, 4);
  // Levels of detail measure their error in the old space.
  return { ...mesh, attributes, lods: undefined };
}
