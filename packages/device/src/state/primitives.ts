export type Primitive =
  | 'points'
  | 'lines'
  | 'line-strip'
  | 'line-loop'
  | 'triangles'
  | 'triangle-strip'
  | 'triangle-fan'
  // These four are for geometry shaders alone.
  | 'lines-adjacency'
  | 'line-strip-adjacency'
  | 'triangles-adjacency'
  | 'triangle-strip-adjacency';

export type IndexArray = Uint8Array | Uint16Array | Uint32Array;

export const primitives: readonly Primitive[] = [
  'triangles',
  'triangle-strip',
  'triangle-fan',
  'lines',
  'line-strip',
  'line-loop',
  'points',
  'lines-adjacency',
  'line-strip-adjacency',
  'triangles-adjacency',
  'triangle-strip-adjacency',
];

/** For each primitive: its list form, the vertices of one shape, and how many more each later shape takes. */
const shapes: Readonly<Record<Primitive, readonly [Primitive, number, number]>> = {
  points: ['points', 1, 1],
  lines: ['lines', 2, 2],
  'line-strip': ['lines', 2, 1],
  'line-loop': ['lines', 2, 1],
  triangles: ['triangles', 3, 3],
  'triangle-strip': ['triangles', 3, 1],
  'triangle-fan': ['triangles', 3, 1],
  'lines-adjacency': ['lines-adjacency', 4, 4],
  'line-strip-adjacency': ['lines-adjacency', 4, 1],
  'triangles-adjacency': ['triangles-adjacency', 6, 6],
  'triangle-strip-adjacency': ['triangles-adjacency', 6, 2],
};

/** The list primitive that draws the same shapes. */
export function listOf(primitive: Primitive): Primitive {
  return shapes[primitive][0];
}

export function verticesPerShape(primitive: Primitive): number {
  return shapes[primitive][1];
}

/** How many indices `count` vertices become as a list. Restarts can only make it fewer. */
export function listLength(primitive: Primitive, count: number): number {
  const size = shapes[primitive][1];
  if (count < size) return 0;
  return size * (Math.floor((count - size) / shapes[primitive][2]) + (primitive === 'line-loop' ? 2 : 1));
}

/** Where a corner of a shape lies in a run of `count` vertices, by the tables of the OpenGL specification. */
function cornerOf(primitive: Primitive, shape: number, corner: number, count: number): number {
  const start = shape * shapes[primitive][2];
  const odd = shape % 2 === 1;
  if (primitive === 'triangle-fan' && corner === 0) return 0;
  if (primitive === 'triangle-strip' && odd && corner < 2) return start + 1 - corner;
  if (primitive !== 'triangle-strip-adjacency') return (start + corner) % count;
  const before = shape === 0 ? 1 : -2;
  const after = start + 8 > count ? 5 : 6;
  return start + (odd ? [2, before, 0, 3, 4, after] : [0, before, 2, after, 4, 3])[corner];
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
  const size = verticesPerShape(primitive);
  const rotation = provokingFirst ? size - 1 : 0;
  let length = 0;
  for (let start = 0, end: number; start < indices.length; start = end + 1) {
    end = restart === undefined ? -1 : indices.indexOf(restart, start);
    if (end < 0) end = indices.length;
    const count = listLength(primitive, end - start) / size;
    for (let shape = 0; shape < count; shape++) {
      for (let corner = 0; corner < size; corner++) {
        list[length++] = indices[start + cornerOf(primitive, shape, (corner + rotation) % size, end - start)];
      }
    }
  }
  return list.subarray(0, length);
}

export function pointsToQuads(points: Uint32Array, verticesPerQuad: number): Uint32Array {
  const corners = new Uint32Array(points.length * verticesPerQuad);
  return corners.map((_, i) => points[Math.floor(i / verticesPerQuad)] * verticesPerQuad + (i % verticesPerQuad));
}
