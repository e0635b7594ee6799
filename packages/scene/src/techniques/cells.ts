import { fail } from '@biprism/device/backend';
import { frustum, type ReadonlyBox3 } from '@biprism/math';
import type { ReadonlyVec3 } from 'gl-matrix';
import { describeNode, type View } from '../extension.js';
import { Mesh, SceneNode, type Technique } from '../index.js';
import { beyond, type Cell, type Portal, type Room } from './cell.js';
import { visibleFrom } from './visible-sets.js';

const isPoint = (point: ReadonlyVec3): boolean => Number.isFinite(point?.[0] + point?.[1] + point?.[2]);

/**
 * Rooms and the openings between them. From inside a room, another is drawn only where it shows through open portals,
 * and only if it is in the room's visible set. Meshes in no cell are always drawn, as is everything from outside.
 *
 * @example
 * const cells = scene.use(new Cells());
 * const hall = cells.add(hallNode, { min: [0, 0, 0], max: [4, 3, 4] });
 * const cellar = cells.add(cellarNode, { min: [4, 0, 0], max: [8, 3, 4] });
 * const door = cells.connect(hall, cellar, [[4, 0, 1], [4, 0, 2], [4, 2, 2], [4, 2, 1]]);
 */
export class Cells implements Technique {
  enabled = true;
  /** @internal */
  readonly name = 'cells';
  /** @internal */
  readonly order = -20;
  readonly #rooms = new Map<SceneNode, Room>();
  readonly #list: Room[] = [];
  readonly #waiting: Room[] = [];
  readonly #opening = new Float64Array(4);
  readonly #matrix = new Float64Array(16);
  readonly #planes = frustum.create();
  /** That of the batches when the rooms' meshes were collected. */
  #version = -1;

  /** Makes a cell of the meshes that are, or later come, below a node. `bounds` is in the world. */
  add(node: SceneNode, bounds: ReadonlyBox3): Cell {
    if (!(node instanceof SceneNode && isPoint(bounds?.min) && isPoint(bounds.max))) {
      fail('option/invalid', 'Cells', 'add takes a node, then its box in the world as { min, max }.');
    }
    if (this.#rooms.has(node)) fail('option/invalid', 'Cells', `${describeNode(node)} is a cell already.`);
    const room: Room = { node, bounds, visibleSet: undefined, portals: [], window: new Float64Array(4), meshes: [] };
    this.#rooms.set(node, room);
    this.#list.push(room);
    this.#version = -1;
    return room;
  }

  /** Joins two cells by an opening, which is seen through both ways. */
  connect(first: Cell, second: Cell, corners: readonly ReadonlyVec3[]): Portal {
    const rooms = [first, second].map((cell) => this.#rooms.get(cell?.node));
    if (
      rooms[0] !== first ||
      rooms[1] !== second ||
      !first ||
      first === second ||
      !(corners?.length >= 3 && corners.every(isPoint))
    ) {
      fail('option/invalid', 'Cells', 'connect takes two cells that add returned, then three or more corners.');
    }
    const portal: Portal = { cells: [first, second], corners, open: true };
    for (const room of rooms) room!.portals.push(portal);
    return portal;
  }

  /** Fills each cell's `visibleSet` from the portals, open or not. It may include too much, but never too little. */
  computeVisibleSets(): this {
    for (const room of this.#list) room.visibleSet = visibleFrom(room);
    return this;
  }

  /** @internal */
  select(view: View): void {
    const { cameraMatrix, projectionMatrix: projection } = view;
    // Parallel rays do not start from the camera's cell.
    if (projection[11] === 0) return;
    const rooms = this.#list;
    for (let i = 0; i < rooms.length; i++) rooms[i].window.fill(Infinity, 0, 2).fill(-Infinity, 2);
    let indoors = false;
    for (let i = 0; i < rooms.length; i++) {
      const { min, max } = rooms[i].bounds;
      let inside = true;
      for (let axis = 0; axis < 3; axis++)
        inside &&= cameraMatrix[12 + axis] >= min[axis] && cameraMatrix[12 + axis] <= max[axis];
      if (inside) this.#lookFrom(rooms[i], view);
      indoors ||= inside;
    }
    if (!indoors) return;
    if (view.batchesVersion !== this.#version) this.#collect();
    this.#version = view.batchesVersion;
    for (let i = 0; i < rooms.length; i++) this.#cull(rooms[i], view);
  }

  #lookFrom(start: Room, view: View): void {
    const { visibleSet } = start;
    const waiting = this.#waiting;
    this.#opening.fill(-1, 0, 2).fill(1, 2);
    this.#widen(start);
    if (visibleSet && start.portals.length === 0) for (const cell of visibleSet) this.#widen(cell as Room);
    // Windows only grow, and to finitely many edges, so this ends even where rooms form a ring.
    for (let room: Room | undefined = start; room; room = waiting.pop()) {
      for (let i = 0; i < room.portals.length; i++) {
        const portal = room.portals[i];
        const next = beyond(portal, room);
        if (!portal.open || (visibleSet && !visibleSet.includes(next))) continue;
        if (this.#project(portal, room.window, view) && this.#widen(next)) waiting.push(next);
      }
    }
  }

  /** Finds the part of a window that a portal covers. False if there is none. */
  #project({ corners }: Portal, window: Float64Array, { cullingMatrix: m, width, height }: View): boolean {
    const opening = this.#opening.fill(Infinity, 0, 2).fill(-Infinity, 2);
    let behind = 0;
    for (let i = 0; i < corners.length; i++) {
      const point = corners[i];
      const w = m[3] * point[0] + m[7] * point[1] + m[11] * point[2] + m[15];
      if (w < 0) behind++;
      for (let axis = 0; axis < 2; axis++) {
        const at = (m[axis] * point[0] + m[axis + 4] * point[1] + m[axis + 8] * point[2] + m[axis + 12]) / w;
        // A portal that reaches behind the camera may cover anything.
        const margin = 2 / (axis ? height : width);
        opening[axis] = w > 0 ? Math.min(opening[axis], at - margin) : -Infinity;
        opening[axis + 2] = w > 0 ? Math.max(opening[axis + 2], at + margin) : Infinity;
      }
    }
    for (let axis = 0; axis < 2; axis++) {
      opening[axis] = Math.max(opening[axis], window[axis]);
      opening[axis + 2] = Math.min(opening[axis + 2], window[axis + 2]);
    }
    return behind < corners.length && opening[0] < opening[2] && opening[1] < opening[3];
  }

  /** Adds the opening to a room's window. Returns whether that grew. */
  #widen({ window }: Room): boolean {
    let grew = false;
    for (let edge = 0; edge < 4; edge++) {
      if (edge < 2 ? this.#opening[edge] >= window[edge] : this.#opening[edge] <= window[edge]) continue;
      window[edge] = this.#opening[edge];
      grew = true;
    }
    return grew;
  }

  #cull({ window, meshes }: Room, view: View): void {
    const toClip = view.cullingMatrix;
    const seen = window[0] < window[2];
    if (seen) {
      const matrix = this.#matrix;
      matrix.set(toClip);
      for (let axis = 0; axis < 2; axis++) {
        const middle = (window[axis] + window[axis + 2]) / 2;
        for (let at = 0; at < 16; at += 4) {
          matrix[at + axis] = (toClip[at + axis] - middle * toClip[at + 3]) / (window[axis + 2] - middle);
        }
      }
      frustum.fromMat4(this.#planes, matrix);
    }
    for (let i = 0; i < meshes.length; i++)
      if (!(seen && view.intersects(meshes[i], this.#planes))) view.hide(meshes[i]);
  }

  /** A cell inside another keeps its meshes to itself. */
  #collect(): void {
    for (const room of this.#list) {
      room.meshes = [];
      for (let nodes = [room.node], node; (node = nodes.pop());) {
        if (node instanceof Mesh) room.meshes.push(node);
        for (const child of node.children) if (!this.#rooms.has(child)) nodes.push(child);
      }
    }
  }
}
