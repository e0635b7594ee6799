import type { MeshData } from '../mesh.js';
import { need } from '../vertex/attribute.js';
import { listsOf } from './primitives.js';
import { cornerAngle, faceVector, lengthAt, normalizeAll } from './vectors.js';
import { firstEqual, withCornerAttribute } from './weld.js';

export interface NormalOptions {
  /** Faces that meet at more than this many radians keep a hard edge. 0 is flat, π all smooth. Default π/3. */
  readonly creaseAngle?: number;
}

// Around a vertex with more faces than this, such as a cone's tip, a sample stands for all, to bound the time.
const mostNeighbours = 256;

/**
 * Gives a mesh new normals, splitting vertices along creases. Faces are weighted by their angle at the vertex, and
 * are smoothed across seams in the other attributes. Lines and points get +z. Levels of detail are dropped.
 *
 * @example
 * const lit = mesh.attributes.normal ? mesh : computeNormals(mesh, { creaseAngle: Math.PI / 4 });
 */
export function computeNormals(mesh: MeshData, { creaseAngle = Math.PI / 3 }: NormalOptions = {}): MeshData {
  if (!(creaseAngle >= 0)) throw new RangeError(`computeNormals: creaseAngle is ${creaseAngle}. Give 0 to π radians.`);
  const positions = need(mesh, 'position', 3, 'computeNormals');
  const lists = listsOf(mesh);
  const { triangles } = lists;
  const places = firstEqual([{ data: positions, size: 3 }], positions.length / 3);
  const normals = new Float32Array((triangles.length + lists.lines.length + lists.points.length) * 3);
  const faces = unitFaceNormals(positions, triangles, mesh.clockwise ? -1 : 1);
  const angles = cornerAngles(positions, triangles);
  const { starts, corners } = cornersByPlace(triangles, places);
  const least = creaseAngle >= Math.PI ? -2 : Math.cos(creaseAngle) - 1e-7;

  for (let corner = 0; corner < triangles.length; corner++) {
    const own = corner - (corner % 3);
    const place = places[triangles[corner]];
    const step = Math.ceil((starts[place + 1] - starts[place]) / mostNeighbours);
    const degenerate = lengthAt(faces, own) === 0;
    let [x, y, z] = [0, 0, 0];
    for (let at = starts[place]; creaseAngle > 0 && at < starts[place + 1]; at += step) {
      const face = corners[at] - (corners[at] % 3);
      const dot = faces[own] * faces[face] + faces[own + 1] * faces[face + 1] + faces[own + 2] * faces[face + 2];
      if (dot < least && !degenerate) continue;
      x += faces[face] * angles[corners[at]];
      y += faces[face + 1] * angles[corners[at]];
      z += faces[face + 2] * angles[corners[at]];
    }
    const cancelled = x * x + y * y + z * z < 1e-12;
    normals[corner * 3] = cancelled ? faces[own] : x;
    normals[corner * 3 + 1] = cancelled ? faces[own + 1] : y;
    normals[corner * 3 + 2] = cancelled ? faces[own + 2] : z;
  }
  return withCornerAttribute(mesh, lists, 'normal', normalizeAll(normals, 3), 3);
}

/** Three numbers for each triangle. Zeros for one with no area. */
function unitFaceNormals(positions: Float32Array, triangles: Uint32Array, sign = 1): Float64Array {
  const faces = new Float64Array(triangles.length);
  for (let at = 0; at < triangles.length; at += 3) {
    faceVector(faces, at, positions, triangles[at], triangles[at + 1], triangles[at + 2]);
    const length = lengthAt(faces, at);
    for (let axis = 0; length > 0 && axis < 3; axis++) faces[at + axis] *= sign / length;
  }
  return faces;
}

function cornerAngles(positions: Float32Array, triangles: Uint32Array): Float32Array {
  const angles = new Float32Array(triangles.length);
  for (let at = 0; at < triangles.length; at++) {
    const face = at - (at % 3);
    angles[at] = cornerAngle(
      positions,
      triangles[at],
      triangles[face + ((at + 1) % 3)],
      triangles[face + ((at + 2) % 3)],
    );
  }
  return angles;
}

function cornersByPlace(triangles: Uint32Array, places: Uint32Array): { starts: Uint32Array; corners: Uint32Array } {
  const starts = new Uint32Array(places.length + 1);
  for (const vertex of triangles) starts[places[vertex] + 1]++;
  for (let place = 0; place < places.length; place++) starts[place + 1] += starts[place];
  const next = starts.slice();
  const corners = new Uint32Array(triangles.length);
  triangles.forEach((vertex, corner) => (corners[next[places[vertex]]++] = corner));
  return { starts, corners };
}
