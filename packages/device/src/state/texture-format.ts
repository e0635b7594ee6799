import { fail } from '../support/errors.js';

export type TextureType = '2d' | 'cube' | 'array' | '3d';

/** Its top row becomes v = 0. Make an `ImageBitmap` with `premultiplyAlpha: 'none'`: the APIs differ otherwise. */
export type TextureImage =
  ImageBitmap | ImageData | HTMLImageElement | HTMLCanvasElement | HTMLVideoElement | OffscreenCanvas;

export type ColorFormat =
  `${'r' | 'rg' | 'rgba'}${'8unorm' | '16float' | '32float' | `${8 | 16 | 32}${'uint' | 'sint'}`}` | 'rgba8unorm-srgb';

export type DepthFormat = 'depth16unorm' | 'depth24plus' | 'depth32float' | 'depth24plus-stencil8';

/** For `createCompressedTexture`. Each family needs its capability, and `eac` goes with `etc2`. */
export type CompressedFormat =
  | `bc${1 | 2 | 3 | 7}-rgba-unorm${'' | '-srgb'}`
  | `${'bc4-r-' | 'bc5-rg-' | 'eac-r11' | 'eac-rg11'}${'unorm' | 'snorm'}`
  | `bc6h-rgb-${'ufloat' | 'float'}`
  | `etc2-${'rgb8' | 'rgb8a1' | 'rgba8'}unorm${'' | '-srgb'}`
  | `astc-${'4x4' | `5x${4 | 5}` | `6x${5 | 6}` | `8x${5 | 6 | 8}` | `10x${5 | 6 | 8 | 10}` | `12x${10 | 12}`}-unorm${'' | '-srgb'}`;

export type TextureFormat = ColorFormat | DepthFormat | CompressedFormat;

/** `Uint8Array` for `unorm`, `Float32Array` for both float sizes, and the matching array for integers. */
export type TexelArray = Uint8Array | Int8Array | Uint16Array | Int16Array | Uint32Array | Int32Array | Float32Array;

interface TexelArrayType {
  new (source: number | ArrayBuffer): TexelArray;
  readonly name: string;
}

/** The texels that a compressed format stores together. */
export interface TextureBlock {
  readonly width: number;
  readonly height: number;
  readonly bytes: number;
  /** WebGL's number for the format. */
  readonly glFormat: number;
}

export interface TextureFormatInfo {
  readonly name: TextureFormat;
  readonly kind: 'unorm' | 'float' | 'uint' | 'sint' | 'depth';
  readonly channels: number;
  readonly bits: number;
  readonly stencil: boolean;
  /** What users write and read. */
  readonly array: TexelArrayType;
  readonly block?: TextureBlock;
}

const unsignedArrays = [Uint8Array, Uint16Array, Uint32Array];
const signedArrays = [Int8Array, Int16Array, Int32Array];

export function textureFormatInfo(subject: string, name: TextureFormat): TextureFormatInfo {
  if (/^depth(16unorm|24plus(-stencil8)?|32float)$/.test(name)) {
    return { name, kind: 'depth', channels: 1, bits: 32, stencil: name.endsWith('8'), array: Float32Array };
  }
  const match = /^(r|rg|rgba)(8(?!f)|(?:16|32)(?!un))(unorm|float|uint|sint)$/.exec(
    name === 'rgba8unorm-srgb' ? 'rgba8unorm' : name,
  );
  if (!match) {
    const examples = '"rgba8unorm", "rgba8unorm-srgb", "rg16float", "r32uint" and "depth24plus"';
    fail(
      'texture/format',
      subject,
      `"${name}" is no texture format. They are named like ${examples}. Or use createCompressedTexture.`,
    );
  }
  const kind = match[3] as TextureFormatInfo['kind'];
  const bits = Number(match[2]);
  const array = kind === 'float' ? Float32Array : (kind === 'sint' ? signedArrays : unsignedArrays)[bits >> 4];
  return { name, kind, channels: match[1].length, bits, stencil: false, array };
}

export function isInteger({ kind }: TextureFormatInfo): boolean {
  return kind === 'uint' || kind === 'sint';
}

export function isFloat32({ kind, bits }: TextureFormatInfo): boolean {
  return kind === 'float' && bits === 32;
}
