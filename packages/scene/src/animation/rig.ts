import type { MeshData, Model } from '@biprism/mesh';
import { nodesInScene } from '@biprism/mesh/internal';
import type { ReadyPart } from '../loading/model-parts.js';

/** A pose is, for each node, a translation, a rotation and a scale; and then every morph weight. */
export const nodeLength = 10;
export const pathOffsets = { translation: 0, rotation: 3, scale: 7 };

/** One of the meshes that each entity has. */
export interface RigPart extends ReadyPart {
  readonly name: string;
  /** The model's node that draws it. */
  readonly node: number;
  /** Where its skin's joints start in the palette; 0 without a skin. */
  readonly firstJoint: number;
  /** A skin or a morph target moves its vertices. */
  readonly deformed: boolean;
}

export const isSkinned = ({ attributes }: MeshData): boolean => !!attributes.joints && !!attributes.weights;

/** A model's nodes, joints and morph weights, numbered once for all of its entities. */
export class Rig {
  readonly parts: RigPart[] = [];
  /** −1 for a root. */
  readonly parents: Int32Array;
  readonly rest: Float64Array;
  /** Where the morph weights start in a pose. */
  readonly weightsAt: number;
  readonly weightCount: number;
  /** By node: the first of its morph weights among all. One more entry ends the last node's. */
  readonly firstWeights = [0];
  /** By joint of the palette: its node. Joint 0 has none and never moves, for what is morphed but not skinned. */
  readonly jointNodes = [-1];
  /** By joint: the top three rows of its inverse bind matrix. */
  readonly inverseBinds: Float64Array;
  /** In numbers, a multiple of 4: twelve for each joint, then the morph weights. */
  readonly paletteLength: number;
  readonly #places = new Map<string | number, readonly number[]>();

  constructor(
    readonly model: Model,
    readyParts: ReadonlyMap<object, ReadyPart>,
    readonly scene?: string | number,
  ) {
    const { nodes, meshes, skins } = model;
    const firstJoints = skins.map(({ joints }) => {
      const first = this.jointNodes.length;
      for (const node of joints) this.jointNodes.push(node);
      return first;
    });
    this.inverseBinds = new Float64Array(12 * this.jointNodes.length);
    skins.forEach(({ joints, inverseBindMatrices }, skin) => {
      for (let i = 0; i < 12 * joints.length; i++) {
        const [joint, row, column] = [Math.floor(i / 12), (i % 12) >> 2, i & 3];
        this.inverseBinds[12 * firstJoints[skin] + i] = inverseBindMatrices[16 * joint + 4 * column + row];
      }
    });

    const weights: number[] = [];
    const mirrored: boolean[] = [];
    const inScene = nodesInScene(model, scene);
    nodes.forEach(({ parent = -1, scale, mesh, skin, weights: atRest = meshes[mesh ?? -1]?.weights }, node) => {
      mirrored.push(scale[0] * scale[1] * scale[2] < 0 !== !!mirrored[parent]);
      let targets = 0;
      for (const part of mesh === undefined ? [] : meshes[mesh].parts) {
        const own = part.geometry.targets?.length ?? 0;
        targets = Math.max(targets, own);
        if (!inScene[node]) continue;
        const ready = readyParts.get(part)!;
        const firstJoint = skin !== undefined && isSkinned(ready.data) ? firstJoints[skin] : 0;
        const deformed = !!ready.data.attributes.position?.data.length && firstJoint + own > 0;
        // glTF has a skinned mesh ignore its node's transform, except that a mirror turns its faces over.
        const data = firstJoint && mirrored[node] ? { ...ready.data, clockwise: !ready.data.clockwise } : ready.data;
        this.parts.push({ ...ready, data, name: meshes[mesh!].name, node, firstJoint, deformed });
      }
      for (let target = 0; target < targets; target++) weights.push(atRest?.[target] ?? 0);
      this.firstWeights.push(weights.length);
    });

    this.parents = Int32Array.from(nodes, ({ parent }) => parent ?? -1);
    const transforms = nodes.flatMap(({ translation, rotation, scale }) => [...translation, ...rotation, ...scale]);
    this.rest = Float64Array.from(transforms.concat(weights));
    this.weightsAt = transforms.length;
    this.weightCount = weights.length;
    this.paletteLength = 12 * this.jointNodes.length + 4 * Math.ceil(weights.length / 4);
  }

  /** The morph weights, among all, of the targets that have this name or index. */
  placesOfTarget(target: string | number): readonly number[] {
    let places = this.#places.get(target);
    if (places) return places;
    places = this.model.nodes.flatMap(({ mesh = -1 }, node) => {
      const index = typeof target === 'number' ? target : (this.model.meshes[mesh]?.targetNames?.indexOf(target) ?? -1);
      const place = this.firstWeights[node] + index;
      return Number.isInteger(index) && index >= 0 && place < this.firstWeights[node + 1] ? [place] : [];
    });
    this.#places.set(target, places);
    return places;
  }
}
