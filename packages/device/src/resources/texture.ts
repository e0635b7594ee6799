import type { BackendTexture, TextureDescription } from '../contract/backend-contract.js';
import {
  type TexelArray,
  type TextureFormat,
  type TextureFormatInfo,
  type TextureType,
  isFloat32,
  textureFormatInfo,
} from '../state/texture-format.js';
import { checkChoice, checkInteger, checkOptions } from '../support/checks.js';
import { fail, failIfLost } from '../support/errors.js';
import { type Context, Resource } from './context.js';
import { isFilterable, requireRenderable } from './format-support.js';
import { type Sampler, type SamplerOptions, getSampler } from './sampler.js';
import {
  type TextureData,
  type TextureRegionOptions,
  checkImages,
  decodeTexels,
  encodePixels,
  encodeTexels,
  imageSize,
  imagesOf,
  resolveRegion,
  textureBytes,
} from './texture-data.js';

export interface TextureOptions {
  /** Default `2d`. */
  readonly type?: TextureType;
  /** Default `rgba8unorm`. Nothing is decoded from sRGB unless the format says so. */
  readonly format?: TextureFormat;
  /** Default: the image's. */
  readonly width?: number;
  readonly height?: number;
  /** Layers of an array, or slices of a 3D texture. A cube has 6. */
  readonly layers?: number;
  /** `true` for a whole chain, or a number of levels. They are generated from `data` if there is any. */
  readonly mipmaps?: boolean | number;
  /** Level 0. Without it, colours start as zero and depth as 1. */
  readonly data?: TextureData;
  /** Used where a uniform is given the texture alone. Formats that cannot be filtered default to `nearest`. */
  readonly sampler?: SamplerOptions;
  readonly label?: string;
}

function describeTexture(
  context: Context,
  subject: string,
  options: TextureOptions,
  format = textureFormatInfo(subject, options.format ?? 'rgba8unorm'),
): TextureDescription {
  const { limits } = context.backend;
  const type = checkChoice(subject, 'type', options.type ?? '2d', ['2d', 'cube', 'array', '3d']);
  const images = imagesOf(subject, options.data);
  const [imageWidth, imageHeight] = images ? imageSize(images[0]) : [0, 0];
  if (images?.some((image) => imageSize(image).includes(0))) {
    fail('texture/data', subject, 'its image has no pixels. It is still loading, failed to load, or was closed.');
  }
  const maxSize = type === '3d' ? limits.maxTextureSize3d : limits.maxTextureSize;
  const width = checkInteger(subject, 'width', options.width ?? imageWidth, 1, maxSize);
  const height = checkInteger(subject, 'height', options.height ?? imageHeight, 1, maxSize);
  const minLayers = type === 'cube' ? 6 : 1;
  const maxLayers = { '2d': 1, cube: 6, array: limits.maxTextureLayers, '3d': maxSize }[type];
  const layers = checkInteger(subject, 'layers', options.layers ?? images?.length ?? minLayers, minLayers, maxLayers);
  if (type === 'cube' && width !== height) {
    fail('texture/size', subject, `a cube's faces must be square, but are ${width}×${height}.`);
  }
  if (type === '3d' && format.kind === 'depth') {
    fail('texture/format', subject, `a 3d texture cannot be ${format.name}. Use an array.`);
  }
  const chain = 32 - Math.clz32(Math.max(width, height, type === '3d' ? layers : 1));
  const levels = checkInteger(subject, 'mipmaps', options.mipmaps === true ? chain : options.mipmaps || 1, 1, chain);
  return { type, format, filterable: isFilterable(context, format), width, height, layers, levels };
}

/**
 * An image on the GPU. The first row is v = 0, which for a render target is the bottom of the picture.
 *
 * @example
 * const texture = device.createTexture({ data: image, format: 'rgba8unorm-srgb', mipmaps: true });
 * uniforms.set('albedo', texture);
 */
export class Texture extends Resource {
  readonly type: TextureType;
  readonly format: TextureFormat;
  readonly width: number;
  readonly height: number;
  readonly layers: number;
  readonly levels: number;
  readonly sampler: Sampler;
  /** @internal */
  readonly description: TextureDescription;
  /** @internal */
  readonly handle: BackendTexture;
  /** @internal What a kernel loads from while it stores to this one. */
  before: Texture | undefined;

  /** @internal */
  constructor(context: Context, options: TextureOptions, format?: TextureFormatInfo) {
    super(context, 'Texture', options.label);
    const { subject } = this;
    checkOptions(subject, options, [
      'type',
      'format',
      'width',
      'height',
      'layers',
      'mipmaps',
      'data',
      'sampler',
      'label',
    ]);
    const description = (this.description = describeTexture(context, subject, options, format));
    this.type = description.type;
    this.format = description.format.name;
    this.width = description.width;
    this.height = description.height;
    this.layers = description.layers;
    this.levels = description.levels;
    const filter =
      options.sampler?.filter ?? (description.filterable || options.sampler?.compare ? 'linear' : 'nearest');
    this.sampler = getSampler(context, subject, { ...options.sampler, filter });
    this.handle = context.backend.createTexture(description);
    this.register('textureBytes', textureBytes(description));
    try {
      if (options.data) this.write(options.data, { width: this.width, height: this.height, layers: this.layers });
      if (options.data && this.levels > 1) this.generateMipmaps();
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  /** Replaces texels of one level. Draws made before this call see the old ones. */
  write(data: TextureData, region: TextureRegionOptions = {}): void {
    const { subject, description } = this;
    this.#refuseDepth('written', 'Clear it or draw into it.');
    this.prepareAccess(this.handle);
    const images = imagesOf(subject, data);
    const box = resolveRegion(subject, description, region, images && [...imageSize(images[0]), images.length]);
    if (images) {
      checkImages(subject, description, box, images);
      images.forEach((image, index) => {
        const slice = { ...box, layer: box.layer + index, layers: 1 };
        const pixels = this.handle.writeImage(image, slice);
        if (pixels) this.handle.write(encodePixels(description, pixels), slice);
      });
    } else {
      this.handle.write(encodeTexels(subject, description, box, data as TexelArray), box);
    }
  }

  /** Fills every level from level 0. */
  generateMipmaps(): void {
    const { context, subject } = this;
    const { format } = this.description;
    if (this.levels === 1 && Math.max(this.width, this.height) > 1) {
      fail('texture/mipmaps', subject, 'it has one level. Create it with mipmaps: true.');
    }
    if (isFloat32(format)) context.require(subject, 'float32-filtering', `generating mipmaps of ${format.name}`);
    if (!this.description.filterable)
      fail('texture/mipmaps', subject, `${format.name} cannot be filtered. Write each level yourself.`);
    requireRenderable(context, subject, format, 'generating mipmaps of');
    this.prepareAccess(this.handle);
    this.handle.generateMipmaps();
  }

  /** Copies texels back without stalling the page, laid out as `write` takes them. */
  async read(region: TextureRegionOptions = {}): Promise<TexelArray> {
    this.#refuseDepth('read back', 'Sample it in a shader that writes to a float target, and read that.');
    requireRenderable(this.context, this.subject, this.description.format, 'reading');
    this.prepareAccess();
    const box = resolveRegion(this.subject, this.description, region);
    return decodeTexels(this.description, await this.handle.read(box).catch(failIfLost));
  }

  #refuseDepth(action: string, fix: string): void {
    if (this.description.format.kind !== 'depth') return;
    fail('texture/depth', this.subject, `${this.format} cannot be ${action}. ${fix}`);
  }

  /** @internal */
  protected release(): void {
    this.before?.dispose();
    this.context.retire(this.handle);
  }
}
