import { computeNormals, type MeshData } from '@biprism/mesh';
import type { Color } from './palette.js';

/** A cross-section that a limb passes near, and the joint that carries it. */
export type Station = readonly [joint: number, x: number, y: number, z: number, width: number, height?: number];

/** `below` is 1 on a limb's underside, and −1 on its back. `z` is that of the cross-section. */
export type Paint = (below: number, z: number) => Color;

/** Collects smooth, closed limbs that bend with their joints, as one skinned mesh. */
export class Loft {
  readonly #data = { position: [] as number[], color: [] as number[], joints: [] as number[], weights: [] as number[] };
  readonly #indices: number[] = [];

  /** A limb should run more along y and z than along x. */
  add(stations: readonly Station[], paint: Paint, sides: number, ringsInSpan: number): void {
    const { position, color, joints, weights } = this.#data;
    const rings = (stations.length + 1) * ringsInSpan + 1;
    const first = position.length / 3;
    for (let ring = 0; ring < rings; ring++) {
      const { near, shares, values } = sectionAt(stations, ring / ringsInSpan);
      const [x, y, z, width, height] = values;
      const [before, after] = [-0.6, 0.6].map((step) => sectionAt(stations, ring / ringsInSpan + step).values);
      const slope = Math.atan2(after[1] - before[1], after[2] - before[2]);
      for (let side = 0; side < sides; side++) {
        const angle = (2 * Math.PI * side) / sides;
        const up = height * Math.cos(angle);
        position.push(x + width * Math.sin(angle), y + up * Math.cos(slope), z - up * Math.sin(slope));
        color.push(...paint(-Math.cos(angle), z));
        joints.push(...near.map(([joint]) => joint));
        weights.push(...shares);
        const [a, b] = [side, (side + 1) % sides].map((each) => first + ring * sides + each);
        if (ring > 0) this.#indices.push(a - sides, a, b, a - sides, b, b - sides);
      }
    }
  }

  finish(): MeshData {
    const { position, color, joints, weights } = this.#data;
    const attributes = {
      position: { size: 3, data: Float32Array.from(position) },
      color: { size: 3, data: Float32Array.from(color) },
      joints: { size: 4, data: Uint8Array.from(joints) },
      weights: { size: 4, data: Float32Array.from(weights) },
    };
    const commands = [{ primitive: 'triangles', indices: Uint16Array.from(this.#indices) }] as const;
    return computeNormals({ attributes, commands }, { creaseAngle: Math.PI });
  }
}

/** A cubic B-spline. The shares that it takes of four stations are also a vertex's weights, so the skin bends smoothly. */
function sectionAt(
  stations: readonly Station[],
  along: number,
): { near: Station[]; shares: number[]; values: number[] } {
  const span = Math.floor(along);
  const t = along - span;
  const near = [-2, -1, 0, 1].map((step) => stations[Math.max(0, Math.min(span + step, stations.length - 1))]);
  const shares = [(1 - t) ** 3, 4 - 6 * t * t + 3 * t ** 3, 1 + 3 * t * (1 + t - t * t), t ** 3].map((s) => s / 6);
  const values = [1, 2, 3, 4, 5].map((part) =>
    near.reduce((sum, station, i) => sum + shares[i] * (station[part] ?? station[4]), 0),
  );
  return { near, shares, values };
}
