import type { DrawOptions } from '@biprism/device';
import { describe, fail } from '@biprism/device/backend';
import { computeBounds, toFloats, type MeshData } from '@biprism/mesh';
import type { ReadonlyVec3 } from 'gl-matrix';
import { Resource, resourceChanges, type Gpu, type GpuCopy, type VertexSource } from './resource.js';
import type { VertexInputs } from './vertex-inputs.js';

/** What a `Geometry` takes beside its data. */
export interface GeometryOptions {
  /** For error messages. */
  readonly name?: string;
}

/** A box and a sphere about one centre. */
export interface GeometryBounds {
  readonly center: ReadonlyVec3;
  /** Half the box's size. */
  readonly extent: readonly number[];
  /** `Infinity` where the positions do not tell. */
  readonly radius: number;
}

/** Only a geometry that has `ownInstances` gives `instances`. */
export type GeometryCommand = Pick<
  DrawOptions,
  'primitive' | 'indices' | 'first' | 'count' | 'baseVertex' | 'restart' | 'instances'
>;

/** All that a draw needs of a geometry. Both members are read in each pass, so they may be getters. */
export interface GeometryBinding {
  readonly source: VertexSource;
  /** The geometry's own commands, then those of each of its `lods`. */
  readonly levels: readonly (readonly GeometryCommand[])[];
}

/** A geometry on one device. */
export interface GeometryCopy extends GpuCopy {
  /** Feeds a program's inputs. It is asked again after each `update` of the geometry. */
  bind(inputs: VertexInputs, geometry: Geometry): GeometryBinding;
  /** Follows an `update`. False when the new contents need a new copy. */
  refill(geometry: Geometry): boolean;
}

function boundsOf(data: MeshData): GeometryBounds {
  const { position } = data.attributes;
  const unknown = { center: [0, 0, 0], extent: [0, 0, 0], radius: Infinity };
  if (!position) return unknown;
  const { center, max, radius } = computeBounds(data);
  if (!Number.isFinite(radius + center[0] + center[1] + center[2])) return unknown;
  const projective = position.size === 4 && toFloats(position).some((value, i) => i % 4 === 3 && value !== 1);
  return { center, extent: max.map((high, axis) => high - center[axis]), radius: projective ? Infinity : radius };
}

/**
 * Vertices and draw commands that any number of meshes share. It keeps the arrays, and does not copy them.
 *
 * @example
 * const data = plane();
 * const water = new Geometry(data, { name: 'water' });
 * data.attributes.position.data[1] += 0.1;
 * water.update();
 */
export class Geometry extends Resource {
  /** @internal By attribute set, then by a material's `inputKey`. */
  readonly knownInputs = new Map<string | undefined, Map<string, VertexInputs>>();
  /** Set by a subclass whose commands have `instances`. Each of its meshes is then a draw of its own. */
  declare readonly ownInstances?: boolean;
  #data!: MeshData;
  #bounds: GeometryBounds | undefined;

  constructor(data: MeshData, options: GeometryOptions = {}) {
    super(options.name, 'geometries');
    this.#replace(data);
  }

  get data(): MeshData {
    return this.#data;
  }

  /** Says that the values in its arrays have changed; or, given data, replaces all of it. */
  update(data?: MeshData): this {
    if (data) this.#replace(data);
    this.contents++;
    this.#bounds = undefined;
    resourceChanges.count++;
    return this;
  }

  /** For a subclass that lies on the GPU in a way of its own. Its `data` then only names its attributes. */
  override upload?(gpu: Gpu): GeometryCopy;

  /** @internal */
  override refill(copy: GeometryCopy): boolean {
    return copy.refill(this);
  }

  /** @internal */
  get subject(): string {
    return describe('Geometry', this.name);
  }

  /** What it is culled by. A subclass that gives its own calls `update` when they change. */
  get bounds(): GeometryBounds {
    return (this.#bounds ??= boundsOf(this.#data));
  }

  #replace(data: MeshData): void {
    if (!data?.attributes || !Array.isArray(data.commands)) {
      fail('geometry/data', this.subject, 'it needs { attributes, commands }, such as box() from @biprism/mesh gives.');
    }
    for (const [name, attribute] of Object.entries(data.attributes)) {
      if (!ArrayBuffer.isView(attribute?.data) || attribute.data instanceof Float64Array || !attribute.size) {
        const shape = '{ data, size }, with a Float32Array or an integer typed array';
        fail('geometry/attribute', this.subject, `attribute "${name}" must be ${shape}.`);
      }
    }
    this.#data = data;
    this.knownInputs.clear();
    this.shape++;
  }
}

const wrappers = /* @__PURE__ */ new WeakMap<MeshData, Geometry>();

/** The same data always gives the same geometry, so that it is uploaded once. */
export function toGeometry(source: Geometry | MeshData): Geometry {
  if (source instanceof Geometry) return source;
  let geometry = wrappers.get(source);
  if (geometry?.data !== source) wrappers.set(source, (geometry = new Geometry(source)));
  return geometry;
}
