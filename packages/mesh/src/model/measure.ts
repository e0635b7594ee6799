import { mat3, type ReadonlyMat4 } from 'gl-matrix';
import type { IndexArray, MeshData } from '../mesh.js';
import type { Model, Vec3 } from '../model.js';
import { rangeOf, reachOf, toVec3 } from '../process/bounds.js';
import { listsOf, none, plainTriangles } from '../process/primitives.js';
import { scratch } from '../process/scratch.js';
import { faceVector } from '../process/vectors.js';
import { toFloats, vertexCount } from '../vertex/attribute.js';
import { asModel } from './create.js';
import { drawnParts } from './flatten.js';
import { forEachInstance, instanceCount } from './instances.js';

/** Of everything that the default scene shows, in world space and at rest. A mesh that two nodes use counts twice. */
export interface ModelMeasures {
  readonly triangles: number;
  readonly lines: number;
  readonly points: number;
  readonly vertices: number;
  readonly surfaceArea: number;
  readonly bounds: { readonly min: Vec3; readonly max: Vec3 };
  /** Vertex shader runs for each triangle, with a 16-entry first-in first-out cache: 3 at worst, near 0.5 at best. */
  readonly cacheMissesPerTriangle: number;
}

const cacheSize = 16;

/**
 * Counts and measures what a model or a mesh draws.
 *
 * @example
 * measureModel(box()).surfaceArea; // 6
 */
export function measureModel(source: Model | MeshData): ModelMeasures {
  const sums = { triangles: 0, lines: 0, points: 0, vertices: 0, surfaceArea: 0 };
  const world = { min: [Infinity, Infinity, Infinity], max: [-Infinity, -Infinity, -Infinity] };
  let misses = 0;
  for (const { geometry, matrix, instances } of drawnParts(asModel(source))) {
    const plain = plainTriangles(geometry);
    const { triangles, lines, points } = plain ? { triangles: plain, lines: none, points: none } : listsOf(geometry);
    const [vertices, copies] = [vertexCount(geometry), instanceCount(instances)];
    sums.triangles += (copies * triangles.length) / 3;
    sums.lines += (copies * lines.length) / 2;
    sums.points += copies * points.length;
    sums.vertices += copies * vertices;
    misses += copies * cacheMisses(triangles, vertices);
    if (!geometry.attributes.position || vertices === 0) continue;
    const positions = toFloats(geometry.attributes.position, 3);
    const own = rangeOf([positions], 3);
    const areaUnder = areaMeter(positions, triangles);
    forEachInstance(instances, matrix, (each) => {
      sums.surfaceArea += areaUnder(each);
      widen(world, own, positions, each);
    });
  }
  const [min, max] = [world.min, world.max].map((corner) =>
    toVec3(corner.map((value) => (world.min[0] <= world.max[0] ? Math.fround(value) + 0 : 0))),
  );
  return { ...sums, bounds: { min, max }, cacheMissesPerTriangle: sums.triangles && misses / sums.triangles };
}

type Range = ReturnType<typeof rangeOf>;

/** Most instances lie within those before them, which their own box shows without a look at the vertices. */
function widen(world: Range, own: Range, positions: Float32Array, matrix: ReadonlyMat4): void {
  for (let axis = 0; axis < 3; axis++) {
    const x = matrix[axis];
    const y = matrix[4 + axis];
    const z = matrix[8 + axis];
    const origin = matrix[12 + axis];
    if (reachOf(own, matrix, axis, -1) >= world.min[axis] && reachOf(own, matrix, axis, 1) <= world.max[axis]) continue;
    for (let at = 0; at < positions.length; at += 3) {
      const value = x * positions[at] + y * positions[at + 1] + z * positions[at + 2] + origin;
      if (value < world.min[axis]) world.min[axis] = value;
      if (value > world.max[axis]) world.max[axis] = value;
    }
  }
}

const [face, cofactors] = [new Float64Array(3), new Float64Array(9)];

/** Gives the triangles' area under a matrix. One that stretches as the last did, but for its size, needs no new sum. */
function areaMeter(positions: Float32Array, triangles: IndexArray): (matrix: ReadonlyMat4) => number {
  // The products of the cofactors' columns, scaled to a trace of 3, give the square of a face's new area.
  const form = [NaN, 0, 0, 0, 0, 0, 0, 0, 0];
  let area = 0;
  return (matrix) => {
    const c = mat3.adjoint(cofactors, mat3.fromMat4(cofactors, matrix));
    let size = 0;
    for (let at = 0; at < 9; at++) size += (c[at] * c[at]) / 3;
    if (size === 0) return 0;
    const entry = (at: number, i = (at / 3) | 0, j = at % 3): number =>
      (c[i] * c[j] + c[3 + i] * c[3 + j] + c[6 + i] * c[6 + j]) / size;
    if (!form.every((value, at) => Math.abs(value - entry(at)) < 1e-9)) {
      for (let at = 0; at < 9; at++) form[at] = entry(at);
      area = 0;
      for (let at = 0; at < triangles.length; at += 3) {
        faceVector(face, 0, positions, triangles[at], triangles[at + 1], triangles[at + 2]);
        let square = 0;
        for (let i = 0; i < 3; i++) {
          square += face[i] * (form[3 * i] * face[0] + form[3 * i + 1] * face[1] + form[3 * i + 2] * face[2]);
        }
        area += Math.sqrt(Math.max(square, 0)) / 2;
      }
    }
    return area * Math.sqrt(size);
  };
}

const timesFor = /* @__PURE__ */ scratch(Uint32Array);

/** How many vertices miss the cache. `byTriangle` gets each triangle's count. */
export function cacheMisses(triangles: IndexArray, vertices: number, byTriangle?: Uint8Array): number {
  const enteredAt = timesFor(vertices).fill(0, 0, vertices);
  let clock = cacheSize + 1;
  for (let at = 0; at < triangles.length; at++) {
    if (clock - enteredAt[triangles[at]] <= cacheSize) continue;
    enteredAt[triangles[at]] = clock++;
    if (byTriangle) byTriangle[Math.floor(at / 3)]++;
  }
  return clock - cacheSize - 1;
}
