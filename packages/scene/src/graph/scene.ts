import { Texture } from '../resources/texture.js';
import { UniformSet, type UniformValues } from '../resources/uniform-set.js';
import { Mesh } from './mesh.js';
import { SceneNode, type NodeOptions } from './scene-node.js';

/** What a `Scene` takes. */
export interface SceneOptions extends NodeOptions {
  readonly background?: ArrayLike<number>;
  readonly uniforms?: UniformValues;
}

/**
 * The root of what a renderer draws. It belongs to no renderer, so several may draw it.
 *
 * @example
 * const scene = new Scene({ background: [0.1, 0.1, 0.2], uniforms: { lightPos: [0, 5, 0] } });
 * scene.add(new Mesh(sphere(), material));
 */
export class Scene extends SceneNode {
  /** Red, green, blue and perhaps alpha, 0 to 1. Without it: black, or nothing on a transparent canvas. */
  background: ArrayLike<number> | undefined;
  /** Values for every material whose program declares them. */
  readonly uniforms: UniformSet = new UniformSet(this);

  constructor(options: SceneOptions = {}) {
    super(options);
    this.background = options.background;
    this.uniforms.set(options.uniforms ?? {});
  }

  /** Disposes every geometry, material and texture that the scene uses now. */
  dispose(): void {
    const sets = new Set<UniformSet | undefined>([this.uniforms]);
    this.traverse((node) => {
      if (!(node instanceof Mesh)) return;
      node.geometry.dispose();
      node.material.dispose();
      sets.add(node.ownUniforms).add(node.material.uniforms);
    });
    for (const set of sets) {
      for (const { value } of set?.entries ?? []) if (value instanceof Texture) value.dispose();
    }
  }

  /** @internal */
  override get kind(): string {
    return 'Scene';
  }
}
