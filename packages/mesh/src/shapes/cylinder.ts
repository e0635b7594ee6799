import type { MeshData } from '../mesh.js';
import { checkCounts, checkSizes, surface, turn, type Patch } from './surface.js';

export interface ConeOptions {
  /** Default 0.5. */
  readonly radius?: number;
  /** Along y. Default 1. */
  readonly height?: number;
  /** Cells around the axis. Default 32. */
  readonly segments?: number;
  /** Whether the ends are closed. Default true. */
  readonly caps?: boolean;
}

export interface CylinderOptions extends ConeOptions {
  /** Default: `radius`. */
  readonly topRadius?: number;
}

/**
 * An upright cylinder with its middle at the origin.
 *
 * @example
 * const column = cylinder({ radius: 0.3, height: 4 });
 */
export function cylinder(options: CylinderOptions = {}): MeshData {
  return tapered('cylinder', options);
}

/**
 * A cone that points up, with the origin half way up its axis.
 *
 * @example
 * const treetop = cone({ radius: 1.5, height: 3 });
 */
export function cone(options: ConeOptions = {}): MeshData {
  return tapered('cone', { ...options, topRadius: 0 });
}

function tapered(shape: string, options: CylinderOptions): MeshData {
  const { radius = 0.5, topRadius = radius, height = 1, segments = 32, caps = true } = options;
  checkSizes(shape, { radius, topRadius, height });
  checkCounts(shape, 3, { segments });
  const slope = Math.atan2(radius - topRadius, height);
  const [out, up] = [Math.cos(slope), Math.sin(slope)];
  const patches: Patch[] = [
    {
      columns: segments,
      rows: 1,
      pointAtBottom: radius === 0,
      pointAtTop: topRadius === 0,
      vertex(u, v) {
        const reach = v ? topRadius : radius;
        // A tip belongs to one triangle, so it takes the normal at the middle of that triangle.
        const around = reach ? u : Math.min(Math.max(u + (v ? -0.5 : 0.5) / segments, 0), 1);
        const [sin, cos] = turn(around - 0.5);
        return {
          position: [sin * reach, (v - 0.5) * height, cos * reach],
          normal: [sin * out, up, cos * out],
          uv: [around, v],
        };
      },
    },
  ];
  if (caps && radius > 0) patches.push(cap(radius, height, -1, segments));
  if (caps && topRadius > 0) patches.push(cap(topRadius, height, 1, segments));
  return surface(patches);
}

function cap(radius: number, height: number, side: 1 | -1, segments: number): Patch {
  return {
    columns: segments,
    rows: 1,
    pointAtBottom: side < 0,
    pointAtTop: side > 0,
    vertex(u, v) {
      const [sin, cos] = turn(u - 0.5);
      const out = side > 0 ? 1 - v : v;
      return {
        position: [sin * out * radius, (side * height) / 2, cos * out * radius],
        normal: [0, side, 0],
        uv: [0.5 + (sin * out) / 2, 0.5 - (side * cos * out) / 2],
      };
    },
  };
}
