import type {
  ClearOptions,
  ColorFormat,
  DepthFormat,
  RenderTarget as DeviceTarget,
  SamplerOptions,
} from '@biprism/device';
import { fail } from '@biprism/device/backend';
import type { Painter } from '../render/painter.js';
import { Resource } from './resource.js';
import { Texture } from './texture.js';

/** What a `RenderTarget` takes. */
export interface RenderTargetOptions {
  /** For error messages. */
  readonly name?: string;
  /** In pixels. Each follows the canvas unless it is given. */
  readonly width?: number;
  readonly height?: number;
  /** One format, or one for each fragment output. Default `rgba8unorm`; `[]` for depth alone. */
  readonly color?: ColorFormat | readonly ColorFormat[];
  /** Default `depth24plus-stencil8`. With `false`, nothing drawn here is tested for depth. */
  readonly depth?: DepthFormat | false;
  /** Multisamples 4 times. The depth then cannot be sampled. Default `false`. */
  readonly antialias?: boolean;
  /** Makes the colours' mipmaps after each frame that draws here. Default `false`. */
  readonly mipmaps?: boolean;
  /** How the colours and the depth are sampled. They are clamped to their edges by default. */
  readonly sampler?: SamplerOptions;
  readonly depthSampler?: SamplerOptions;
}

/**
 * Textures that a pass draws into, and that materials can then sample.
 *
 * @example
 * const mirror = new RenderTarget({ width: 512, height: 512 });
 * glass.uniforms.set('picture', mirror.colors[0]);
 * renderer.renderPasses([{ scene: room, camera: behind, target: mirror }, { scene, camera }]);
 */
export class RenderTarget extends Resource {
  /** In pixels; `undefined` follows the canvas. A change loses the picture. */
  width: number | undefined;
  height: number | undefined;
  readonly colors: readonly Texture[];
  readonly #depth: Texture | undefined;
  readonly #depthFormat: DepthFormat | false;
  readonly #antialias: boolean;
  readonly #textures: readonly Texture[];
  readonly #clear: { -readonly [Key in keyof ClearOptions]: ClearOptions[Key] } = {};

  constructor(options: RenderTargetOptions = {}) {
    super(options.name);
    const { name, width, height, color = 'rgba8unorm', depth = 'depth24plus-stencil8', mipmaps = false } = options;
    const create = (format: ColorFormat | DepthFormat, mipmaps: boolean, sampler?: SamplerOptions): Texture =>
      new Texture({
        name,
        format,
        width: width ?? 1,
        height: height ?? 1,
        mipmaps,
        sampler: { wrap: 'clamp-to-edge', ...sampler },
      });
    this.gpuOnly = this;
    this.width = width;
    this.height = height;
    this.colors = [color].flat().map((format) => create(format, mipmaps, options.sampler));
    this.#antialias = !!options.antialias;
    this.#depthFormat = depth;
    this.#depth = depth && !this.#antialias ? create(depth, false, options.depthSampler) : undefined;
    this.#textures = this.colors.concat(this.#depth ?? []);
  }

  /** The depth as a texture. Give `depthSampler: { compare: 'less' }` to read it through a shadow sampler. */
  get depth(): Texture {
    const cause = this.#depthFormat ? 'multisampled depth cannot be sampled. Leave antialias off.' : 'it has no depth.';
    return this.#depth ?? fail('target/no-depth', `Render target${this.name && ` "${this.name}"`}`, cause);
  }

  /** Frees its textures too, and with them the picture. */
  override dispose(): void {
    super.dispose();
    for (const texture of this.#textures) texture.dispose();
  }

  /** @internal */
  get hasDepth(): boolean {
    return !!this.#depthFormat;
  }

  /** @internal Its copy on a device, at the present size. */
  prepare(painter: Painter): DeviceTarget {
    const { width = painter.device.canvas.width, height = painter.device.canvas.height } = this;
    const old = this.copies.get(painter.targets)?.copy as DeviceTarget | undefined;
    for (let i = 0; i < this.#textures.length; i++) {
      const texture = this.#textures[i];
      if (texture.options.width !== width || texture.options.height !== height) texture.update({ width, height });
      if (old && painter.textures.get(texture) !== (old.colors[i] ?? old.depth)) this.shape++;
    }
    return painter.targets.get(this);
  }

  /** @internal */
  upload({ device, textures }: Painter): DeviceTarget {
    return device.createRenderTarget({
      color: this.colors.map((texture) => textures.get(texture)),
      depth: this.#depth ? textures.get(this.#depth) : this.#depthFormat || undefined,
      samples: this.#antialias ? 4 : 1,
      label: this.name,
    });
  }

  /** @internal Leaves out what it has no attachment for. */
  clearable(clear: ClearOptions | undefined): ClearOptions | undefined {
    const own = this.#clear;
    own.color = this.colors.length > 0 ? clear?.color : undefined;
    own.depth = this.#depthFormat ? clear?.depth : undefined;
    own.stencil = this.#depthFormat === 'depth24plus-stencil8' ? clear?.stencil : undefined;
    return clear && own;
  }

  /** @internal */
  finish({ textures }: Painter): void {
    for (let i = 0; i < this.colors.length; i++) {
      const texture = textures.get(this.colors[i]);
      if (texture.levels > 1) texture.generateMipmaps();
    }
  }
}
