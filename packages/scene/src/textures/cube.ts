import type { TexelArray } from '@biprism/device';
import { fromHalf } from '@biprism/device/backend';
import { checkImageSize } from '@biprism/mesh/internal';
import type { MipChain } from '../index.js';
import { toFiniteHalf } from './half.js';
import { inColorSpace, pacer, type ImagePicture, type Picture, type TexelPicture } from './picture.js';

const faceNames = ['+x', '−x', '+y', '−y', '+z', '−z'];

function concat(parts: readonly TexelArray[]): TexelArray {
  const whole = new (parts[0].constructor as new (length: number) => TexelArray)(parts.length * parts[0].length);
  parts.forEach((part, index) => whole.set(part, index * part.length));
  return whole;
}

function kindOf(picture: Picture): string {
  const shape = `${picture.width}×${picture.height} ${picture.type}`;
  if ('chain' in picture) return `${shape} ${picture.chain.format} with ${picture.chain.levels.length} levels`;
  return `${shape} ${'images' in picture ? '8-bit' : picture.format}`;
}

function joinChains(faces: readonly MipChain[]): MipChain {
  const [{ format, levels }] = faces;
  return { format, levels: levels.map((_, level) => concat(faces.map((face) => face.levels[level]))) };
}

export function cubeOfFaces(faces: readonly Picture[]): Picture {
  const [first] = faces;
  if (first.type !== '2d' || first.width !== first.height) {
    throw new Error(`its face +x is ${kindOf(first)}. Give six square 2d images.`);
  }
  faces.forEach((face, index) => {
    if (kindOf(face) === kindOf(first)) return;
    throw new Error(`its face ${faceNames[index]} is ${kindOf(face)}, but +x is ${kindOf(first)}. Make them alike.`);
  });
  const cube = { type: 'cube', layers: 6 } as const;
  if ('images' in first)
    return { ...first, ...cube, images: (faces as (typeof first)[]).map(({ images }) => images[0]) };
  if ('chain' in first) {
    const chainFor: (typeof first)['chainFor'] = (capabilities) =>
      joinChains((faces as (typeof first)[]).map((face) => face.chainFor(capabilities)));
    return { ...first, ...cube, chainFor };
  }
  return { ...first, ...cube, texels: concat((faces as TexelPicture[]).map(({ texels }) => texels)) };
}

/** For each face, the direction of its middle, then those of rising s and t, as OpenGL lays them out. */
const faceAxes = [
  [1, 0, 0, 0, 0, -1, 0, -1, 0],
  [-1, 0, 0, 0, 0, 1, 0, -1, 0],
  [0, 1, 0, 1, 0, 0, 0, 0, 1],
  [0, -1, 0, 1, 0, 0, 0, 0, -1],
  [0, 0, 1, 1, 0, 0, 0, -1, 0],
  [0, 0, -1, -1, 0, 0, 0, -1, 0],
];

/** How a channel's stored values become light, to be averaged, and back. */
interface Coding {
  readonly values: Float32Array;
  encode(value: number): number;
}

function coding(length: number, decode: (stored: number) => number, encode: Coding['encode']): Coding {
  return { values: new Float32Array(length).map((_, stored) => decode(stored)), encode };
}

function codingsOf(format: string): [color: Coding, alpha: Coding] {
  const plain = format === 'rgba16float' ? coding(1 << 16, fromHalf, toFiniteHalf) : coding(256, Number, Math.round);
  if (!format.endsWith('srgb')) return [plain, plain];
  const decode = (byte: number): number => (byte > 10 ? ((byte / 255 + 0.055) / 1.055) ** 2.4 : byte / 255 / 12.92);
  const encode = (light: number): number =>
    Math.round(255 * (light > 0.0031308 ? 1.055 * light ** (1 / 2.4) - 0.055 : 12.92 * light));
  return [coding(256, decode, encode), plain];
}

function texelsOf(picture: ImagePicture | TexelPicture): Pick<TexelPicture, 'format' | 'texels'> {
  if ('texels' in picture) {
    if (picture.format !== 'rgba32float') return picture;
    return {
      format: 'rgba16float',
      texels: new Uint16Array(picture.texels.length).map((_, i) => toFiniteHalf(picture.texels[i])),
    };
  }
  const { width, height } = picture;
  let [image] = picture.images;
  if (!('data' in image)) {
    const context = new OffscreenCanvas(width, height).getContext('2d', { willReadFrequently: true })!;
    context.drawImage(image, 0, 0);
    image.close();
    image = context.getImageData(0, 0, width, height);
  }
  return { format: 'rgba8unorm-srgb', texels: new Uint8Array(image.data.buffer) };
}

/** Resamples an equirectangular picture that has +y at its top row, +x at its middle, and u rising towards +z. */
export async function cubeOfPanorama(
  picture: Picture,
  { srgb, faceSize, signal }: { srgb?: boolean; faceSize?: number; signal?: AbortSignal },
): Promise<TexelPicture> {
  const { width, height } = picture;
  const size = faceSize ?? Math.ceil(width / 4);
  checkImageSize(size, size, 6);
  if (
    picture.type !== '2d' ||
    'chain' in picture ||
    ('format' in picture && !/^rgba(8unorm|16float|32float)/.test(picture.format))
  ) {
    throw new Error(`it is ${kindOf(picture)}. A panorama must be 2d, with colours of 8 bits or floats.`);
  }
  const { format: stored, texels: source } = texelsOf(picture);
  const format = inColorSpace(stored, srgb);
  const [color, alpha] = codingsOf(format);
  const isHalf = format === 'rgba16float';
  const texels = new (isHalf ? Uint16Array : Uint8Array)(24 * size * size);
  // A sun of one pixel must not fall between the samples, which lie farthest apart at the middle of a face.
  const samples = Math.ceil(width / (isHalf ? Math.PI : 4) / size);
  const sum = new Float64Array(4);

  const tap = (x: number, y: number, weight: number): void => {
    const at = 4 * (Math.max(0, Math.min(height - 1, y)) * width + ((x + width) % width));
    for (let channel = 0; channel < 3; channel++) sum[channel] += weight * color.values[source[at + channel]];
    sum[3] += weight * alpha.values[source[at + 3]];
  };
  const sample = (axes: number[], s: number, t: number): void => {
    const x = axes[0] + s * axes[3] + t * axes[6];
    const y = axes[1] + s * axes[4] + t * axes[7];
    const z = axes[2] + s * axes[5] + t * axes[8];
    const u = (Math.atan2(z, x) / (2 * Math.PI) + 0.5) * width - 0.5;
    const v = (Math.acos(y / Math.sqrt(1 + s * s + t * t)) / Math.PI) * height - 0.5;
    const left = Math.floor(u);
    const top = Math.floor(v);
    tap(left, top, (left + 1 - u) * (top + 1 - v));
    tap(left + 1, top, (u - left) * (top + 1 - v));
    tap(left, top + 1, (left + 1 - u) * (v - top));
    tap(left + 1, top + 1, (u - left) * (v - top));
  };
  const place = (texel: number, step: number): number => (2 * (texel + (step + 0.5) / samples)) / size - 1;
  const fillRow = (axes: number[], row: number, at: number): void => {
    for (let column = 0; column < size; column++) {
      sum.fill(0);
      for (let j = 0; j < samples; j++) for (let i = 0; i < samples; i++) sample(axes, place(column, i), place(row, j));
      for (let channel = 0; channel < 4; channel++) {
        texels[at++] = (channel < 3 ? color : alpha).encode(sum[channel] / (samples * samples));
      }
    }
  };

  const pace = pacer(signal);
  for (let row = 0; row < 6 * size; row++) {
    fillRow(faceAxes[Math.floor(row / size)], row % size, 4 * size * row);
    await pace();
  }
  return { type: 'cube', width: size, height: size, layers: 6, format, texels };
}
