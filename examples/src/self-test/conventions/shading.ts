import type { Device, Texture } from '@biprism/device';
import block from '../shaders/block.glsl';
import integers from '../shaders/integers.glsl';
import loop from '../shaders/loop.glsl';
import paint from '../shaders/paint.glsl';
import sample from '../shaders/sample.glsl';
import { black, blue, green, red, shape, white, type Convention } from './convention.js';

/** Its one-texel level is a quarter red and half green. */
function fourTexels(device: Device): Texture {
  const data = new Uint8Array([red, green, green, black].flat());
  return device.createTexture({ data, width: 2, height: 2, mipmaps: true });
}

// prettier-ignore
export const shading: Convention[] = [
  {
    name: "A texture's first row is v = 0",
    expected: [[red]],
    draws: (device) => [shape(device, sample, { uniforms: { picture: fourTexels(device), place: [0.25, 0.25] } })],
  },
  {
    name: 'A mipmap is the mean of the level before',
    expected: [[[64, 128, 0, 255]]],
    tolerance: 2,
    draws: (device) => [shape(device, sample, { uniforms: { picture: fourTexels(device), level: 1 } })],
  },
  {
    name: 'Derivatives and mipmaps work in a loop',
    // 0.1 × (1 + 2 + 3), and the green of the smallest level. Without derivatives both are 0.
    expected: [[[153, 128, 0, 255]]],
    tolerance: 2,
    draws: (device) => [shape(device, loop, { uniforms: { picture: fourTexels(device), turns: 3 } })],
  },
  {
    name: 'An sRGB texture is decoded',
    // ((188 / 255 + 0.055) / 1.055) ^ 2.4 is 0.503. Alpha is not encoded.
    expected: [[[128, 0, 255, 188]]],
    tolerance: 1,
    draws(device) {
      const data = Uint8Array.of(188, 0, 255, 188);
      const picture = device.createTexture({ data, width: 1, height: 1, format: 'rgba8unorm-srgb' });
      return [shape(device, sample, { uniforms: { picture } })];
    },
  },
  {
    name: 'An sRGB target blends in linear light',
    target: 'rgba8unorm-srgb',
    // Half of white over black, encoded.
    expected: [[[188, 188, 188, 255]]],
    tolerance: 1,
    draws: (device) => [shape(device, paint, { state: { blend: 'alpha' }, uniforms: { paint: [1, 1, 1, 0.5] } })],
  },
  {
    name: 'Alpha blending',
    expected: [[[51, 0, 204, 255]]],
    tolerance: 1,
    draws: (device) => [
      shape(device, paint, { uniforms: { paint: [0, 0, 1, 1] } }),
      shape(device, paint, { state: { blend: 'alpha' }, uniforms: { paint: [1, 0, 0, 0.2] } }),
    ],
  },
  {
    name: 'The stencil test',
    expected: [[blue, white]],
    draws: (device) => [
      shape(device, paint),
      { ...shape(device, paint, { state: { stencil: { reference: 5, pass: 'replace' } } }), scissor: [0, 0, 1, 1] },
      shape(device, paint, { state: { stencil: { reference: 5, compare: 'equal' } }, uniforms: { paint: [0, 0, 1, 1] } }),
    ],
  },
  {
    name: 'Integers truncate, keep their sign in a shift, and wrap at 32 bits',
    // 2³² is 123 more than a multiple of 251.
    expected: [[[7, 6, 2, 7], [4, 127, 1, 121]]],
    draws: (device) => [shape(device, integers)],
  },
  {
    name: 'A uniform block is std140',
    // Each float holds its own index. The array starts at 4 and the matrix at 12, with strides of 4.
    expected: [[[2, 3, 8, 17]]],
    draws(device) {
      const buffer = device.createBuffer({ data: Float32Array.from({ length: 20 }, (_, index) => index) });
      return [shape(device, block, { uniforms: { Values: { buffer } } })];
    },
  },
];
