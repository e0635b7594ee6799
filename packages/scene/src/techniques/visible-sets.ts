import { vec3, type ReadonlyVec3 } from 'gl-matrix';
import { beyond, type Cell, type Portal, type Room } from './cell.js';

/** How far a point lies past a portal, for someone who leaves a cell through it. */
function distancePast({ corners }: Portal, { bounds }: Cell): (point: ReadonlyVec3) => number {
  const normal: vec3 = [0, 0, 0];
  const offset = (point: ReadonlyVec3): vec3 => vec3.subtract([], point, corners[0]);
  for (let i = 2; i < corners.length; i++)
    vec3.add(normal, normal, vec3.cross([], offset(corners[i - 1]), offset(corners[i])));
  const side = -Math.sign(vec3.dot(normal, offset(vec3.lerp([], bounds.min, bounds.max, 0.5))));
  // A portal through the middle of its cell has no far side, so it rules nothing out.
  return (point) => (side === 0 ? NaN : side * vec3.dot(normal, offset(point)));
}

/** A line of sight that leaves by one portal can pass only those that lie partly past it, and face away from it. */
export function visibleFrom(start: Room): Cell[] {
  const seen = new Set<Cell>();
  for (const first of start.portals) {
    const pastFirst = distancePast(first, start);
    const reached = new Set([beyond(first, start)]);
    for (const room of reached) {
      seen.add(room);
      for (const next of room.portals) {
        const pastNext = distancePast(next, room);
        const hidden =
          next.corners.every((corner) => pastFirst(corner) <= 0) ||
          first.corners.every((corner) => pastNext(corner) >= 0);
        if (next !== first && !hidden) reached.add(beyond(next, room));
      }
    }
  }
  seen.delete(start);
  return [...seen];
}
