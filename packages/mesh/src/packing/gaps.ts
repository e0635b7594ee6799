// Finds surfaces that lie so close that rounding to the grid could make them meet: a decal on a wall, the two sides of
// a thin sheet, a slit between tiles. Surfaces that touch or cross have no gap to keep, and nor have
// curved ones that come close in passing, as the folds of a sculpt do.
import { vec3, type ReadonlyMat4 } from 'gl-matrix';
import type { MeshData } from '../mesh.js';
import { scratch } from '../process/scratch.js';
import { firstEqual } from '../process/weld.js';
import { toFloats, vertexCount } from '../vertex/attribute.js';
import { BoxTree } from './box-tree.js';

/** A conformed list of triangles, somewhere in the world. */
export interface Surface {
  readonly geometry: MeshData;
  readonly matrix: ReadonlyMat4;
  /** Of its grid, in the world. */
  readonly step: number;
  /** Surfaces of different scenes are never drawn together. */
  readonly scene: number;
}

/** A gap is at risk below this many times what rounding can take from it, and is then given this many steps. */
const [margin, stepsAcross] = [1.5, 4];
/** Rounding moves a vertex by up to half a step along each axis. */
const reachInSteps = (margin * Math.sqrt(3)) / 2;
/** Below these shares of a step and of the coordinates, a distance is an exporter's rounding. */
const [leastOfStep, leastOfPlace] = [2 ** -9, 2 ** -19];
/** A gap that varies by less than this share of itself across a triangle was made so. */
const evenness = 1 / 256;
/** So was any that lies under this share of a connected piece's area. */
const leastCover = 0.1;
/** Keeps the time linear where very many triangles lie on top of each other. */
const mostNeighbors = 64;

/** For each surface, the largest step in the world that keeps its gaps open: `Infinity` where its own will do. */
export function stepsThatKeepGaps(surfaces: readonly Surface[]): Float64Array {
  const finder = new GapFinder(surfaces);
  finder.search();
  return finder.limits;
}

class GapFinder {
  readonly limits: Float64Array;
  readonly #surfaces: readonly Surface[];
  /** In the world. */
  readonly #points: Float64Array;
  /** By corner, whether the edge that starts there has no triangle on its other side. */
  readonly #open: Uint8Array;
  /** By vertex, another of the same connected piece, as a union-find forest. */
  readonly #pieces: Uint32Array;
  /** By triangle: where its three corners are in `points`, its surface, its normal and its area. */
  readonly #corners: Uint32Array;
  readonly #owners: Uint32Array;
  readonly #normals: Float64Array;
  readonly #areas: Float32Array;
  /** By triangle, the narrowest uneven gap under it. */
  readonly #uneven = new Map<number, { other: number; limit: number }>();

  constructor(surfaces: readonly Surface[]) {
    const total = (size: (geometry: MeshData) => number): number =>
      surfaces.reduce((sum, { geometry }) => sum + size(geometry), 0);
    this.limits = new Float64Array(surfaces.length).fill(Infinity);
    this.#surfaces = surfaces;
    this.#pieces = new Uint32Array(total(vertexCount));
    this.#points = new Float64Array(3 * this.#pieces.length);
    this.#corners = new Uint32Array(total(({ commands }) => commands[0].indices?.length ?? 0));
    this.#open = new Uint8Array(this.#corners.length);
    this.#owners = new Uint32Array(this.#corners.length / 3);
    this.#normals = new Float64Array(this.#corners.length);
    this.#areas = new Float32Array(this.#owners.length);
    let [first, corner] = [0, 0];
    surfaces.forEach(({ geometry, matrix: m }, owner) => {
      const [local, indices = []] = [toFloats(geometry.attributes.position), geometry.commands[0].indices];
      for (let at = 0; at < local.length; at += 3) {
        for (let axis = 0; axis < 3; axis++) {
          this.#points[first + at + axis] =
            m[axis] * local[at] + m[4 + axis] * local[at + 1] + m[8 + axis] * local[at + 2] + m[12 + axis];
        }
      }
      const same = firstEqual([{ data: local, size: 3 }], local.length / 3);
      markOpen(this.#open, corner, same, indices);
      for (let vertex = 0; vertex < same.length; vertex++) this.#pieces[first / 3 + vertex] = first / 3 + same[vertex];
      this.#owners.fill(owner, corner / 3, (corner + indices.length) / 3);
      for (let at = 0; at < indices.length; at++) this.#corners[corner++] = first + 3 * indices[at];
      first += local.length;
    });
    for (let at = 0; at < this.#corners.length; at += 3) this.#findNormal(at);
  }

  search(): void {
    const [points, corners, owners] = [this.#points, this.#corners, this.#owners];
    // Boxes are floats, so they are measured from a point of the model.
    const [x, y, z] = points;
    const boxes = new Float32Array(2 * corners.length);
    for (let at = 0; at < corners.length; at += 3) {
      const reach = reachInSteps * this.#surfaces[owners[at / 3]].step;
      for (let axis = 0; axis < 3; axis++) {
        const a = points[corners[at] + axis];
        const b = points[corners[at + 1] + axis];
        const c = points[corners[at + 2] + axis];
        boxes[2 * at + axis] = Math.min(a, b, c) - points[axis] - reach;
        boxes[2 * at + axis + 3] = Math.max(a, b, c) - points[axis] + reach;
      }
    }
    const tree = new BoxTree(boxes);
    const found = new Uint32Array(mostNeighbors);
    const probe = new Float64Array(3);
    for (let at = 0; at < corners.length; at += 3) {
      const { step, scene } = this.#surfaces[owners[at / 3]];
      // The middle of the triangle, then that of each open edge.
      for (let edge = -1; edge < 3; edge++) {
        const a = corners[at + Math.max(edge, 0)];
        const b = corners[at + (edge < 0 ? 1 : (edge + 1) % 3)];
        if (edge >= 0 && !this.#open[at + edge]) continue;
        for (let axis = 0; axis < 3; axis++) {
          const sum = points[a + axis] + points[b + axis];
          probe[axis] = edge < 0 ? (sum + points[corners[at + 2] + axis]) / 3 : sum / 2;
        }
        const count = tree.near(probe[0] - x, probe[1] - y, probe[2] - z, reachInSteps * step, found);
        for (let index = 0; index < count; index++) {
          const other = 3 * found[index];
          if (other === at || this.#surfaces[owners[other / 3]].scene !== scene) continue;
          if (!(Math.abs(dot(this.#normals, at, this.#normals, other)) > 0.9)) continue;
          if (edge < 0) this.#checkLayers(at, other, probe);
          else this.#checkSlit(at, other, a, b, corners[at + ((edge + 2) % 3)]);
        }
      }
    }
    if (this.#uneven.size > 0) this.#weighUneven();
  }

  #weighUneven(): void {
    const [corners, pieces] = [this.#corners, this.#pieces];
    const pieceAt = (corner: number): number => {
      let vertex = corners[corner] / 3;
      while (pieces[vertex] !== vertex) vertex = pieces[vertex] = pieces[pieces[vertex]];
      return vertex;
    };
    for (let corner = 0; corner < corners.length; corner++) {
      if (corner % 3) pieces[pieceAt(corner)] = pieceAt(corner - 1);
    }
    const [whole, covered] = [new Float64Array(pieces.length), new Float64Array(pieces.length)];
    for (let at = 0; at < corners.length; at += 3) whole[pieceAt(at)] += this.#areas[at / 3];
    for (const at of this.#uneven.keys()) covered[pieceAt(at)] += this.#areas[at / 3];
    for (const [at, { other, limit }] of this.#uneven) {
      if (covered[pieceAt(at)] >= leastCover * whole[pieceAt(at)]) this.#keep(at, other, limit);
    }
  }

  #findNormal(at: number): void {
    const normals = this.#normals;
    subtract(u, this.#points, this.#corners[at + 1], this.#corners[at]);
    subtract(v, this.#points, this.#corners[at + 2], this.#corners[at]);
    cross(w, u, v);
    // A triangle with no area gets NaN, which is parallel to nothing.
    const length = Math.sqrt(dot(w, 0, w, 0));
    this.#areas[at / 3] = length / 2;
    for (let axis = 0; axis < 3; axis++) normals[at + axis] = w[axis] / length;
  }

  /** A triangle whose middle is over another, and whose corners are all about as far from that. */
  #checkLayers(at: number, other: number, middle: Float64Array): void {
    const [points, corners, normals] = [this.#points, this.#corners, this.#normals];
    const level = dot(normals, other, points, corners[other]);
    let [low, high] = [Infinity, -Infinity];
    for (let corner = at; corner < at + 3; corner++) {
      const height = dot(normals, other, points, corners[corner]) - level;
      low = Math.min(low, height);
      high = Math.max(high, height);
    }
    const gap = low > 0 ? low : -high;
    if (!(gap > 0 && high - low <= gap)) return;
    for (let edge = 0; edge < 3; edge++) {
      const start = corners[other + edge];
      subtract(u, points, corners[other + ((edge + 1) % 3)], start);
      for (let axis = 0; axis < 3; axis++) v[axis] = middle[axis] - points[start + axis];
      if (dot(cross(w, u, v), 0, normals, other) < -1e-9 * dot(u, 0, u, 0)) return;
    }
    const limit = this.#limitFor(at, other, gap, normals, other);
    if (high - low <= gap * evenness + this.#surfaces[this.#owners[at / 3]].step * leastOfStep)
      this.#keep(at, other, limit);
    else if (limit < (this.#uneven.get(at)?.limit ?? Infinity)) this.#uneven.set(at, { other, limit });
  }

  /** An open edge from `a` to `b`, with an open edge of another triangle beside it, on the side away from `inner`. */
  #checkSlit(at: number, other: number, a: number, b: number, inner: number): void {
    const [points, corners] = [this.#points, this.#corners];
    subtract(u, points, b, a);
    const squared = dot(u, 0, u, 0);
    for (let axis = 0; axis < 3; axis++) v[axis] = this.#normals[at + axis] / Math.sqrt(squared);
    const outward = cross(w, u, v);
    const level = dot(outward, 0, points, a);
    if (!(dot(outward, 0, points, inner) < level)) return;
    const middle = dot(u, 0, points, a) + squared / 2;
    for (let edge = 0; edge < 3; edge++) {
      const [c, d] = [corners[other + edge], corners[other + ((edge + 1) % 3)]];
      if (!this.#open[other + edge]) continue;
      if ((dot(u, 0, points, c) - middle) * (dot(u, 0, points, d) - middle) > 0) continue;
      const [first, second] = [dot(outward, 0, points, c) - level, dot(outward, 0, points, d) - level];
      const gap = Math.min(first, second);
      const beyond = dot(outward, 0, points, corners[other + ((edge + 2) % 3)]) - level > gap;
      if (gap > 0 && beyond && Math.abs(first - second) <= gap / 4)
        this.#keep(at, other, this.#limitFor(at, other, gap, outward, 0));
    }
  }

  #keep(at: number, other: number, limit: number): void {
    for (const owner of [this.#owners[at / 3], this.#owners[other / 3]])
      this.limits[owner] = Math.min(this.limits[owner], limit);
  }

  /** The step that a gap needs. It lies along the direction at `from` in `directions`. */
  #limitFor(at: number, other: number, gap: number, directions: Float64Array, from: number): number {
    const [first, second] = [this.#owners[at / 3], this.#owners[other / 3]];
    const step = (this.#surfaces[first].step + this.#surfaces[second].step) / 2;
    let [slant, place] = [0, 0];
    for (let axis = 0; axis < 3; axis++) {
      let farthest = 0;
      for (let corner = 0; corner < 6; corner++) {
        const point = this.#corners[corner < 3 ? at + corner : other + corner - 3];
        farthest = Math.max(farthest, Math.abs(this.#points[point + axis]));
      }
      slant += Math.abs(directions[from + axis]);
      place += Math.abs(directions[from + axis]) * farthest;
    }
    const atRisk = gap < margin * step * slant && gap > step * leastOfStep && gap > place * leastOfPlace;
    return atRisk ? gap / (stepsAcross * slant) : Infinity;
  }
}

const balanceFor = /* @__PURE__ */ scratch(Int32Array);

/**
 * Around a closed vertex, each neighbour is reached once and left once, so their numbers cancel. Only the few edges
 * between the other vertices need looking up.
 */
function markOpen(open: Uint8Array, first: number, same: Uint32Array, indices: ArrayLike<number>): void {
  const balance = balanceFor(same.length).fill(0, 0, same.length);
  for (let at = 0; at < indices.length; at++) {
    const from = same[indices[at]];
    const to = same[indices[at % 3 === 2 ? at - 2 : at + 1]];
    balance[from] += Math.imul(to + 1, to + 0x9e3779b1);
    balance[to] -= Math.imul(from + 1, from + 0x9e3779b1);
  }
  let edges: Map<number, number> | undefined;
  for (let at = 0; at < indices.length; at++) {
    const from = same[indices[at]];
    const to = same[indices[at % 3 === 2 ? at - 2 : at + 1]];
    if (balance[from] === 0 || balance[to] === 0) continue;
    const twin = edges?.get(to * same.length + from);
    if (twin !== undefined) open[first + twin] = 0;
    else {
      open[first + at] = 1;
      (edges ??= new Map()).set(from * same.length + to, at);
    }
  }
}

// gl-matrix takes no offsets.
const [u, v, w] = [new Float64Array(3), new Float64Array(3), new Float64Array(3)];

function dot(a: Float64Array, at: number, b: Float64Array, from: number): number {
  return a[at] * b[from] + a[at + 1] * b[from + 1] + a[at + 2] * b[from + 2];
}

function subtract(out: Float64Array, points: Float64Array, a: number, b: number): void {
  for (let axis = 0; axis < 3; axis++) out[axis] = points[a + axis] - points[b + axis];
}

function cross(out: Float64Array, a: Float64Array, b: Float64Array): Float64Array {
  vec3.cross(out, a, b);
  return out;
}
