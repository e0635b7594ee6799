import { fail } from '@biprism/device/backend';
import { computeBounds, toFloats, type MeshData } from '@biprism/mesh';
import type { ReadonlyVec3 } from 'gl-matrix';
import type { GeometryCopy } from '../gpu/placement.js';
import type { Choices } from '../gpu/vertex-streams.js';
import type { Painter } from '../render/painter.js';
import { Resource, resourceChanges } from './resource.js';

/** What a `Geometry` takes beside its data. */
export interface GeometryOptions {
  /** For error messages. */
  readonly name?: string;
}

/** @internal A box and a sphere about one centre. */
export interface GeometryBounds {
  readonly center: ReadonlyVec3;
  /** Half the box's size. */
  readonly extent: readonly number[];
  /** `Infinity` where the positions do not tell. */
  readonly radius: number;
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
  readonly choices = new Map<string | undefined, Map<string, Choices>>();
  #data!: MeshData;
  #bounds: GeometryBounds | undefined;

  constructor(data: MeshData, options: GeometryOptions = {}) {
    super(options.name);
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

  /** @internal For a kind of geometry that lies on the GPU in a way of its own. */
  upload?(painter: Painter): GeometryCopy;

  /** @internal */
  get subject(): string {
    return `Geometry${this.name && ` "${this.name}"`}`;
  }

  /** @internal */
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
    this.choices.clear();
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
