import type { ProgramTypes } from '@biprism/device';
import type { MeshData } from '@biprism/mesh';
import { toGeometry, type Geometry } from '../resources/geometry.js';
import { Material } from '../resources/material.js';
import { UniformSet, type StoredValue, type UniformsOf } from '../resources/uniform-set.js';
import { SceneNode, type NodeOptions } from './scene-node.js';

/** What a `Mesh` takes beside its geometry and material. */
export interface MeshOptions<Types extends ProgramTypes = ProgramTypes> extends NodeOptions {
  readonly uniforms?: Partial<UniformsOf<Types>>;
  /** Default 0. */
  readonly drawOrder?: number;
  readonly attributeSet?: string;
  /** Default 1. */
  readonly layers?: number;
}

/**
 * A node that draws every command of a geometry with a material. Write one for each object.
 *
 * @example
 * const crate = scene.add(new Mesh(box(), material, { position: [0, 0.5, 0], uniforms: { tint: [1, 0, 0] } }));
 */
export class Mesh<Types extends ProgramTypes = ProgramTypes> extends SceneNode {
  /** @internal Made at first need, as most meshes have none. */
  ownUniforms: UniformSet | undefined;
  #geometry!: Geometry;
  #material!: Material;
  #drawOrder = 0;
  #layers = 1;
  #attributeSet: string | undefined;

  /** Meshes that are given the same `MeshData` share one `Geometry`. */
  constructor(geometry: Geometry | MeshData, material: Material<Types>, options: NoInfer<MeshOptions<Types>> = {}) {
    super(options);
    this.geometry = geometry;
    this.material = material;
    this.drawOrder = options.drawOrder ?? 0;
    this.layers = options.layers ?? 1;
    this.attributeSet = options.attributeSet;
    if (options.uniforms) this.uniforms.set(options.uniforms);
  }

  /** Values for this mesh alone, which win over its material's and its scene's. Its children do not inherit them. */
  get uniforms(): UniformSet<Types> {
    return (this.ownUniforms ??= new UniformSet(this)) as UniformSet<Types>;
  }

  get geometry(): Geometry {
    return this.#geometry;
  }

  set geometry(geometry: Geometry | MeshData) {
    this.#geometry = toGeometry(geometry);
    this.store?.watcher?.meshChanged(this);
  }

  get material(): Material {
    return this.#material;
  }

  set material(material: Material) {
    if (!(material instanceof Material)) this.fail('it needs a material, such as new Material({ program }).');
    if (material !== this.#material) this.store?.watcher?.meshChanged(this);
    this.#material = material;
  }

  /** Lower numbers are drawn first. Among equal ones the renderer chooses: opaque first, then blended, back to front. */
  get drawOrder(): number {
    return this.#drawOrder;
  }

  set drawOrder(order: number) {
    if (!Number.isFinite(order)) this.fail(`drawOrder must be a finite number, not ${order}.`);
    if (order !== this.#drawOrder) this.store?.watcher?.meshChanged(this);
    this.#drawOrder = order;
  }

  /** One of the geometry's `attributeSets`, to which the mesh is then limited. */
  get attributeSet(): string | undefined {
    return this.#attributeSet;
  }

  set attributeSet(name: string | undefined) {
    if (name !== this.#attributeSet) this.store?.watcher?.meshChanged(this);
    this.#attributeSet = name;
  }

  /** 32 bits. A pass that gives `layers` draws the mesh only if they have a bit in common. */
  get layers(): number {
    return this.#layers;
  }

  set layers(layers: number) {
    if (!Number.isInteger(layers)) this.fail(`layers takes bits, such as 1 << 2, not ${layers}.`);
    if (layers !== this.#layers) this.store?.watcher?.meshChanged(this);
    this.#layers = layers;
  }

  /** @internal For a mesh that has GPU memory of its own. */
  disposeInstances?(): void;

  /** @internal */
  uniformsChanged(structural: boolean): void {
    if (structural) this.store?.watcher?.meshChanged(this);
    else this.store?.watcher?.valuesChanged(this);
  }

  /** @internal */
  checkUniform(name: string, value: StoredValue): void {
    this.#material.checkUniform(name, value);
  }

  /** @internal */
  subroutineIndex(name: string, chosen: string): number | undefined {
    return this.#material.subroutineIndex(name, chosen);
  }

  /** @internal */
  override get [Symbol.toStringTag](): string {
    return 'Mesh';
  }
}
