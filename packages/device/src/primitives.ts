export type Primitive =
  'points' | 'lines' | 'line-strip' | 'line-loop' | 'triangles' | 'triangle-strip' | 'triangle-fan';

export type IndexArray = Uint8Array | Uint16Array | Uint32Array;

export const primitives: readonly Primitive[] = [
  'triangles',
  'triangle-strip',
  'triangle-fan',
  'lines',
  'line-strip',
  'line-loop',
  'points',
];

/** A point that is drawn as a quad takes this many vertices. Vertex `n` is corner `n % 6` of point `n / 6`. */
export const verticesPerQuad = 6;

/** The list primitive that draws the same shapes. */
export function listOf(primitive: Primitive): Primitive {
  return primitive.startsWith('triangle') ? 'triangles' : primitive.startsWith('line') ? 'lines' : 'points';
}

/** How many indices `count` vertices become as a list. Restarts can only make it fewer. */
export function listLength(primitive: Primitive, count: number): number {
  if (primitive === 'points') return count;
  if (primitive === 'lines') return count - (count % 2);
  if (primitive === 'triangles') return count - (count % 3);
  if (primitive === 'line-loop') return count > 1 ? count * 2 : 0;
  return Math.max(0, primitive === 'line-strip' ? (count - 1) * 2 : (count - 2) * 3);
}

/**
 * Rewrites any primitive as a list with the same winding.
 *
 * @param provokingFirst Moves each shape's last vertex, which provokes in OpenGL, to the front.
 */
export function toList(
  primitive: Primitive,
  indices: IndexArray,
  restart: number | undefined,
  provokingFirst: boolean,
): Uint32Array {
  const list = new Uint32Array(listLength(primitive, indices.length));
  let length = 0;
  const line = (a: number, b: number): void => {
    list[length++] = indices[provokingFirst ? b : a];
    list[length++] = indices[provokingFirst ? a : b];
  };
  const triangle = (a: number, b: number, c: number): void => {
    if (provokingFirst) list[length++] = indices[c];
    list[length++] = indices[a];
    list[length++] = indices[b];
    if (!provokingFirst) list[length++] = indices[c];
  };

  for (let start = 0, end: number; start < indices.length; start = end + 1) {
    end = restart === undefined ? -1 : indices.indexOf(restart, start);
    if (end < 0) end = indices.length;
    if (primitive === 'points') {
      for (let i = start; i < end; i++) list[length++] = indices[i];
    } else if (primitive.startsWith('line')) {
      for (let i = start + 1; i < end; i += primitive === 'lines' ? 2 : 1) line(i - 1, i);
      if (primitive === 'line-loop' && end - start > 1) line(end - 1, start);
    } else {
      for (let i = start + 2; i < end; i += primitive === 'triangles' ? 3 : 1) {
        if (primitive === 'triangle-fan') triangle(start, i - 1, i);
        else if (primitive === 'triangle-strip' && (i - start) % 2 === 1) triangle(i - 1, i - 2, i);
        else triangle(i - 2, i - 1, i);
      }
    }
  }
  return list.subarray(0, length);
}

export function pointsToQuads(points: Uint32Array): Uint32Array {
  const corners = new Uint32Array(points.length * verticesPerQuad);
  return corners.map((_, i) => points[Math.floor(i / verticesPerQuad)] * verticesPerQuad + (i % verticesPerQuad));
}
