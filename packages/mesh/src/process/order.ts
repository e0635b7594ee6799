import { MeshoptEncoder } from 'meshoptimizer/encoder';
import type { MeshData } from '../mesh.js';
import { need, vertexCount } from '../vertex/attribute.js';
import { sortForOverdraw } from './overdraw.js';
import { commandsOf, listsOf, type Lists } from './primitives.js';
import { compact } from './weld.js';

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
  if (!['cache', 'overdraw', 'size'].includes(goal)) {
    throw new RangeError(`optimizeOrder: no goal "${goal}". Use cache, overdraw or size.`);
  }
  await MeshoptEncoder.ready;
  const positions = (): Float32Array => need(mesh, 'position', 3, 'optimizeOrder');
  const sorted = (lists: Lists): Lists => {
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
  return compact({ ...mesh, lods }, sorted(listsOf(mesh)));
}

function sortForCache(triangles: Uint32Array, forSize: boolean): Uint32Array {
  if (triangles.length === 0) return triangles;
  // meshoptimizer renumbers the vertices as well. That is undone, as all the lists share them.
  const [places, used] = MeshoptEncoder.reorderMesh(triangles, true, forSize);
  const originals = new Uint32Array(used);
  places.forEach((place, vertex) => {
    if (place < used) originals[place] = vertex;
  });
  return triangles.map((place) => originals[place]);
}

function sortInSpace(points: Uint32Array, positions: Float32Array): Uint32Array {
  const places = MeshoptEncoder.reorderPoints(positions, 3);
  return points.sort((a, b) => places[a] - places[b]);
}
