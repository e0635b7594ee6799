import type { TexelArray, TextureImage } from '@biprism/device';
import type { BackendTexture, TextureDescription, TextureRegion } from '@biprism/device/backend';
import type { GlBuffer } from './buffer.js';
import { internalFormat, texelFormat, texelType } from './formats.js';
import type { Gl } from './handles.js';
import { readBack } from './readback.js';

export class GlTexture implements BackendTexture {
  readonly texture: WebGLTexture;
  readonly target: number;
  readonly #layered: boolean;

  constructor(
    private readonly gl: Gl,
    readonly description: TextureDescription,
  ) {
    const { type, format, width, height, layers, levels } = description;
    this.target = { '2d': gl.TEXTURE_2D, cube: gl.TEXTURE_CUBE_MAP, array: gl.TEXTURE_2D_ARRAY, '3d': gl.TEXTURE_3D }[
      type
    ];
    this.#layered = type === 'array' || type === '3d';
    this.texture = gl.createTexture();
    gl.bindTexture(this.target, this.texture);
    if (this.#layered) gl.texStorage3D(this.target, levels, internalFormat(gl, format), width, height, layers);
    else gl.texStorage2D(this.target, levels, internalFormat(gl, format), width, height);
  }

  write(bytes: Uint8Array, region: TextureRegion): void {
    const { kind, bits, array } = this.description.format;
    // WebGL2 wants the array's type to match the texels'.
    const Type = (kind === 'float' && bits === 16 ? Uint16Array : array) as Uint8ArrayConstructor;
    const texels = new Type(bytes.buffer, bytes.byteOffset, bytes.length / (bits / 8));
    if (this.#layered) return this.#upload(texels, region);
    const length = texels.length / region.layers;
    for (let face = 0; face < region.layers; face++) {
      this.#upload(texels.subarray(face * length, (face + 1) * length), { ...region, layer: region.layer + face });
    }
  }

  writeImage(image: TextureImage, region: TextureRegion): void {
    this.#upload(image, region);
  }

  copyFrom(source: GlBuffer, offset: number, region: TextureRegion): void {
    const { gl } = this;
    gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, source.buffer);
    this.#upload(offset, region);
    gl.bindBuffer(gl.PIXEL_UNPACK_BUFFER, null);
  }

  #upload(
    data: ArrayBufferView | TextureImage | number,
    { level, x, y, layer, width, height, layers }: TextureRegion,
  ): void {
    const { gl, target } = this;
    const { description } = this;
    const format = texelFormat(gl, description.format);
    const type = texelType(gl, description.format);
    const blocks = description.format.block?.glFormat;
    // Arrays, images and offsets go to overloads that differ in nothing else.
    const source = data as ArrayBufferView;
    gl.bindTexture(target, this.texture);
    if (blocks) {
      // Unlike WebGPU, it wants the last blocks cut off at the level's edge.
      const across = Math.min(width, Math.max(1, description.width >> level) - x);
      const up = Math.min(height, Math.max(1, description.height >> level) - y);
      if (this.#layered) gl.compressedTexSubImage3D(target, level, x, y, layer, across, up, layers, blocks, source);
      else gl.compressedTexSubImage2D(this.#face(layer), level, x, y, across, up, blocks, source);
    } else if (this.#layered) gl.texSubImage3D(target, level, x, y, layer, width, height, layers, format, type, source);
    else gl.texSubImage2D(this.#face(layer), level, x, y, width, height, format, type, source);
  }

  #face(layer: number): number {
    return this.description.type === 'cube' ? this.gl.TEXTURE_CUBE_MAP_POSITIVE_X + layer : this.target;
  }

  copyTo(other: GlTexture): void {
    const { gl } = this;
    this.whileAttached(0, () => {
      gl.bindTexture(other.target, other.texture);
      gl.copyTexSubImage2D(other.target, 0, 0, 0, 0, 0, this.description.width, this.description.height);
    });
  }

  /** Runs some work with level 0 as the one attachment of the bound framebuffer. */
  whileAttached(location: number, work: () => void): void {
    const { gl } = this;
    const framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    this.attach(gl.COLOR_ATTACHMENT0 + location, 0, 0);
    gl.drawBuffers([...new Array<number>(location).fill(gl.NONE), gl.COLOR_ATTACHMENT0 + location]);
    work();
    gl.deleteFramebuffer(framebuffer);
  }

  generateMipmaps(): void {
    this.gl.bindTexture(this.target, this.texture);
    this.gl.generateMipmap(this.target);
  }

  /** Attaches one image to the bound framebuffer. */
  attach(attachment: number, level: number, layer: number): void {
    const { gl, texture } = this;
    if (this.#layered) gl.framebufferTextureLayer(gl.FRAMEBUFFER, attachment, texture, level, layer);
    else gl.framebufferTexture2D(gl.FRAMEBUFFER, attachment, this.#face(layer), texture, level);
  }

  async read({ level, x, y, layer, width, height, layers }: TextureRegion): Promise<TexelArray> {
    const { gl } = this;
    const { format } = this.description;
    // Every driver reads four channels, of 8 bits for unorm and of 32 for the rest.
    const wide = { ...format, channels: 4, bits: format.kind === 'unorm' ? 8 : 32 };
    const layerSize = (width * height * wide.bits) / 2;
    const bytes = await readBack(gl, layerSize * layers, () => {
      const framebuffer = gl.createFramebuffer();
      gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
      for (let i = 0; i < layers; i++) {
        this.attach(gl.COLOR_ATTACHMENT0, level, layer + i);
        gl.readPixels(x, y, width, height, texelFormat(gl, wide), texelType(gl, wide), i * layerSize);
      }
      gl.deleteFramebuffer(framebuffer);
    });
    const { channels, array, kind } = format;
    const source = kind.endsWith('int') ? new Int32Array(bytes) : new array(bytes);
    if (channels === 4 && source instanceof array) return source;
    const texels = new array(width * height * layers * channels);
    for (let i = 0; i < texels.length; i++) texels[i] = source[Math.floor(i / channels) * 4 + (i % channels)];
    return texels;
  }

  dispose(): void {
    this.gl.deleteTexture(this.texture);
  }
}
