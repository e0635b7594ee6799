import type { ReadonlyBox3 } from '@biprism/math';
import type { ReadonlyVec3 } from 'gl-matrix';
import type { Mesh, SceneNode } from '../index.js';

/** A room: the meshes below a node, and the box in the world in which a camera counts as inside. */
export interface Cell {
  readonly node: SceneNode;
  readonly bounds: ReadonlyBox3;
  /** The only other cells that can be seen from inside. Give it, or have `computeVisibleSets` fill it. */
  visibleSet: readonly Cell[] | undefined;
}

/** An opening between two cells. */
export interface Portal {
  readonly cells: readonly [Cell, Cell];
  /** A flat polygon in the world that covers the opening. */
  readonly corners: readonly ReadonlyVec3[];
  /** False while a door hides all that is behind it. */
  open: boolean;
}

export interface Room extends Cell {
  readonly portals: Portal[];
  /** The part of the picture in which it shows: left, bottom, right and top, from −1 to 1. */
  readonly window: Float64Array;
  meshes: Mesh[];
}

export const beyond = ({ cells }: Portal, from: Cell): Room => cells[cells[0] === from ? 1 : 0] as Room;
