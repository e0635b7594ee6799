import type { IndexArray, MeshCommand, MeshData, Primitive } from '../mesh.js';
import { vertexCount } from '../vertex/attribute.js';

/** Every primitive of a mesh as plain lists: 3, 2 and 1 indices each. */
export interface Lists {
  readonly triangles: Uint32Array;
  readonly lines: Uint32Array;
  readonly points: Uint32Array;
}

export const listKinds = ['triangles', 'lines', 'points'] as const;

/** Shared, as a model of many small parts spends much of its time on making typed arrays. */
export const none = /* @__PURE__ */ new Uint32Array(0);

export function sequence(count: number, first = 0): Uint32Array {
  const values = new Uint32Array(count);
  for (let index = 0; index < count; index++) values[index] = first + index;
  return values;
}

export function join(arrays: readonly Uint32Array[]): Uint32Array {
  const whole = new Uint32Array(arrays.reduce((sum, array) => sum + array.length, 0));
  arrays.reduce((at, array) => (whole.set(array, at), at + array.length), 0);
  return whole;
}

/** The largest value of each type stays unused, because WebGL2 always restarts there. */
export function narrowIndices(indices: IndexArray, vertices: number, leastBytes: 1 | 2 = 2): IndexArray {
  const Type = vertices <= 0xff && leastBytes === 1 ? Uint8Array : vertices <= 0xffff ? Uint16Array : Uint32Array;
  return indices instanceof Type ? indices : new Type(indices);
}

/** The vertices that a command names, split where it restarts. The arrays are new. */
function runsOf(command: MeshCommand, vertices: number): Uint32Array[] {
  const { indices, first = 0, baseVertex = 0, restart } = command;
  const count = command.count ?? (indices?.length ?? vertices) - first;
  if (!indices) return [sequence(count, first)];
  const all = new Uint32Array(Math.max(Math.min(count, indices.length - first), 0));
  for (let at = 0; at < all.length; at++) all[at] = indices[first + at];
  if (restart === undefined && baseVertex === 0) return [all];
  const runs: Uint32Array[] = [];
  let start = 0;
  for (let at = 0; at <= all.length; at++) {
    if (at < all.length && all[at] !== restart) {
      all[at] += baseVertex;
    } else {
      if (at > start) runs.push(all.subarray(start, at));
      start = at + 1;
    }
  }
  return runs;
}

/** Strips, fans and loops are unrolled, keeping each primitive's winding and last vertex. The arrays are new. */
export function listsOf(mesh: MeshData, commands = mesh.commands): Lists {
  const found: Record<keyof Lists, Uint32Array[]> = { triangles: [], lines: [], points: [] };
  for (const command of commands) {
    const { primitive } = command;
    const kind = primitive === 'points' ? 'points' : primitive.startsWith('line') ? 'lines' : 'triangles';
    const runs = runsOf(command, vertexCount(mesh)).map((run) => unroll(primitive, run));
    if (found[kind].length === 0) found[kind] = runs;
    else for (const run of runs) found[kind].push(run);
  }
  return { triangles: joined(found.triangles), lines: joined(found.lines), points: joined(found.points) };
}

const joined = (runs: readonly Uint32Array[]): Uint32Array => (runs.length > 1 ? join(runs) : (runs[0] ?? none));

/** The mesh's own indices, where they are one whole list of triangles and so need no unrolling. */
export function plainTriangles({ commands }: MeshData): IndexArray | undefined {
  if (commands.length !== 1) return undefined;
  const { primitive, indices, first, count, baseVertex, restart } = commands[0];
  const whole = !first && !baseVertex && count === undefined && restart === undefined;
  return whole && primitive === 'triangles' && indices?.length && indices.length % 3 === 0 ? indices : undefined;
}

export function commandsOf(lists: Partial<Lists>, vertices: number): MeshCommand[] {
  const kinds = listKinds.filter((kind) => lists[kind]?.length);
  return kinds.map((primitive) => ({ primitive, indices: narrowIndices(lists[primitive] as Uint32Array, vertices) }));
}

export function mapLists(lists: Lists, change: (list: Uint32Array) => Uint32Array): Lists {
  const each = (list: Uint32Array): Uint32Array => (list.length > 0 ? change(list) : none);
  return { triangles: each(lists.triangles), lines: each(lists.lines), points: each(lists.points) };
}

/** Turns triangles over, in place. */
export function reverseWinding(triangles: Uint32Array): void {
  for (let at = 0; at < triangles.length; at += 3) {
    const first = triangles[at];
    triangles[at] = triangles[at + 1];
    triangles[at + 1] = first;
  }
}

function unroll(primitive: Primitive, run: Uint32Array): Uint32Array {
  const { length } = run;
  if (primitive === 'points') return run;
  if (primitive === 'lines' || primitive === 'triangles') {
    const spare = length % (primitive === 'lines' ? 2 : 3);
    return spare ? run.subarray(0, length - spare) : run;
  }
  if (primitive === 'line-strip' || primitive === 'line-loop') {
    const list = new Uint32Array(length < 2 ? 0 : 2 * (primitive === 'line-loop' ? length : length - 1));
    for (let at = 0; at < list.length; at++) list[at] = run[((at + 1) >> 1) % length];
    return list;
  }
  const list = new Uint32Array(3 * Math.max(length - 2, 0));
  for (let at = 0; at + 2 < length; at++) {
    const odd = at & 1;
    list[at * 3] = primitive === 'triangle-fan' ? run[0] : run[at + odd];
    list[at * 3 + 1] = primitive === 'triangle-fan' ? run[at + 1] : run[at + 1 - odd];
    list[at * 3 + 2] = run[at + 2];
  }
  return list;
}
