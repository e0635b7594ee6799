import type {
  ClearOptions,
  ColorFormat,
  DepthFormat,
  RenderTarget as DeviceTarget,
  SamplerOptions,
} from '@biprism/device';
import { describe, fail } from '@biprism/device/backend';
import { Resource, type Gpu, type GpuCopy } from './resource.js';
import { Texture } from './texture.js';

/** The part of a `RenderTarget` that a pass draws into. */
export interface TargetSlice {
  /** A layer of an array; or a cube's face, in the order +x, −x, +y, −y, +z, −z. Default 0. */
  readonly layer?: number;
  /** A mip level. Default 0. */
  readonly level?: number;
}

/** What a `RenderTarget` takes. */
export interface RenderTargetOptions {
  /** For error messages. */
  readonly name?: string;
  /** In pixels. Each follows the canvas unless it is given. */
  readonly width?: number;
  readonly height?: number;
  /** Multiplies a size that follows the canvas. Default 1. */
  readonly scale?: number;
  /** Default `2d`. A pass says by its `slice` which face or layer it draws. A cube is as high as it is wide. */
  readonly type?: '2d' | 'cube' | 'array';
  /** How many an array has. */
  readonly layers?: number;
  /** How many mip levels the colours have, for passes to draw one by one. Default 1. */
  readonly levels?: number;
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

/** A device's target for each slice that has been drawn. */
class TargetCopy extends Map<number, DeviceTarget> implements GpuCopy {
  dispose(): void {
    for (const target of this.values()) target.dispose();
    this.clear();
  }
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
  /** @internal 1 where its first colour is linear light: a float, or encoded by the GPU. */
  readonly linearOutput: number;
  readonly #scale: number;
  readonly #depth: Texture | undefined;
  readonly #depthFormat: DepthFormat | false;
  readonly #multisampled: boolean;
  readonly #mipmaps: boolean;
  readonly #textures: readonly Texture[];
  readonly #clear: { -readonly [Key in keyof ClearOptions]: ClearOptions[Key] } = {};

  constructor(options: RenderTargetOptions = {}) {
    super(options.name);
    const { name, type, layers, width, height = type === 'cube' ? width : undefined } = options;
    const { color = 'rgba8unorm', depth = 'depth24plus-stencil8', mipmaps = false, levels = mipmaps } = options;
    const create = (format: ColorFormat | DepthFormat, mipmaps: boolean | number, sampler?: SamplerOptions): Texture =>
      new Texture({
        name,
        type,
        layers,
        format,
        width: width ?? 1,
        height: height ?? 1,
        mipmaps,
        sampler: { wrap: 'clamp-to-edge', ...sampler },
      });
    this.gpuOnly = this;
    this.width = width;
    this.height = height;
    this.colors = [color].flat().map((format) => create(format, levels, options.sampler));
    this.linearOutput = Number(/float|srgb/.test([color].flat()[0] ?? ''));
    this.#scale = options.scale ?? 1;
    if (!(this.#scale > 0))
      fail('option/range', describe('Render target', name), `scale must be above 0, not ${this.#scale}.`);
    this.#mipmaps = mipmaps;
    this.#multisampled = !!options.antialias;
    this.#depthFormat = depth;
    this.#depth = depth && !this.#multisampled ? create(depth, false, options.depthSampler) : undefined;
    this.#textures = this.colors.concat(this.#depth ?? []);
  }

  /** The depth as a texture. Give `depthSampler: { compare: 'less' }` to read it through a shadow sampler. */
  get depth(): Texture {
    const cause = this.#depthFormat ? 'multisampled depth cannot be sampled. Leave antialias off.' : 'it has no depth.';
    return this.#depth ?? fail('target/no-depth', describe('Render target', this.name), cause);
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

  /** @internal One slice of its copy on a device, at the present size. */
  prepare(gpu: Gpu, copy: GpuCopy, slice: TargetSlice | undefined): DeviceTarget {
    const { device } = gpu;
    const {
      width = Math.ceil(device.canvas.width * this.#scale),
      height = Math.ceil(device.canvas.height * this.#scale),
    } = this;
    const slices = copy as TargetCopy;
    const layer = slice?.layer ?? 0;
    const level = slice?.level ?? 0;
    const key = 32 * layer + level;
    for (let i = 0; i < this.#textures.length; i++) {
      const texture = this.#textures[i];
      if (texture.options.width !== width || texture.options.height !== height) texture.update({ width, height });
      const old = slices.get(key);
      if (old && (i < this.colors.length || level === 0) && gpu.get(texture) !== (old.colors[i] ?? old.depth)) {
        slices.dispose();
      }
    }
    let target = slices.get(key);
    if (!target) {
      target = device.createRenderTarget({
        color: this.colors.map((texture) => ({ texture: gpu.get(texture), layer, level })),
        // The depth texture has one level, so the others test against a depth of their own.
        depth: this.#depth && level === 0 ? { texture: gpu.get(this.#depth), layer } : this.#depthFormat || undefined,
        samples: this.#multisampled ? 4 : 1,
        label: this.name,
      });
      slices.set(key, target);
    }
    return target;
  }

  /** @internal */
  override upload(): GpuCopy {
    return new TargetCopy();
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
  finish(gpu: Gpu): void {
    for (let i = 0; this.#mipmaps && i < this.colors.length; i++) {
      const texture = gpu.get(this.colors[i]);
      if (texture.levels > 1) texture.generateMipmaps();
    }
  }
}
