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

/** A grid for each mesh. Meshes that lie in one space share one, so that no cracks open between them. */
export function chooseGrids(model: Model, bits: number): Grid[] {
  const { matrices } = poseOf(model);
  const spaces = model.meshes.map(() => new Set<string>());
  model.nodes.forEach(({ mesh, skin }, node) => {
    if (mesh !== undefined) spaces[mesh].add(skin === undefined ? `${matrices[node]}` : `skin ${skin}`);
  });
  const keys = spaces.map((space) => [...space].sort().join(';'));
  const members = new Map<string, ArrayLike<number>[]>(keys.map((key) => [key, []]));
  model.meshes.forEach(({ parts }, mesh) => {
    for (const { geometry } of parts) members.get(keys[mesh])?.push(geometry.attributes.position.data);
  });
  const grids = new Map<string, Grid>();
  for (const [key, positions] of members) {
    const { min, max } = rangeOf(positions, 3);
    const size = Math.max(...max.map((high, axis) => high - min[axis]));
    const step = size > 0 ? shortest(size / (2 ** bits - 1)) : 1;
    grids.set(key, { origin: toVec3(min.map(shortest)), step, skinned: key.includes('skin') });
  }
  return keys.map((key) => grids.get(key) as Grid);
}
