// Post-processing is a list of passes like any other. This gathers one frame's.
import { depthOnlyProgram, type ColorFormat } from '@biprism/device';
import {
  fullScreenPass,
  type Material,
  type RenderTarget,
  type ScenePass,
  type Texture,
  type UniformValues,
} from '../index.js';
import type { TargetPool } from './target-pool.js';

/** Draws the depths of the same meshes, with each material's own vertex code and `discard`. */
export const asDepthPass = (pass: ScenePass, target: RenderTarget, name: string): ScenePass => ({
  variant: depthOnlyProgram,
  ...pass,
  ...{ target, name, draw: undefined },
});

export class PostFrame {
  readonly passes: ScenePass[] = [];
  /** The user's passes that make the picture. */
  readonly sources: readonly ScenePass[];
  readonly picture: RenderTarget;
  readonly #depths: RenderTarget;

  /** @param format For linear light. */
  constructor(
    given: readonly ScenePass[],
    readonly pool: TargetPool,
    readonly format: ColorFormat,
    { antialias, needsDepth }: { antialias: boolean; needsDepth: boolean },
  ) {
    const depth = 'depth24plus-stencil8';
    this.sources = given.filter(({ target }) => !target);
    this.picture = pool.take({ color: format, depth, antialias });
    // Multisampled depth cannot be read, so it is drawn once more.
    this.#depths = antialias && needsDepth ? pool.take({ color: [], depth }) : this.picture;
    for (const pass of given) {
      // The background is added after tone mapping, so that it shows as it was given.
      this.passes.push(pass.target ? pass : { ...pass, target: this.picture, background: [0, 0, 0, 0] });
      if (!pass.target && this.#depths !== this.picture)
        this.passes.push({ ...asDepthPass(pass, this.#depths, 'depth'), reuseCulling: true });
    }
  }

  get depth(): Texture {
    return this.#depths.depth;
  }

  /** Runs a material for each pixel of a target, or of the canvas. A frame can draw each material once. */
  draw(material: Material, inputs: UniformValues, target: RenderTarget | undefined): void {
    const pass = fullScreenPass(material, { target, camera: this.sources.at(-1)!.camera, clear: 'all' });
    pass.scene.uniforms.set(inputs);
    this.passes.push(pass);
  }
}
