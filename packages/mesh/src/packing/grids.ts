import type { ReadonlyMat4 } from 'gl-matrix';
import { detailsOf } from '../formats/gltf/annotations.js';
import type { Model, Vec3 } from '../model.js';
import { instanceCount, instanceMatrices } from '../model/instances.js';
import { poseOf } from '../model/pose.js';
import { rangeOf, reachOf, toVec3 } from '../process/bounds.js';
import { vertexCount } from '../vertex/attribute.js';
import { busyNodes } from '../write/nodes.js';
import { shortest } from '../write/shortest.js';
import { stepsThatKeepGaps, type Surface } from './gaps.js';

/** Positions are stored as whole steps. One step for all axes, so that normals are not skewed. */
export interface Grid {
  readonly origin: Vec3;
  readonly step: number;
  /** They are floats that need no transform, and not 16-bit integers from the origin. */
  readonly floats: boolean;
}

type Range = ReturnType<typeof rangeOf>;

/** A grid, with what it covers. */
interface Plan {
  readonly range: Range;
  step: number;
  floats: boolean;
  vertices: number;
  /** How many nodes its transform would add. */
  carriers: number;
}

/** A mesh that is smaller than this beside the scene gets a finer grid, so that it keeps its shape. */
const smallestShare = 1 / 64;
/** A node that only carries a transform takes as much room as floats cost this many vertices. */
const verticesPerCarrier = 32;
/** Beyond each mesh's first use, gaps are looked for in this many triangles. */
const mostRepeatedTriangles = 200_000;

const identity = [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1];

/**
 * A grid for each mesh, with `bits` across the whole scene, or more where that would close a gap. Meshes that lie in
 * one space share one, so that no cracks open between them.
 */
export function chooseGrids(model: Model, bits: number): Grid[] {
  const { matrices } = poseOf(model);
  const plans = planGrids(model, matrices, bits);
  const surfaces = surfacesOf(model, matrices, plans);
  stepsThatKeepGaps(surfaces).forEach((limit, index) => {
    const { plan, matrix } = surfaces[index];
    if (limit < Infinity) plan.step = Math.min(plan.step, shortest(limit / scaleOf(matrix)));
  });
  return plans.map(({ range, step, floats, vertices, carriers }) => {
    floats ||= Math.round(sizeOf(range) / step) > 0xffff || vertices < carriers * verticesPerCarrier;
    return { origin: floats ? [0, 0, 0] : toVec3(range.min.map(shortest)), step, floats };
  });
}

function planGrids(model: Model, matrices: readonly number[][], bits: number): Plan[] {
  const own = model.meshes.map(({ parts }) => {
    return rangeOf(
      parts.map(({ geometry }) => geometry.attributes.position.data),
      3,
    );
  });
  const busy = busyNodes(model);
  const levels = new Set(model.nodes.flatMap(({ lods }, node) => (lods ? [node, ...lods] : [])));
  // An unknown extension may expect a mesh on its node, and in its own units.
  const untouched = !!detailsOf(model).unknown;
  const uses = model.meshes.map(() => ({
    spaces: new Set<string>(),
    scale: 0,
    apart: false,
    floats: untouched,
    carriers: 0,
  }));
  const world = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
  model.nodes.forEach(({ mesh, skin, instances }, node) => {
    if (mesh === undefined || model.meshes[mesh].parts.length === 0) return;
    const [use, matrix] = [uses[mesh], matrices[node]];
    // The node's transform does not say where, or how large, a skinned or an instanced mesh is drawn.
    const apart = skin !== undefined || !!instances;
    use.spaces.add(skin !== undefined ? `skin ${skin}` : instances ? `instances ${node}` : `${matrix}`);
    use.apart ||= apart;
    use.floats ||= apart || levels.has(node);
    use.carriers += Number(busy[node]);
    use.scale = Math.max(use.scale, scaleOf(matrix));
    if (!apart) include(world, own[mesh], matrix);
  });
  const sceneSize = Math.max(sizeOf(world), 0);

  const keys = uses.map(({ spaces }, mesh) => [...spaces].sort().join(';') || `unused ${mesh}`);
  const extremes = new Map<string, number[][]>(keys.map((key) => [key, []]));
  own.forEach(({ min, max }, mesh) => extremes.get(keys[mesh])?.push(min, max));
  const shared = new Map([...extremes].map(([key, points]) => [key, rangeOf(points, 3)]));
  const byRange = new Map<Range, Plan>();
  return uses.map(({ spaces, scale, apart, floats, carriers }, mesh) => {
    const space = shared.get(keys[mesh]) ?? own[mesh];
    const span = Math.max(sizeOf(space), apart || scale === 0 ? 0 : sceneSize / scale);
    const limit = sizeOf(own[mesh]) / smallestShare;
    const [range, size] = limit > 0 && limit < span ? [own[mesh], limit] : [space, span];
    const plan = byRange.get(range) ?? {
      range,
      step: shortest(size / (2 ** bits - 1)) || 1,
      floats,
      vertices: 0,
      carriers: 0,
    };
    byRange.set(range, plan);
    // A mesh that no node uses has none to scale it back.
    plan.floats ||= floats || spaces.size === 0;
    plan.carriers += carriers;
    for (const { geometry } of model.meshes[mesh].parts) plan.vertices += vertexCount(geometry);
    return plan;
  });
}

function surfacesOf(model: Model, matrices: readonly number[][], plans: readonly Plan[]): (Surface & { plan: Plan })[] {
  const scenes: number[] = [];
  const seen = new Set<number>();
  let room = mostRepeatedTriangles;
  return model.nodes.flatMap(({ parent, mesh, skin, instances, scenes: inScenes = [model.scene ?? 0] }, node) => {
    scenes.push(parent === undefined ? (inScenes[0] ?? -2 - node) : scenes[parent]);
    if (mesh === undefined) return [];
    const geometries = model.meshes[mesh].parts
      .map(({ geometry }) => geometry)
      .filter(({ commands }) => commands[0].primitive === 'triangles');
    const triangles = geometries.reduce((sum, { commands }) => sum + (commands[0].indices?.length ?? 0) / 3, 0);
    if (triangles === 0) return [];
    const free = Number(!seen.has(mesh));
    const count = Math.min(instanceCount(instances), free + Math.floor(room / triangles));
    seen.add(mesh);
    room -= Math.max(count - free, 0) * triangles;
    if (count === 0) return [];
    // Skinned meshes meet each other in their bind pose.
    const [outer, scene] = skin === undefined ? [matrices[node], scenes[node]] : [identity, -1];
    const plan = plans[mesh];
    return instanceMatrices(instances, outer, count).flatMap((matrix) =>
      geometries.map((geometry) => ({ geometry, matrix, step: plan.step * scaleOf(matrix), scene, plan })),
    );
  });
}

/** The most that a matrix stretches one of the axes. */
function scaleOf(m: ReadonlyMat4): number {
  const squared = (at: number): number => m[at] * m[at] + m[at + 1] * m[at + 1] + m[at + 2] * m[at + 2];
  return Math.sqrt(Math.max(squared(0), squared(4), squared(8)));
}

function sizeOf({ min, max }: Range): number {
  return Math.max(max[0] - min[0], max[1] - min[1], max[2] - min[2]);
}

function include(world: Range, own: Range, matrix: ReadonlyMat4): void {
  for (let axis = 0; axis < 3; axis++) {
    world.min[axis] = Math.min(world.min[axis], reachOf(own, matrix, axis, -1));
    world.max[axis] = Math.max(world.max[axis], reachOf(own, matrix, axis, 1));
  }
}
