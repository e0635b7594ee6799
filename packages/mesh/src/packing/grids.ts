import type { Model, Vec3 } from '../model.js';
import { poseOf } from '../model/pose.js';
import { rangeOf, toVec3 } from '../process/bounds.js';
import { shortest } from '../write/shortest.js';

/** Positions are stored as whole steps from an origin. One step for all axes, so that normals are not skewed. */
export interface Grid {
  readonly origin: Vec3;
  readonly step: number;
  /** glTF ignores the transform of a skinned mesh's node, so its positions must be stored as they are meant. */
  readonly skinned: boolean;
}

/** A mesh that is smaller than this beside its neighbours would lose its shape on their grid. */
const smallestShare = 1 / 100;

/** A grid for each mesh. Meshes that lie in one space share one, so that no cracks open between them. */
export function chooseGrids(model: Model, bits: number): Grid[] {
  const { matrices } = poseOf(model);
  const spaces = model.meshes.map(() => new Set<string>());
  model.nodes.forEach(({ mesh, skin }, node) => {
    if (mesh !== undefined) spaces[mesh].add(skin === undefined ? `${matrices[node]}` : `skin ${skin}`);
  });
  const keys = spaces.map((space) => [...space].sort().join(';'));
  const own = model.meshes.map(({ parts }) =>
    rangeOf(
      parts.map(({ geometry }) => geometry.attributes.position.data),
      3,
    ),
  );
  const corners = new Map<string, number[][]>(keys.map((key) => [key, []]));
  own.forEach(({ min, max }, mesh) => model.meshes[mesh].parts.length > 0 && corners.get(keys[mesh])?.push(min, max));
  const shared = new Map([...corners].map(([key, points]) => [key, rangeOf(points, 3)]));
  return keys.map((key, mesh) => {
    const around = shared.get(key) ?? own[mesh];
    const dwarfed = sizeOf(own[mesh]) > 0 && sizeOf(own[mesh]) < sizeOf(around) * smallestShare;
    const range = dwarfed ? own[mesh] : around;
    const step = shortest(sizeOf(range) / (2 ** bits - 1)) || 1;
    return { origin: toVec3(range.min.map(shortest)), step, skinned: key.includes('skin') };
  });
}

function sizeOf({ min, max }: { min: number[]; max: number[] }): number {
  return Math.max(...max.map((high, axis) => high - min[axis]));
}
