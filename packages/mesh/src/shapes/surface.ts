import type { MeshData } from '../mesh.js';

export type Vector = readonly [number, number, number];

/** A grid over u and v, both 0…1. Seen from the front, u runs to the right and v up. */
export interface Patch {
  readonly columns: number;
  readonly rows: number;
  /** The row at v = 0 or v = 1 is a single point, so its cells are triangles. */
  readonly pointAtBottom?: boolean;
  readonly pointAtTop?: boolean;
  vertex(u: number, v: number): { position: Vector; normal: Vector; uv?: readonly [number, number] };
}

export function surface(patches: readonly Patch[]): MeshData {
  const positions: number[] = [];
  const normals: number[] = [];
  const uvs: number[] = [];
  const indices: number[] = [];
  for (const { columns, rows, pointAtBottom, pointAtTop, vertex } of patches) {
    for (let row = 0; row <= rows; row++) {
      for (let column = 0; column <= columns; column++) {
        const here = positions.length / 3;
        const above = here + columns + 1;
        const { position, normal, uv = [column / columns, row / rows] } = vertex(column / columns, row / rows);
        positions.push(...position);
        normals.push(...normal);
        uvs.push(...uv);
        if (row === rows || column === columns) continue;
        if (!pointAtBottom || row > 0) indices.push(here, here + 1, above + 1);
        if (!pointAtTop || row < rows - 1) indices.push(here, above + 1, above);
      }
    }
  }
  // WebGL2 always restarts at the largest index, so 65,535 itself is not usable.
  const Indices = positions.length / 3 > 0xffff ? Uint32Array : Uint16Array;
  return {
    attributes: {
      position: { data: new Float32Array(positions), size: 3 },
      normal: { data: new Float32Array(normals), size: 3 },
      uv: { data: new Float32Array(uvs), size: 2 },
    },
    commands: [{ primitive: 'triangles', indices: new Indices(indices) }],
  };
}

/** Sine and cosine of a fraction of a turn, exact at the quarters so that seams and poles close. */
export function turn(fraction: number): [sin: number, cos: number] {
  const angle = fraction * 2 * Math.PI;
  const exact = (value: number): number => (Math.abs(value) < 1e-12 ? 0 : value);
  return [exact(Math.sin(angle)), exact(Math.cos(angle))];
}

export function checkSizes(shape: string, sizes: Record<string, number>): void {
  for (const [name, value] of Object.entries(sizes)) {
    if (!(Number.isFinite(value) && value >= 0)) throw new RangeError(`${shape}: ${name} is ${value}. Give 0 or more.`);
  }
}

export function checkCounts(shape: string, least: number, counts: Record<string, number>): void {
  for (const [name, value] of Object.entries(counts)) {
    if (!(Number.isInteger(value) && value >= least)) {
      throw new RangeError(`${shape}: ${name} is ${value}. Give a whole number, ${least} or more.`);
    }
  }
}
