// meshoptimizer's JavaScript build leaves out its overdraw pass, so this is the same published method (Sander, Nehab
// and Barczak, 2007): cut the cache-friendly order into clusters, and draw first those that face outwards the most.
import { cacheMisses } from '../model/measure.js';
import { join } from './primitives.js';
import { faceVector, lengthAt } from './vectors.js';

// Each cluster starts with a cold cache, which costs a few per cent at this size.
const clusterTriangles = 256;

export function sortForOverdraw(triangles: Uint32Array, positions: Float32Array, clockwise = false): Uint32Array {
  const misses = new Uint8Array(triangles.length / 3);
  cacheMisses(triangles, positions.length / 3, misses);
  const clusters: Cluster[] = [];
  for (let start = 0, end = 1; end <= misses.length; end++) {
    const cheapCut = misses[end] === 3 || (end - start >= clusterTriangles && misses[end] > 0);
    if (end < misses.length && !cheapCut) continue;
    clusters.push(describe(triangles.subarray(start * 3, end * 3), positions));
    start = end;
  }
  const { area, centre } = describe(triangles, positions);
  const ranked = clusters.map((cluster) => {
    const reach = centre.reduce((sum, at, axis) => sum - (at / (area || 1)) * cluster.normal[axis], cluster.height);
    return { indices: cluster.indices, outwards: (clockwise ? -reach : reach) / (cluster.area || 1) };
  });
  return join(ranked.sort((a, b) => b.outwards - a.outwards).map(({ indices }) => indices));
}

/** Sums over the triangles, each weighted by its area. */
interface Cluster {
  readonly indices: Uint32Array;
  readonly area: number;
  readonly centre: number[];
  readonly normal: number[];
  /** How far each triangle's plane lies in front of the origin. */
  readonly height: number;
}

function describe(indices: Uint32Array, positions: Float32Array): Cluster {
  const cluster = { indices, area: 0, centre: [0, 0, 0], normal: [0, 0, 0], height: 0 };
  const face = new Float64Array(3);
  for (let at = 0; at < indices.length; at += 3) {
    faceVector(face, 0, positions, indices[at], indices[at + 1], indices[at + 2]);
    const weight = lengthAt(face, 0);
    cluster.area += weight;
    for (let axis = 0; axis < 3; axis++) {
      let middle = 0;
      for (let corner = at; corner < at + 3; corner++) middle += positions[indices[corner] * 3 + axis] / 3;
      cluster.centre[axis] += middle * weight;
      cluster.normal[axis] += face[axis];
      cluster.height += middle * face[axis];
    }
  }
  return cluster;
}
