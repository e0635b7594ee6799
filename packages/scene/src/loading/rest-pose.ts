import type { MeshData, Model } from '@biprism/mesh';
import { deformPart, jointMatrices, poseOf } from '@biprism/mesh/internal';
import { mat4, vec3 } from 'gl-matrix';
import { turnedOver } from './model-instances.js';

/** A model's parts as its default weights and its joints leave them. Nodes that pose one alike share the result. */
export class RestPose {
  readonly #model: Model;
  readonly #made = new Map<MeshData, Map<string, ReturnType<typeof deformPart>>>();
  readonly #joints: mat4[][] = [];
  #pose: ReturnType<typeof poseOf> | undefined;

  constructor(model: Model) {
    this.#model = model;
  }

  get pose(): ReturnType<typeof poseOf> {
    return (this.#pose ??= poseOf(this.#model));
  }

  /** What is `skinned` is in the model's space, and the rest in its node's. */
  of(geometry: MeshData, node: number): ReturnType<typeof deformPart> {
    const { skin, mesh = -1, weights = this.#model.meshes[mesh]?.weights ?? [] } = this.#model.nodes[node];
    if (skin === undefined && !weights.some(Boolean)) return { geometry, skinned: false };
    const byPose = this.#made.get(geometry) ?? new Map<string, ReturnType<typeof deformPart>>();
    const key = `${skin} ${weights}`;
    const posed = byPose.get(key) ?? this.#deform(geometry, weights, skin);
    this.#made.set(geometry, byPose.set(key, posed));
    // glTF has a skinned mesh ignore its node's transform, except that a mirror turns its faces over.
    const mirrored = posed.skinned && mat4.determinant(this.pose.matrices[node]) < 0;
    return mirrored ? { ...posed, geometry: turnedOver(posed.geometry) } : posed;
  }

  #deform(source: MeshData, weights: readonly number[], skin: number | undefined): ReturnType<typeof deformPart> {
    const joints =
      skin === undefined ? undefined : (this.#joints[skin] ??= jointMatrices(this.#model, skin, this.pose));
    const { geometry, skinned } = deformPart(source, weights, joints);
    if (!joints || !skinned || !source.lods) return { geometry, skinned };
    const scale = joints.reduce((most, joint) => Math.max(most, ...mat4.getScaling(vec3.create(), joint)), 0);
    const lods = source.lods.map(({ commands, error }) => ({ commands, error: error * scale }));
    return { geometry: { ...geometry, lods }, skinned };
  }
}
