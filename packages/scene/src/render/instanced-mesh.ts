import type { ProgramTypes } from '@biprism/device';
import { glslType, suggest } from '@biprism/device/backend';
import type { ReadonlyBox3 } from '@biprism/math';
import type { MeshData } from '@biprism/mesh';
import { BulkArray, bulkRecords, type InstanceArray } from '../gpu/bulk-records.js';
import type { GpuResources } from '../gpu/gpu-resources.js';
import type { GpuVariant } from '../gpu/gpu-variant.js';
import type { InstanceSource } from '../gpu/vertex-source.js';
import { Mesh, type MeshOptions } from '../graph/mesh.js';
import { autoBinding, type AutoBinding } from '../resources/auto-uniforms.js';
import type { Geometry, GeometryBounds } from '../resources/geometry.js';
import type { Material } from '../resources/material.js';
import { StageCode } from '../visibility/instance-code.js';
import { plainUniform, type Instancing } from '../visibility/instance-program.js';

/** What an `InstancedMesh` takes beside its geometry and material. It keeps the arrays, and does not copy them. */
export interface InstancedMeshOptions<Types extends ProgramTypes = ProgramTypes> extends MeshOptions<Types> {
  /** 16 numbers for each instance: a column-major matrix into the node's space. */
  readonly matrices: Float32Array;
  /** Values for each instance, by the name of the uniform that they stand for. At most five. */
  readonly values?: Readonly<Record<string, InstanceArray>>;
  /** How many are drawn, from the first. Default: all. */
  readonly count?: number;
  /** A box in the node's space that holds them all. Without one, they are never culled. */
  readonly bounds?: ReadonlyBox3;
}

/** With the geometry's two and the matrices, that makes the eight vertex buffers that every GPU has. */
const maxValues = 5;
const arrayTypes = { float: Float32Array, int: Int32Array, uint: Uint32Array, bool: Uint32Array };

/** A record is a matrix in the node's space, so the node's own matrices come as uniforms. */
class BulkCode extends StageCode {
  static override uniforms(): AutoBinding[] {
    return [...super.uniforms().slice(0, 2), autoBinding('bp_node', 'model'), autoBinding('bp_nodeView', 'modelView')];
  }

  protected override outer(inView: boolean): string {
    return `bp_uniforms.bp_node${inView ? 'View' : ''}`;
  }

  protected override origin(position: string, outer: string | undefined): string {
    return `(${outer}*vec4(${position},1.0)).xyz`;
  }
}

/**
 * Many instances of a geometry from typed arrays, as one node and one draw. The material's GLSL needs no change, and
 * `gl_InstanceID` counts them.
 *
 * @example
 * const matrices = new Float32Array(16 * 100_000);
 * const grass = scene.add(new InstancedMesh(box(), material, { matrices }));
 * matrices.set([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 4, 0, 2, 1], 16 * 7);
 * grass.update(7, 1);
 */
export class InstancedMesh<Types extends ProgramTypes = ProgramTypes> extends Mesh<Types> {
  readonly matrices: Float32Array;
  readonly values: Readonly<Record<string, InstanceArray>>;
  /** @internal */
  readonly bulkInstancing: Instancing;
  /** @internal */
  bulkBounds!: GeometryBounds;
  readonly #matrices: BulkArray;
  readonly #values = new Map<string, BulkArray>();
  #count = 0;
  #bounds: ReadonlyBox3 | undefined;

  constructor(geometry: Geometry | MeshData, material: Material<Types>, options: NoInfer<InstancedMeshOptions<Types>>) {
    super(geometry, material, options);
    const { matrices, values = {}, count, bounds } = options ?? {};
    if (!(matrices instanceof Float32Array && matrices.length % 16 === 0)) {
      this.fail('it needs { matrices }: a Float32Array with 16 numbers for each instance.');
    }
    const names = Object.keys(values);
    if (names.length > maxValues) this.fail(`it takes ${maxValues} values for each instance, not ${names.length}.`);
    this.matrices = matrices;
    this.values = values;
    this.#matrices = new BulkArray(this.name, matrices, 16);
    for (const name of names) {
      this.#values.set(name, new BulkArray(this.name, values[name], this.#sizeOf(name, values[name])));
    }
    this.bulkInstancing = { key: `bulk ${names.sort()}`, values: names, BulkCode };
    this.count = count ?? matrices.length / 16;
    this.bounds = bounds;
  }

  /** How many are drawn, from the first. */
  get count(): number {
    return this.#count;
  }

  set count(count: number) {
    this.#checkRange(0, count);
    this.#count = count;
  }

  /** Grows with each `update`. */
  get revision(): number {
    return this.#matrices.contents;
  }

  /** A box in the node's space that holds them all, to cull them by. Set it again when it changes. */
  get bounds(): ReadonlyBox3 | undefined {
    return this.#bounds;
  }

  set bounds(box: ReadonlyBox3 | undefined) {
    const extent = [0, 1, 2].map((axis) => (box ? (box.max?.[axis] - box.min?.[axis]) / 2 : Infinity));
    if (!extent.every((half) => half >= 0)) this.fail('bounds takes { min, max }, each three numbers, or undefined.');
    const radius = Math.hypot(...extent);
    const center = extent.map((half, axis) => (radius < Infinity ? box!.min[axis] + half : 0));
    this.#bounds = box;
    this.bulkBounds = { center, extent, radius };
    this.store?.watcher?.meshChanged(this);
  }

  /** Says that the matrices and values of some instances have changed. Default: of all. */
  update(first = 0, count = this.matrices.length / 16 - first): this {
    this.#checkRange(first, count);
    this.#matrices.changed(first, count);
    for (const array of this.#values.values()) array.changed(first, count);
    return this;
  }

  /** Frees the arrays' GPU memory now, rather than at garbage collection. Drawing it again uploads them again. */
  dispose(): void {
    this.disposeInstances();
  }

  /** @internal */
  override disposeInstances(): void {
    for (const array of [this.#matrices, ...this.#values.values()]) array.dispose();
  }

  /** @internal */
  override get [Symbol.toStringTag](): string {
    return 'Instanced mesh';
  }

  /** @internal */
  bulkRecords(gpu: GpuResources, { instanced, uniforms }: GpuVariant): InstanceSource {
    const { name } = uniforms.program;
    if (!instanced || this.geometry.ownInstances) {
      const causes =
        'a geometry stage, gl_PrimitiveID, inputs above location 11, a transform in an array, or impostors';
      this.fail(`${name} cannot be instanced with ${causes}. Use a Mesh for each.`);
    }
    const copies = [gpu.get(this.#matrices)];
    for (const { name, columns, rows } of instanced.values) {
      const array = this.#values.get(name)!;
      // The material may have another program by now.
      if (array.size !== columns * rows) this.#sizeOf(name, array.data);
      copies.push(gpu.get(array));
    }
    if (instanced.dropped)
      this.fail(`${name} has no room for "${instanced.dropped}" in each instance. Give fewer values.`);
    return bulkRecords(instanced, copies);
  }

  #checkRange(first: number, count: number): void {
    const capacity = this.matrices.length / 16;
    if (Number.isInteger(first) && Number.isInteger(count) && first >= 0 && count >= 0 && first + count <= capacity)
      return;
    this.fail(`it has no ${count} instances from ${first} on, as its matrices hold ${capacity}.`);
  }

  /** How many numbers each instance has of a value. */
  #sizeOf(name: string, array: InstanceArray): number {
    const { program } = this.material;
    const members = program.reflection.blocks.flatMap((block) => block.members);
    const member = members.find((each) => each.name === name);
    if (!member)
      this.fail(
        `no uniform "${name}" in ${program.name}. ${suggest(
          name,
          members.map((each) => each.name),
        )}`,
      );
    if (!plainUniform(program, name))
      this.fail(`"${name}" is an array or lies in one, so it cannot differ by instance.`);
    const size = member.columns * member.rows;
    const Type = arrayTypes[member.scalar];
    const length = (size * this.matrices.length) / 16;
    if (array instanceof Type && array.length === length) return size;
    return this.fail(`"${name}" is ${glslType(member)}, so it needs a ${Type.name} of ${length} numbers.`);
  }
}
