import type { Device, DrawOptions } from '@biprism/device';
import type { Shading } from '../batching/shading.js';
import type { Mesh } from '../graph/mesh.js';
import type { Geometry } from '../resources/geometry.js';
import type { GpuCopy } from '../resources/resource.js';
import type { VertexSource } from './vertex-source.js';

/** Only a geometry that brings instances of its own has `instances`, and then its shading must have none. */
export type Command = Pick<
  DrawOptions,
  'primitive' | 'indices' | 'first' | 'count' | 'baseVertex' | 'restart' | 'instances'
>;

/** A geometry on a device. */
export interface GeometryCopy extends GpuCopy {
  readonly device: Device;
  /** The geometry's `contents` that this holds, or −1 once it is disposed. */
  readonly contents: number;
  place(mesh: Mesh, shading: Shading, sharing: boolean): Placement;
  /** False when the new contents need a new copy. */
  refill(geometry: Geometry): boolean;
}

/** All that a draw needs of a geometry. */
export interface Placement {
  readonly copy: GeometryCopy;
  /** The geometry's `contents` when it was placed. */
  readonly contents: number;
  readonly source: VertexSource;
  /** The geometry's own commands, then those of each of its `lods`. */
  readonly levels: readonly (readonly Command[])[];
  readonly clockwise: boolean;
  /** Whether sharing buffers was allowed. */
  readonly sharing: boolean;
}
