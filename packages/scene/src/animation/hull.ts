import { box3, type Box3, type ReadonlyBox3 } from '@biprism/math';
import { vec3 } from 'gl-matrix';
import type { GeometryBounds } from '../extension.js';
import type { BindPose } from './bind-pose.js';
import type { RigPart } from './rig.js';

export const diagonal = (box: ReadonlyBox3): number => (box3.isEmpty(box) ? 0 : vec3.distance(box.min, box.max));

/** A box's bounds, widened on every side by a share of its diagonal. */
export function boundsOf(box: ReadonlyBox3, share: number): GeometryBounds {
  const margin = share * diagonal(box);
  const center = box3.center([0, 0, 0], box);
  const extent = [0, 1, 2].map((axis) => Math.max(0, box.max[axis] - center[axis]) + margin);
  return { center, extent, radius: Math.hypot(...extent) };
}

const morphed = /* @__PURE__ */ new Float64Array(3);

/**
 * Bounds the pose of some parts without their vertices. It keeps a box round those that each joint moves. A skinned
 * vertex is an average of points in the moved boxes, so a box round these holds it too.
 */
export class Hull {
  /** For each joint: its place in a palette, then its box's centre and half its size. */
  readonly #joints: Float64Array;
  /** For each morph target: the place of its weight, then the farthest that it moves a vertex along each axis. */
  readonly #targets: Float64Array;

  constructor({ data, ranges, vertexLength, changeLength }: BindPose, parts: readonly RigPart[]) {
    const boxes = new Map<number, Box3>();
    const reaches = new Map<number, number[]>();
    for (const { first, count } of parts.map((part) => ranges.get(part)!)) {
      for (let at = first * vertexLength; at < (first + count) * vertexLength; at += vertexLength) {
        const point = data.subarray(at, at + 3);
        for (let slot = 0; slot < 4 && data[at + 12 + slot] > 0; slot++) {
          const place = 4 * data[at + 8 + slot];
          const box = boxes.get(place) ?? box3.create();
          vec3.min(box.min, box.min, point);
          vec3.max(box.max, box.max, point);
          boxes.set(place, box);
        }
        for (let left = data[at + 7], change = 4 * data[at + 3]; left > 0; left--, change += changeLength) {
          const reach = reaches.get(data[change + 3]) ?? [0, 0, 0];
          for (let axis = 0; axis < 3; axis++) reach[axis] = Math.max(reach[axis], Math.abs(data[change + axis]));
          reaches.set(data[change + 3], reach);
        }
      }
    }
    const joints = [...boxes].map(([place, box]) => ({ place, ...boundsOf(box, 0) }));
    this.#joints = Float64Array.from(joints.flatMap(({ place, center, extent }) => [place, ...center, ...extent]));
    this.#targets = Float64Array.from([...reaches].flat(2));
  }

  measure(out: Box3, palette: Float32Array): Box3 {
    const joints = this.#joints;
    const targets = this.#targets;
    const { min, max } = box3.clear(out);
    morphed.fill(0);
    for (let at = 0; at < targets.length; at += 4) {
      for (let axis = 0; axis < 3; axis++) morphed[axis] += Math.abs(palette[targets[at]]) * targets[at + 1 + axis];
    }
    for (let at = 0; at < joints.length; at += 7) {
      for (let axis = 0, row = joints[at] | 0; axis < 3; axis++, row += 4) {
        let middle = palette[row + 3];
        let reach = 0;
        for (let i = 0; i < 3; i++) {
          middle += palette[row + i] * joints[at + 1 + i];
          reach += Math.abs(palette[row + i]) * (joints[at + 4 + i] + morphed[i]);
        }
        min[axis] = Math.min(min[axis], middle - reach);
        max[axis] = Math.max(max[axis], middle + reach);
      }
    }
    return out;
  }
}
