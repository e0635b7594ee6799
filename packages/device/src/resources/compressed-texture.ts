import { blockBytes, compressedFormatInfo } from '../state/compressed-format.js';
import type { CompressedFormat } from '../state/texture-format.js';
import { alignUp } from '../support/bytes.js';
import { checkChoice, checkInteger, checkOptions } from '../support/checks.js';
import { describe, fail } from '../support/errors.js';
import type { Context } from './context.js';
import { levelSize, resolveRegion, type TextureData, type TextureRegionOptions } from './texture-data.js';
import { Texture, type TextureOptions } from './texture.js';

/** What `createCompressedTexture` takes. */
export interface CompressedTextureOptions extends Pick<TextureOptions, 'layers' | 'sampler' | 'label'> {
  /** Default `2d`. */
  readonly type?: '2d' | 'cube' | 'array';
  readonly format: CompressedFormat;
  /** A whole number of blocks, as is the height. */
  readonly width: number;
  readonly height: number;
  /** The blocks of each mip level from the largest on, in rows from v = 0 up, layer after layer. */
  readonly levels: readonly Uint8Array[];
}

export class CompressedTexture extends Texture {
  constructor(context: Context, options: CompressedTextureOptions) {
    const subject = describe('Texture', options.label);
    checkOptions(subject, options, ['type', 'format', 'width', 'height', 'layers', 'levels', 'sampler', 'label']);
    const { levels, ...shape } = options;
    const format = compressedFormatInfo(subject, options.format);
    const { block } = format;
    context.require(subject, format.capability, format.name);
    checkChoice(subject, 'type', options.type ?? '2d', ['2d', 'cube', 'array']);
    if (options.width % block.width > 0 || options.height % block.height > 0) {
      const problem = `it is ${options.width}×${options.height}, but ${format.name} has blocks of ${block.width}×${block.height}`;
      fail('texture/size', subject, `${problem}. Resize it to a multiple of that.`);
    }
    const most = 32 - Math.clz32(Math.max(options.width, options.height) || 1);
    const mipmaps = checkInteger(subject, 'the number of levels', Array.isArray(levels) ? levels.length : 0, 1, most);
    super(context, { ...shape, mipmaps }, format);
    try {
      levels.forEach((blocks, level) => this.write(blocks, { level }));
    } catch (error) {
      this.dispose();
      throw error;
    }
  }

  override write(data: TextureData, region: TextureRegionOptions = {}): void {
    const { subject, description, format } = this;
    const block = description.format.block!;
    this.prepareAccess(this.handle);
    if (!ArrayBuffer.isView(data) || data[Symbol.toStringTag] !== 'Uint8Array') {
      fail('texture/data', subject, `${format} takes its blocks as a Uint8Array.`);
    }
    const box = resolveRegion(subject, description, region);
    const { level, x, y, width, height, layers } = box;
    const [right, top] = levelSize(description, level);
    const fits = (start: number, size: number, edge: number, step: number): boolean =>
      start % step === 0 && (size % step === 0 || start + size === edge);
    if (!fits(x, width, right, block.width) || !fits(y, height, top, block.height)) {
      const problem = `${width}×${height} texels at ${x}, ${y} cut through blocks of ${block.width}×${block.height}`;
      fail('texture/size', subject, `${problem}. Write whole blocks.`);
    }
    const length = blockBytes(block, width, height) * layers;
    if (data.length !== length) {
      const texels = `${width}×${height}×${layers} texels of ${format} at level ${level}`;
      fail('texture/size', subject, `${texels} take ${length} bytes, but data has ${data.length}.`);
    }
    const whole = { width: alignUp(width, block.width), height: alignUp(height, block.height) };
    this.handle.write(data as Uint8Array, { ...box, ...whole });
  }

  /** @internal */
  protected override register(): void {
    let bytes = 0;
    for (let level = 0; level < this.levels; level++) {
      const [width, height, layers] = levelSize(this.description, level);
      bytes += blockBytes(this.description.format.block!, width, height) * layers;
    }
    super.register('textureBytes', bytes);
  }
}
