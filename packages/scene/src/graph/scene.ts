import type { Technique } from '../render/technique.js';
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
  /** @internal In the order of running. */
  readonly techniques: Technique[] = [];
  /** @internal The one of them that gives meshes their levels. */
  detail: Technique | undefined;

  constructor(options: SceneOptions = {}) {
    super(options);
    this.background = options.background;
    this.uniforms.set(options.uniforms ?? {});
  }

  /** Draws the scene with a technique from now on, and returns it. Its `enabled` switches it off again. */
  use<Used extends Technique>(technique: Used): Used {
    if (typeof technique?.select !== 'function') this.fail('use takes a technique, such as new LevelOfDetail().');
    // A second of one kind replaces the first.
    const old = this.techniques.findIndex(({ rank }) => rank === technique.rank);
    this.techniques[old < 0 ? this.techniques.length : old] = technique;
    this.techniques.sort((a, b) => a.rank - b.rank);
    if (technique.levels) this.detail = technique;
    return technique;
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
