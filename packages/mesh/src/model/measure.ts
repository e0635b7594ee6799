import type { MeshData } from '../mesh.js';
import type { Model, Vec3 } from '../model.js';
import { rangeOf, toVec3 } from '../process/bounds.js';
import { listsOf } from '../process/primitives.js';
import { faceVector, lengthAt } from '../process/vectors.js';
import { toFloats, vertexCount } from '../vertex/attribute.js';
import { asModel } from './create.js';
import { worldParts } from './flatten.js';

/** Of everything drawn, in world space and at rest. A mesh that two nodes use counts twice. */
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
  const corners: number[][] = [];
  const face = new Float64Array(3);
  let misses = 0;
  for (const { geometry } of worldParts(asModel(source))) {
    const { triangles, lines, points } = listsOf(geometry);
    const vertices = vertexCount(geometry);
    sums.triangles += triangles.length / 3;
    sums.lines += lines.length / 2;
    sums.points += points.length;
    sums.vertices += vertices;
    misses += cacheMisses(triangles, vertices).reduce((sum, count) => sum + count, 0);
    if (!geometry.attributes.position || vertices === 0) continue;
    const positions = toFloats(geometry.attributes.position, 3);
    const { min, max } = rangeOf([positions], 3);
    corners.push(min, max);
    for (let at = 0; at < triangles.length; at += 3) {
      faceVector(face, 0, positions, triangles[at], triangles[at + 1], triangles[at + 2]);
      sums.surfaceArea += lengthAt(face, 0) / 2;
    }
  }
  const { min, max } = rangeOf(corners, 3);
  const bounds = { min: toVec3(min), max: toVec3(max) };
  return { ...sums, bounds, cacheMissesPerTriangle: sums.triangles && misses / sums.triangles };
}

/** How many of each triangle's vertices miss the cache. */
export function cacheMisses(triangles: Uint32Array, vertices: number): Uint8Array {
  const misses = new Uint8Array(triangles.length / 3);
  const enteredAt = new Uint32Array(vertices);
  let clock = cacheSize + 1;
  for (let at = 0; at < triangles.length; at++) {
    if (clock - enteredAt[triangles[at]] <= cacheSize) continue;
    enteredAt[triangles[at]] = clock++;
    misses[Math.floor(at / 3)]++;
  }
  return misses;
}
