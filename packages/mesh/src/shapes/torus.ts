import type { MeshData } from '../mesh.js';
import { checkCounts, checkSizes, surface, turn } from './surface.js';

export interface TorusOptions {
  /** From the centre to the middle of the tube. Default 0.375. */
  readonly radius?: number;
  /** The tube's radius. Default: a third of `radius`. */
  readonly tube?: number;
  /** Cells around the ring. Default 48. */
  readonly segments?: number;
  /** Cells around the tube. Default 24. */
  readonly tubeSegments?: number;
}

/**
 * A ring around the y axis. u runs around the ring and v around the tube.
 *
 * @example
 * const hoop = torus({ radius: 1, tube: 0.05 });
 */
export function torus(options: TorusOptions = {}): MeshData {
  const { radius = 0.375, tube = radius / 3, segments = 48, tubeSegments = 24 } = options;
  checkSizes('torus', { radius, tube });
  checkCounts('torus', 3, { segments, tubeSegments });
  return surface([
    {
      columns: segments,
      rows: tubeSegments,
      vertex(u, v) {
        const [sin, cos] = turn(u - 0.5);
        const [up, out] = turn(v - 0.5);
        const reach = radius + tube * out;
        return { position: [sin * reach, up * tube, cos * reach], normal: [sin * out, up, cos * out] };
      },
    },
  ]);
}
