import { polygonVector } from '../../process/triangulate.js';
import { cornerAngle, lengthAt, normalizeAll } from '../../process/vectors.js';
import type { ObjParser } from './parser.js';
import { VertexTable } from './vertex-table.js';

/**
 * Where a file has smoothing groups or any normals, gives a normal to each corner of a face that has no usable one:
 * shared within its smoothing group, or flat outside any.
 */
export function completeNormals(obj: ObjParser): void {
  const { normals, cornerNormals, runs, sizes } = obj;
  if (cornerNormals.length === 0 && runs.every(({ smoothing }) => smoothing === 0)) return;
  cornerNormals.padTo(obj.cornerPositions.length, -1);
  const given = normals.length / 3;
  const usable = new Uint8Array(given);
  for (let index = 0; index < given; index++) {
    const length = lengthAt(normals.data, index * 3);
    if (length > 0 && length < Infinity) usable[index] = 1;
  }
  const corners = obj.cornerPositions.data;
  const chosen = cornerNormals.data;
  const positions = obj.positions.data;
  const face = new Float64Array(3);
  let table: VertexTable | undefined;

  for (const { kind, smoothing, firstElement, firstCorner, elements } of runs) {
    for (let element = firstElement, first = firstCorner; element < firstElement + elements; element++) {
      const size = sizes.data[element];
      let length = -1;
      for (let corner = first; corner < first + size; corner++) {
        if (chosen[corner] >= 0 && usable[chosen[corner]]) continue;
        chosen[corner] = -1;
        if (kind !== 'face') continue;
        if (length < 0) {
          polygonVector(face, positions, corners, first, size);
          length = lengthAt(face, 0);
        }
        table ??= new VertexTable(obj.positions.length / 3);
        const index = smoothing ? table.find(corners[corner], smoothing, -1) : table.find(corners[first], 0, element);
        chosen[corner] = given + index;
        normals.padTo((given + index + 1) * 3, 0);
        const next = corners[first + ((corner - first + 1) % size)];
        const previous = corners[first + ((corner - first + size - 1) % size)];
        // The small constant gives a direction to a corner whose edges have no length.
        const weight = length && (cornerAngle(positions, corners[corner], next, previous) + 1e-6) / length;
        for (let axis = 0; axis < 3; axis++) normals.data[(given + index) * 3 + axis] += face[axis] * weight;
      }
      first += size;
    }
  }
  normalizeAll(normals.view().subarray(given * 3), 3);
}
