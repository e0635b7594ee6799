// meshoptimizer's JavaScript build leaves out its overdraw pass, so this is the same published method (Sander, Nehab
// and Barczak, 2007): cut the cache-friendly order into clusters, and draw first those that face outwards the most.
import { cacheMisses } from '../model/measure.js';
import { join } from './primitives.js';
import { faceVector, lengthAt } from './vectors.js';

// Each cluster starts with a cold cache, which costs a few per cent at this size.
const clusterTriangles = 256;

export function sortForOverdraw(triangles: Uint32Array, positions: Float32Array, clockwise = false): Uint32Array {
  const misses = cacheMisses(triangles, positions.length / 3);
  const clusters: Cluster[] = [];
  for (let start = 0, end = 1; end <= misses.length; end++) {
    const cheapCut = misses[end] === 3 || (end - start >= clusterTriangles && misses[end] > 0);
    if (end < misses.length && !cheapCut) continue;
    clusters.push(describe(triangles.subarray(start * 3, end * 3), positions));
    start = end;
  }
  const area = clusters.reduce((sum, cluster) => sum + cluster.area, 0) || 1;
  const middle = [0, 1, 2].map((axis) => clusters.reduce((sum, each) => sum + each.centre[axis] * each.area, 0) / area);
  const ranked = clusters.map(({ indices, centre, normal }) => {
    const reach = middle.reduce((sum, at, axis) => sum + (centre[axis] - at) * normal[axis], 0);
    return { indices, outwards: (clockwise ? -reach : reach) / (Math.hypot(...normal) || 1) };
  });
  return join(ranked.sort((a, b) => b.outwards - a.outwards).map(({ indices }) => indices));
}

interface Cluster {
  readonly indices: Uint32Array;
  readonly area: number;
  readonly centre: number[];
  readonly normal: number[];
}

function describe(indices: Uint32Array, positions: Float32Array): Cluster {
  const [sum, normal, face] = [[0, 0, 0], [0, 0, 0], new Float64Array(3)];
  let area = 0;
  for (let at = 0; at < indices.length; at += 3) {
    faceVector(face, 0, positions, indices[at], indices[at + 1], indices[at + 2]);
    const weight = lengthAt(face, 0);
    area += weight;
    for (let axis = 0; axis < 3; axis++) {
      normal[axis] += face[axis];
      for (let corner = at; corner < at + 3; corner++)
        sum[axis] += (positions[indices[corner] * 3 + axis] * weight) / 3;
    }
  }
  return { indices, area, normal, centre: sum.map((value) => value / (area || 1)) };
}
