import { fail } from '@biprism/device/backend';
import { computeBounds, type MeshData } from '@biprism/mesh';
import type { ReadonlyVec3 } from 'gl-matrix';
import { Resource } from './resource.js';

/** What a `Geometry` takes beside its data. */
export interface GeometryOptions {
  /** For error messages. */
  readonly name?: string;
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
  #data!: MeshData;
  #center: ReadonlyVec3 | undefined;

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
    this.#center = undefined;
    return this;
  }

  /** @internal */
  get subject(): string {
    return `Geometry${this.name && ` "${this.name}"`}`;
  }

  /** @internal The middle of its bounds, which transparent meshes are sorted by. */
  get center(): ReadonlyVec3 {
    return (this.#center ??= this.#data.attributes.position ? computeBounds(this.#data).center : [0, 0, 0]);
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
