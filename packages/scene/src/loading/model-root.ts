import type { MeshData, ModelPart } from '@biprism/mesh';
import { SceneNode, type Camera, type Mesh } from '../index.js';
import { restyle } from './model-instances.js';
import type { PartMaker } from './model-parts.js';

/** @internal A part that some variant changes, with the meshes that draw it. */
export interface VariedPart {
  readonly part: ModelPart;
  readonly geometry: MeshData;
  readonly meshes: readonly Mesh[];
}

/**
 * The node above all of a model's own.
 *
 * @example
 * const { node } = await loadModelNode('chair.glb');
 * await node.setVariant('Blue velvet');
 * renderer.render(scene, node.cameras[0]);
 */
export class ModelRoot extends SceneNode {
  /** Those of the file that are in this scene, each below its node. */
  readonly cameras: readonly Camera[];
  readonly #maker: PartMaker | undefined;
  readonly #varied: readonly VariedPart[];
  #calls = 0;

  /** @internal Both lists may still grow. Without a maker, the model's data need not stay in memory. */
  constructor(cameras: readonly Camera[], varied: readonly VariedPart[], maker: PartMaker | undefined) {
    super();
    this.cameras = cameras;
    this.#varied = varied;
    this.#maker = maker;
  }

  /**
   * Switches to one of the model's material `variants`, by name or index, or with `undefined` to none. All meshes change
   * at once, when its materials are ready. The last call wins.
   */
  async setVariant(variant: string | number | undefined): Promise<void> {
    const maker = this.#maker;
    if (!maker && variant !== undefined)
      throw new RangeError(`The model has no variant ${JSON.stringify(variant)}. It has: none.`);
    if (!maker) return;
    const [index, call] = [maker.findVariant(variant), ++this.#calls];
    const made = await Promise.all(this.#varied.map(({ part, geometry }) => maker.make(part, index, geometry)));
    if (call !== this.#calls) return;
    made.forEach(({ data, material }, at) => this.#varied[at].meshes.forEach((mesh) => restyle(mesh, data, material)));
  }
}
