import type { DrawOptions } from '@biprism/device';
import type { GpuGeometry } from './gpu-geometry.js';
import type { VertexSource } from './vertex-source.js';

export type Command = Pick<DrawOptions, 'primitive' | 'indices' | 'first' | 'count' | 'baseVertex' | 'restart'>;

/** All that a draw needs of a geometry. */
export interface Placement {
  readonly copy: GpuGeometry;
  /** The geometry's `contents` when it was placed. */
  readonly contents: number;
  readonly source: VertexSource;
  /** The geometry's own commands, then those of each of its `lods`. */
  readonly levels: readonly (readonly Command[])[];
  readonly clockwise: boolean;
  /** Whether sharing buffers was allowed. */
  readonly sharing: boolean;
}
