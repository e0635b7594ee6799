import type { MeshData } from '../mesh.js';
import { checkCounts, checkSizes, surface, turn } from './surface.js';

export interface SphereOptions {
  /** Default 0.5. */
  readonly radius?: number;
  /** Cells around the equator. Default 32. */
  readonly segments?: number;
  /** Cells from pole to pole. Default: half of `segments`. */
  readonly rings?: number;
}

/**
 * A sphere around the origin, with its poles on the y axis. u is the longitude and v the latitude.
 *
 * @example
 * const ball = sphere({ radius: 2, segments: 64 });
 */
export function sphere({ radius = 0.5, segments = 32, rings = Math.ceil(segments / 2) }: SphereOptions = {}): MeshData {
  checkSizes('sphere', { radius });
  checkCounts('sphere', 3, { segments });
  checkCounts('sphere', 2, { rings });
  return surface([
    {
      columns: segments,
      rows: rings,
      pointAtBottom: true,
      pointAtTop: true,
      vertex(u, v) {
        const [sin, cos] = turn(u - 0.5);
        const [y, ring] = turn((v - 0.5) / 2);
        const [x, z] = [sin * ring, cos * ring];
        return { position: [x * radius, y * radius, z * radius], normal: [x, y, z] };
      },
    },
  ]);
}
