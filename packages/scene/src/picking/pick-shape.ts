import { box3, type Box3 } from '@biprism/math';
import { toFloats, type MeshCommand } from '@biprism/mesh';
import type { Geometry } from '../index.js';

/** A few primitives that follow each other in one command, and so mostly lie close together. */
export interface Patch {
  readonly command: number;
  /** The number of its first primitive within the command. */
  readonly first: number;
  /** Vertices for each primitive: 3, 2 or 1. */
  readonly corners: number;
  readonly vertices: Uint32Array;
  readonly bounds: Box3;
}

/** A geometry in the one form that picking reads. */
export interface PickShape {
  readonly contents: number;
  readonly positions: Float32Array;
  readonly bounds: Box3;
  readonly patches: readonly Patch[];
}

/** A geometry whose vertices are not where its data has them. */
export interface Posed extends Geometry {
  /** Grows when they move. */
  readonly revision: number;
  posedPositions(): Float32Array;
}

export const isPosed = (geometry: Geometry): geometry is Posed => 'posedPositions' in geometry;

const patchLength = 64;
const shapes = /* @__PURE__ */ new WeakMap<Geometry, PickShape>();

/** Made at first need, and again after `geometry.update()` or a change of pose. */
export function shapeOf(geometry: Geometry): PickShape {
  const contents = isPosed(geometry) ? geometry.revision : geometry.contents;
  let shape = shapes.get(geometry);
  if (shape?.contents !== contents) shapes.set(geometry, (shape = build(geometry, contents)));
  return shape;
}

function build(geometry: Geometry, contents: number): PickShape {
  const { attributes, commands } = geometry.data;
  const bounds = box3.create();
  const patches: Patch[] = [];
  if (!attributes.position) return { contents, positions: new Float32Array(), bounds, patches };
  const positions = isPosed(geometry) ? geometry.posedPositions() : toFloats(attributes.position, 3);
  commands.forEach((each, command) => {
    const corners = each.primitive === 'points' ? 1 : each.primitive.startsWith('line') ? 2 : 3;
    const list = unroll(each, corners, positions.length / 3);
    for (let first = 0; first * corners < list.length; first += patchLength) {
      const vertices = list.subarray(first * corners, (first + patchLength) * corners);
      const points = new Float32Array(3 * vertices.length);
      for (let i = 0; i < points.length; i++) points[i] = positions[3 * vertices[Math.floor(i / 3)] + (i % 3)];
      patches.push({ command, first, corners, vertices, bounds: box3.fromPoints(box3.create(), points) });
      box3.union(bounds, bounds, patches.at(-1)!.bounds);
    }
  });
  return { contents, positions, bounds, patches };
}

/** The vertices of each primitive in turn, with the winding that it is drawn with. */
function unroll(command: MeshCommand, corners: number, vertexCount: number): Uint32Array {
  const { primitive, indices, first = 0, baseVertex = 0, restart } = command;
  const end = command.count === undefined ? (indices?.length ?? vertexCount) : first + command.count;
  const vertex = (at: number): number => (indices ? indices[at] + baseVertex : at);
  const list: number[] = [];
  for (let at = first, start = first; at <= end; at++) {
    const before = at - start;
    if (at === end || (indices && indices[at] === restart)) {
      if (primitive === 'line-loop' && before > 1) list.push(vertex(at - 1), vertex(start));
      start = at + 1;
    } else if (primitive === 'triangle-fan') {
      if (before > 1) list.push(vertex(start), vertex(at - 1), vertex(at));
    } else if (primitive === 'triangle-strip') {
      if (before > 1) list.push(vertex(at - 2 + (before % 2)), vertex(at - 1 - (before % 2)), vertex(at));
    } else if (primitive.includes('-') ? before > 0 : (before + 1) % corners === 0) {
      for (let back = corners - 1; back >= 0; back--) list.push(vertex(at - back));
    }
  }
  return Uint32Array.from(list);
}
