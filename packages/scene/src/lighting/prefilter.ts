import type { Extension, Gpu } from '../extension.js';
import { fullScreenPass, Material, RenderTarget, type ScenePass, type UniformValues } from '../index.js';
import { onSelect } from '../techniques/on-select.js';
import capture from './generated/capture.js';
import prefilter from './generated/prefilter.js';
import { redrawn } from './lighting.js';

/** The last level's side, which is enough for the light on a matt surface. */
const smallest = 8;

/** An environment as a cube whose mip levels are blurred for rising roughness. */
export class Prefiltered {
  readonly target: RenderTarget;
  readonly lastLevel: number;
  readonly #radiance: RenderTarget;
  /** By the texture on a device: the version that it holds. */
  readonly #versions = new WeakMap<object, string>();

  constructor(
    readonly size: number,
    readonly hasFloats: boolean,
  ) {
    const options = {
      name: 'environment',
      type: 'cube',
      width: size,
      depth: false,
      color: hasFloats ? 'rgba16float' : 'rgba8unorm-srgb',
    } as const;
    this.lastLevel = Math.log2(size / smallest);
    this.target = redrawn(new RenderTarget({ ...options, levels: this.lastLevel + 1 }));
    this.#radiance = redrawn(new RenderTarget({ ...options, mipmaps: true }));
  }

  /** The passes that bring it up to date, if it is not. */
  passes(gpu: Gpu, source: UniformValues, version: string): ScenePass[] {
    const texture = gpu.get(this.target.colors[0]);
    if (this.#versions.get(texture) === version) {
      this.#radiance.dispose();
      return [];
    }
    const { lastLevel } = this;
    const slicing: Extension = {
      beforeCulling({ pass: { scene, slice } }) {
        const { layer: face = 0, level = 0 } = slice!;
        // The inverse of environmentToward's. A wider lobe needs more rays, and has fewer texels. The widest take none.
        const share = level / lastLevel;
        const rays = level === 0 ? 1 : share > 0.75 ? 0 : Math.round(16 * 32 ** share);
        scene.uniforms.set({ face, roughness: share ** 1.5, rays });
      },
    };
    function faces(material: Material, target: RenderTarget, level: number): ScenePass[] {
      const passes = [0, 1, 2, 3, 4, 5].map((layer) =>
        fullScreenPass(material, { target, slice: { layer, level }, name: 'environment' }),
      );
      passes[0].scene.use(slicing);
      return passes;
    }
    const blur = new Material({ program: prefilter, uniforms: { radiance: this.#radiance.colors[0] } });
    const passes = faces(new Material({ program: capture, uniforms: source }), this.#radiance, 0);
    for (let level = 0; level <= lastLevel; level++) passes.push(...faces(blur, this.target, level));
    onSelect(passes.at(-1)!, () => this.#versions.set(texture, version));
    return passes;
  }

  dispose(): void {
    this.target.dispose();
    this.#radiance.dispose();
  }
}
