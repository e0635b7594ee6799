import type { AttachmentDescription, Handle } from '../contract/backend-contract.js';
import {
  type ColorFormat,
  type DepthFormat,
  type TexelArray,
  type TextureFormat,
  type TextureFormatInfo,
  isFloat32,
  isInteger,
  textureFormatInfo,
} from '../state/texture-format.js';
import { alignUp } from '../support/bytes.js';
import { checkInteger, checkOptions } from '../support/checks.js';
import { fail } from '../support/errors.js';
import { type Context, Resource } from './context.js';
import { requireRenderable } from './format-support.js';
import { levelSize } from './texture-data.js';
import { Texture } from './texture.js';

/** One level and layer of a texture. */
export interface TextureSlice {
  readonly texture: Texture;
  readonly level?: number;
  readonly layer?: number;
}

/** A format makes a texture that is disposed with the target. */
export type Attachment<Format> = Format | Texture | TextureSlice;

export interface RenderTargetOptions {
  /** Default: that of the textures given. */
  readonly width?: number;
  readonly height?: number;
  /** One attachment, or one for each fragment output location. Default `rgba8unorm`; `[]` for depth alone. */
  readonly color?: Attachment<ColorFormat> | readonly Attachment<ColorFormat>[];
  readonly depth?: Attachment<DepthFormat>;
  /** With 4, each pass ends by resolving into the colour textures. */
  readonly samples?: 1 | 4;
  readonly label?: string;
}

/** Pixels, counted from the bottom-left. Default: all, of the first colour attachment. */
export interface ReadOptions {
  readonly attachment?: number;
  readonly x?: number;
  readonly y?: number;
  readonly width?: number;
  readonly height?: number;
}

type Slice = Required<TextureSlice>;

function sliceOf(context: Context, subject: string, given: Texture | TextureSlice): Slice {
  const slice = given instanceof Texture ? { texture: given } : given;
  checkOptions<TextureSlice>(subject, slice, ['texture', 'level', 'layer']);
  const { texture, level = 0, layer = 0 }: TextureSlice = slice;
  texture.check(context);
  checkInteger(subject, 'level', level, 0, texture.levels - 1);
  checkInteger(subject, 'layer', layer, 0, levelSize(texture.description, level)[2] - 1);
  return { texture, level, layer };
}

function checkColorFormats(context: Context, subject: string, formats: TextureFormatInfo[], samples: number): void {
  const { limits } = context.backend;
  checkInteger(subject, 'the number of colour attachments', formats.length, 0, limits.maxColorAttachments);
  let bytes = 0;
  for (const format of formats) {
    if (format.kind === 'depth')
      fail('target/format', subject, `${format.name} is no colour format. Give it as depth.`);
    requireRenderable(context, subject, format, 'drawing into');
    if (samples > 1 && (isInteger(format) || isFloat32(format))) {
      fail('target/samples', subject, `${format.name} cannot be multisampled. Use a unorm or 16-bit float format.`);
    }
    if (samples > 1 && format.kind === 'float')
      context.require(subject, 'float16-multisampling', `multisampling ${format.name}`);
    // WebGPU's "render target component alignment" and "render target pixel byte cost".
    const component = format.bits / 8;
    bytes = alignUp(bytes, component) + (format.name.startsWith('rgba8unorm') ? 8 : format.channels * component);
  }
  if (bytes > limits.maxColorBytesPerPixel) {
    const problem = `its colour bytes for each pixel, once aligned, are ${bytes}, and the limit is ${limits.maxColorBytesPerPixel}`;
    fail('option/range', subject, `${problem}. Put wider components first, or use smaller formats.`);
  }
}

/**
 * Somewhere to draw other than the canvas.
 *
 * @example
 * const target = device.createRenderTarget({ width: 512, height: 512, color: 'rgba16float', depth: 'depth24plus' });
 * device.render({ target, clear: { color: [0, 0, 0, 1], depth: 1 } }, (pass) => pass.draw(sceneDraw));
 * uniforms.set('picture', target.colors[0]);
 */
export class RenderTarget extends Resource {
  readonly width: number;
  readonly height: number;
  readonly samples: number;
  readonly colors: readonly Texture[];
  /** Absent when multisampled, as WebGPU cannot resolve depth. */
  readonly depth: Texture | undefined;
  /** @internal */
  readonly colorFormats: readonly TextureFormatInfo[];
  /** @internal */
  readonly depthFormat: TextureFormatInfo | undefined;
  /** @internal Colour and depth. */
  readonly textures: readonly Texture[];
  /** @internal */
  readonly handle: Handle;
  readonly #colorSlices: readonly Slice[];
  readonly #owned: Texture[] = [];

  /** @internal */
  constructor(context: Context, options: RenderTargetOptions) {
    super(context, 'Render target', options.label);
    const { subject } = this;
    checkOptions(subject, options, ['width', 'height', 'color', 'depth', 'samples', 'label']);
    const { samples = 1, label } = options;
    if (samples !== 1 && samples !== 4) fail('target/samples', subject, `samples must be 1 or 4, but is ${samples}.`);
    this.samples = samples;

    const resolve = (given: Attachment<TextureFormat>): TextureFormat | Slice =>
      typeof given === 'string' ? given : sliceOf(context, subject, given);
    const formatOf = (given: TextureFormat | Slice): TextureFormatInfo =>
      typeof given === 'string' ? textureFormatInfo(subject, given) : given.texture.description.format;
    const colors = [options.color ?? 'rgba8unorm'].flat().map(resolve);
    const depth = options.depth && resolve(options.depth);
    this.colorFormats = colors.map(formatOf);
    this.depthFormat = depth && formatOf(depth);
    checkColorFormats(context, subject, [...this.colorFormats], samples);
    this.#checkDepth(typeof depth === 'object');
    const slices = [...colors, depth].filter((given) => typeof given === 'object');
    const [width, height] = this.#checkSize(options, slices);
    this.width = width;
    this.height = height;

    const create = (given: TextureFormat | Slice): Slice => {
      if (typeof given !== 'string') return given;
      const texture = new Texture(context, { format: given, width, height, sampler: { wrap: 'clamp-to-edge' }, label });
      this.#owned.push(texture);
      return { texture, level: 0, layer: 0 };
    };
    const describe = ({ texture, level, layer }: Slice): AttachmentDescription => ({
      texture: texture.handle,
      level,
      layer,
    });
    this.#colorSlices = colors.map(create);
    const depthSlice = depth && samples === 1 ? create(depth) : undefined;
    this.colors = this.#colorSlices.map(({ texture }) => texture);
    this.depth = depthSlice?.texture;
    this.textures = this.depth ? [...this.colors, this.depth] : this.colors;
    this.handle = context.backend.createTarget({
      width,
      height,
      samples,
      colors: this.#colorSlices.map(describe),
      depth: depthSlice && describe(depthSlice),
      depthFormat: this.depthFormat,
    });
    const multisampled = samples === 1 ? [] : [...this.colorFormats, this.depthFormat ?? []].flat();
    const bits = multisampled.reduce((sum, format) => sum + format.channels * format.bits, 0);
    this.register('textureBytes', (width * height * samples * bits) / 8);
  }

  #checkDepth(isTexture: boolean): void {
    const { subject, depthFormat } = this;
    if (!depthFormat && this.colorFormats.length === 0) fail('target/format', subject, 'give it colour or depth.');
    if (depthFormat && depthFormat.kind !== 'depth') {
      fail('target/format', subject, `${depthFormat.name} is no depth format. Use "depth24plus", say.`);
    }
    if (isTexture && this.samples > 1) {
      fail('target/samples', subject, 'multisampled depth cannot go into a texture. Give depth as a format.');
    }
  }

  #checkSize(options: RenderTargetOptions, slices: readonly Slice[]): [number, number] {
    const { subject } = this;
    const sizes = slices.map(({ texture, level }) => levelSize(texture.description, level));
    const max = this.context.backend.limits.maxTextureSize;
    const width = checkInteger(subject, 'width', options.width ?? sizes[0]?.[0], 1, max);
    const height = checkInteger(subject, 'height', options.height ?? sizes[0]?.[1], 1, max);
    slices.forEach(({ texture, level, layer }, index) => {
      const [otherWidth, otherHeight] = sizes[index];
      if (otherWidth !== width || otherHeight !== height) {
        fail(
          'target/size',
          subject,
          `it is ${width}×${height}, but ${texture.subject} is ${otherWidth}×${otherHeight}.`,
        );
      }
      if (this.samples > 1 && texture.type === '3d') {
        fail('target/samples', subject, 'a 3d texture cannot be multisampled. Use an array.');
      }
      if (slices.slice(0, index).some((one) => one.texture === texture && one.level === level && one.layer === layer)) {
        fail('target/duplicate', subject, `${texture.subject} is attached twice. Use another layer or texture.`);
      }
    });
    return [width, height];
  }

  /** Copies pixels back without stalling the page. The bottom row comes first. */
  async read(options: ReadOptions = {}): Promise<TexelArray> {
    this.check(this.context);
    checkOptions(this.subject, options, ['attachment', 'x', 'y', 'width', 'height']);
    const { attachment = 0, ...rectangle } = options;
    const { texture, level, layer } =
      this.#colorSlices[attachment] ??
      fail('target/attachment', this.subject, `it has no colour attachment ${attachment}.`);
    return texture.read({ ...rectangle, level, layer, layers: 1 });
  }

  /** @internal */
  protected release(): void {
    this.context.retire(this.handle);
    for (const texture of this.#owned) texture.dispose();
  }
}
