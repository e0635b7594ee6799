import { alignUp } from '@biprism/device/backend';
import { toFloats } from '@biprism/mesh';
import type { Rig, RigPart } from './rig.js';

/** That of glsl/kernels/skin.comp. */
export const groupSize = 64;
/** Where each attribute that the kernel writes lies in a posed vertex, and how many numbers it has. */
export const posedFields = { position: [0, 3], normal: [3, 3], tangent: [6, 4] } as const;
export type PosedName = keyof typeof posedFields;

/** Where a part's vertices lie among those of its model. */
export interface VertexRange {
  readonly first: number;
  readonly count: number;
}

/**
 * The vertices of all of a model's deformed parts, as one list of vectors for the kernel.
 *
 * A vertex is its position and its first change; its normal and how many changes it has; where its joints are in a
 * palette, in vectors; their weights; and perhaps its tangent. The changes follow the vertices. One is what a morph
 * target adds to a position, and where its weight is in a palette, in numbers; then what it adds to the normal, and
 * perhaps to the tangent.
 */
export class BindPose {
  readonly ranges = new Map<RigPart, VertexRange>();
  readonly tangents: boolean;
  /** How many vertices there are, and that rounded up to whole work groups. */
  readonly count: number = 0;
  readonly room: number;
  /** In numbers. */
  readonly vertexLength: number;
  readonly changeLength: number;
  readonly posedLength: number;
  readonly data: Float32Array;

  constructor(private readonly rig: Rig) {
    const parts = rig.parts.filter(({ deformed }) => deformed);
    for (const part of parts) {
      const count = toFloats(part.data.attributes.position, 3).length / 3;
      this.ranges.set(part, { first: this.count, count });
      this.count += count;
    }
    this.room = alignUp(this.count, groupSize);
    this.tangents = parts.some(({ data }) => data.attributes.tangent);
    [this.vertexLength, this.changeLength, this.posedLength] = this.tangents ? [20, 12, 10] : [16, 8, 6];
    const vertices = new Float32Array(this.room * this.vertexLength);
    const changes: number[] = [];
    for (const part of parts) this.#pack(vertices, changes, part);
    this.data = new Float32Array(vertices.length + changes.length);
    this.data.set(vertices);
    this.data.set(changes, vertices.length);
  }

  /** What the kernel would make of a part's positions. */
  positions(part: RigPart, palette: Float32Array): Float32Array {
    const { data, vertexLength, changeLength } = this;
    const { first, count } = this.ranges.get(part)!;
    const posed = new Float32Array(3 * count);
    const point = [0, 0, 0, 1];
    for (let vertex = 0, at = first * vertexLength; vertex < count; vertex++, at += vertexLength) {
      for (let axis = 0; axis < 3; axis++) point[axis] = data[at + axis];
      for (let left = data[at + 7], change = 4 * data[at + 3]; left > 0; left--, change += changeLength) {
        for (let axis = 0; axis < 3; axis++) point[axis] += palette[data[change + 3]] * data[change + axis];
      }
      for (let slot = 0; slot < 4 && data[at + 12 + slot] > 0; slot++) {
        const joint = 4 * data[at + 8 + slot];
        for (let i = 0; i < 12; i++) {
          posed[3 * vertex + (i >> 2)] += data[at + 12 + slot] * palette[joint + i] * point[i & 3];
        }
      }
    }
    return posed;
  }

  #pack(vertices: Float32Array, changes: number[], part: RigPart): void {
    const { attributes, targets = [] } = part.data;
    const { first, count } = this.ranges.get(part)!;
    const names = Object.keys(posedFields).slice(0, this.tangents ? 3 : 2);
    const [position, normal, tangent] = names.map((name) => attributes[name] && toFloats(attributes[name], 4));
    const [joints, weights] = part.firstJoint ? [attributes.joints.data, attributes.weights.data] : [];
    const moves = targets.map((target) => names.map((name) => target[name] && toFloats(target[name], 3)));
    const firstWeight = 12 * this.rig.jointNodes.length + this.rig.firstWeights[part.node];

    for (let vertex = 0, at = first * this.vertexLength; vertex < count; vertex++, at += this.vertexLength) {
      for (let i = 0, from = 4 * vertex; i < 4; i++, from++) {
        vertices[at + i] = position[from];
        vertices[at + 4 + i] = normal?.[from] ?? 0;
        vertices[at + 8 + i] = joints ? 3 * (part.firstJoint + joints[from]) : 0;
        vertices[at + 12 + i] = weights ? weights[from] : Number(i === 0);
        if (tangent) vertices[at + 16 + i] = tangent[from];
      }
      const start = changes.length;
      const from = 3 * vertex;
      moves.forEach((lists, target) => {
        if (!lists.some((list) => list && (list[from] || list[from + 1] || list[from + 2]))) return;
        for (const list of lists) {
          changes.push(list?.[from] ?? 0, list?.[from + 1] ?? 0, list?.[from + 2] ?? 0, firstWeight + target);
        }
      });
      vertices[at + 3] = (vertices.length + start) / 4;
      vertices[at + 7] = (changes.length - start) / this.changeLength;
    }
  }
}
