import { MeshoptEncoder } from 'meshoptimizer/encoder';
import type { MeshData } from '../mesh.js';
import { need, vertexCount } from '../vertex/attribute.js';
import { sortForOverdraw } from './overdraw.js';
import { commandsOf, listsOf, type Lists } from './primitives.js';
import { scratch } from './scratch.js';
import { compact } from './weld.js';

const originalsFor = /* @__PURE__ */ scratch(Uint32Array);
/** So few are about as good in any order. */
const fewTriangles = 16;

export interface OrderOptions {
  /**
   * `cache` (the default) runs the vertex shader least. `overdraw` gives up a little of that to draw outer surfaces
   * first, for costly fragment shaders. `size` compresses best.
   */
  readonly goal?: 'cache' | 'overdraw' | 'size';
}

/**
 * Reorders triangles for the vertex cache, and vertices for fetching. Points are sorted in space. Weld first: an
 * unindexed mesh has nothing to share.
 *
 * @example
 * const fast = await optimizeOrder(weld(mesh), { goal: 'overdraw' });
 */
export async function optimizeOrder(mesh: MeshData, { goal = 'cache' }: OrderOptions = {}): Promise<MeshData> {
  await MeshoptEncoder.ready;
  return reorder(mesh, goal);
}

/** The encoder must be ready. With `same` from `equalVertices`, it welds in the same pass. */
export function reorder(mesh: MeshData, goal: NonNullable<OrderOptions['goal']>, same?: Uint32Array): MeshData {
  if (!['cache', 'overdraw', 'size'].includes(goal)) {
    throw new RangeError(`optimizeOrder: no goal "${goal}". Use cache, overdraw or size.`);
  }
  const positions = (): Float32Array => need(mesh, 'position', 3, 'optimizeOrder');
  const sorted = (lists: Lists): Lists => {
    for (let at = 0; same && at < lists.triangles.length; at++) lists.triangles[at] = same[lists.triangles[at]];
    const triangles = sortForCache(lists.triangles, goal === 'size');
    return {
      triangles: goal === 'overdraw' ? sortForOverdraw(triangles, positions(), mesh.clockwise) : triangles,
      lines: lists.lines,
      points: lists.points.length > 0 ? sortInSpace(lists.points, positions()) : lists.points,
    };
  };
  const lods = mesh.lods?.map(({ commands, error }) => {
    return { error, commands: commandsOf(sorted(listsOf(mesh, commands)), vertexCount(mesh)) };
  });
  return compact({ ...mesh, lods }, sorted(listsOf(mesh)), same);
}

function sortForCache(triangles: Uint32Array, forSize: boolean): Uint32Array {
  if (triangles.length <= 3 * fewTriangles) return triangles;
  // meshoptimizer renumbers the vertices as well. That is undone, as all the lists share them.
  const [places, used] = MeshoptEncoder.reorderMesh(triangles, true, forSize);
  const originals = originalsFor(used);
  for (let vertex = 0; vertex < places.length; vertex++) if (places[vertex] < used) originals[places[vertex]] = vertex;
  for (let at = 0; at < triangles.length; at++) triangles[at] = originals[triangles[at]];
  return triangles;
}

function sortInSpace(points: Uint32Array, positions: Float32Array): Uint32Array {
  const places = MeshoptEncoder.reorderPoints(positions, 3);
  return points.sort((a, b) => places[a] - places[b]);
}
