import { Resource } from '../resources/resource.js';
import { UniformSet, type UniformValues } from '../resources/uniform-set.js';
import type { Extension } from './extension.js';
import { Mesh } from './mesh.js';
import { SceneNode, type NodeOptions } from './scene-node.js';

const hooks = [
  'attach',
  'passesBefore',
  'passesAfter',
  'beforeCulling',
  'levels',
  'select',
  'beforeDrawing',
  'afterSolids',
] as const;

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
  readonly extensions: Extension[] = [];

  constructor(options: SceneOptions = {}) {
    super(options);
    this.background = options.background;
    this.uniforms.set(options.uniforms ?? {});
  }

  /** Draws the scene with an extension from now on, and returns it. Its `enabled` switches it off again. */
  use<Used extends Extension>(extension: Used): Used {
    if (!hooks.some((hook) => typeof extension?.[hook] === 'function')) {
      this.fail('use takes a technique, such as new LevelOfDetail(), or an extension with at least one hook.');
    }
    const { extensions } = this;
    const old = extensions.findIndex((other) => other === extension || (other.name && other.name === extension.name));
    extensions[old < 0 ? extensions.length : old] = extension;
    extensions.sort((a, b) => (a.order ?? 0) - (b.order ?? 0));
    return extension;
  }

  /** Disposes every geometry, material, texture and buffer that the scene uses now. */
  dispose(): void {
    const sets = new Set<UniformSet | undefined>([this.uniforms]);
    this.traverse((node) => {
      if (!(node instanceof Mesh)) return;
      node.disposeInstances?.();
      node.geometry.dispose();
      node.material.dispose();
      sets.add(node.ownUniforms).add(node.material.uniforms);
    });
    for (const set of sets) {
      for (const { value } of set?.entries ?? []) if (value instanceof Resource) value.dispose();
    }
  }

  /** @internal */
  override get [Symbol.toStringTag](): string {
    return 'Scene';
  }
}
