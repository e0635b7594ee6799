import { vec3 } from 'gl-matrix';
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

type Range = ReturnType<typeof rangeOf>;

/** A mesh that is smaller than this beside the scene gets a finer grid, so that it keeps its shape. */
const smallestShare = 1 / 64;

/**
 * A grid for each mesh, with `bits` across the whole scene. Meshes that lie in one space share one, so that no cracks
 * open between them.
 */
export function chooseGrids(model: Model, bits: number): Grid[] {
  const { matrices } = poseOf(model);
  const own = model.meshes.map(({ parts }) => {
    return rangeOf(
      parts.map(({ geometry }) => geometry.attributes.position.data),
      3,
    );
  });
  const uses = model.meshes.map(() => ({ spaces: new Set<string>(), scale: 0, skinned: false }));
  const inWorld: Float32Array[] = [];
  model.nodes.forEach(({ mesh, skin }, node) => {
    if (mesh === undefined || model.meshes[mesh].parts.length === 0) return;
    const [use, matrix] = [uses[mesh], matrices[node]];
    use.spaces.add(skin === undefined ? `${matrix}` : `skin ${skin}`);
    use.skinned ||= skin !== undefined;
    use.scale = Math.max(use.scale, ...[0, 4, 8].map((at) => Math.hypot(...matrix.slice(at, at + 3))));
    if (skin === undefined) inWorld.push(cornersOf(own[mesh], matrix));
  });
  const sceneSize = sizeOf(rangeOf(inWorld, 3));

  const keys = uses.map(({ spaces }) => [...spaces].sort().join(';'));
  const extremes = new Map<string, number[][]>(keys.map((key) => [key, []]));
  own.forEach(({ min, max }, mesh) => extremes.get(keys[mesh])?.push(min, max));
  const shared = new Map([...extremes].map(([key, points]) => [key, rangeOf(points, 3)]));
  return uses.map(({ scale, skinned }, mesh) => {
    const space = shared.get(keys[mesh]) ?? own[mesh];
    const span = Math.max(sizeOf(space), skinned || scale === 0 ? 0 : sceneSize / scale);
    const limit = sizeOf(own[mesh]) / smallestShare;
    const [{ min }, size] = limit > 0 && limit < span ? [own[mesh], limit] : [space, span];
    return { origin: toVec3(min.map(shortest)), step: shortest(size / (2 ** bits - 1)) || 1, skinned };
  });
}

function sizeOf({ min, max }: Range): number {
  return Math.max(...max.map((high, axis) => high - min[axis]));
}

function cornersOf({ min, max }: Range, matrix: readonly number[]): Float32Array {
  const corners = Float32Array.from(
    { length: 24 },
    (_, at) => ((Math.floor(at / 3) >> (at % 3)) & 1 ? max : min)[at % 3],
  );
  for (let at = 0; at < corners.length; at += 3) {
    const corner = corners.subarray(at, at + 3);
    vec3.transformMat4(corner, corner, matrix);
  }
  return corners;
}
