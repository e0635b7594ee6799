import { decodeTga } from '@biprism/mesh/internal';
import { expect, test } from 'vitest';

const [red, green, blue, white] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
  [255, 255, 255, 255],
];
const bgr = (...colors: number[][]) => colors.flatMap(([r, g, b]) => [b, g, r]);
/** 2 × 2 pixels, after an id of one byte. */
const tga = (type: number, depth: number, flags: number, body: number[], map = [0, 0, 0, 0, 0]) =>
  Uint8Array.of(1, map[2] ? 1 : 0, type, ...map, 0, 0, 0, 0, 2, 0, 2, 0, depth, flags, 99, ...body);

const files: Record<string, [Uint8Array, number[][]?]> = {
  'from the top left': [tga(2, 24, 32, bgr(red, green, blue, white))],
  'from the bottom left': [tga(2, 24, 0, bgr(blue, white, red, green))],
  'from the top right': [tga(2, 24, 48, bgr(green, red, white, blue))],
  'from the bottom right': [tga(2, 24, 16, bgr(white, blue, green, red))],
  '16 bits': [tga(2, 16, 32, [0, 0x7c, 0xe0, 3, 31, 0, 0xff, 0x7f])],
  'an unused fourth byte': [
    tga(
      2,
      32,
      32,
      [red, green, blue, white].flatMap((color) => [...bgr(color), 0]),
    ),
  ],
  'a colour map': [tga(9, 8, 32, [...bgr(white, blue, green, red), 3, 8, 7, 6, 5], [5, 0, 4, 0, 24])],
  'a run across rows, with alpha': [
    tga(10, 32, 40, [130, 3, 2, 1, 4, 0, 7, 6, 5, 0]),
    [...Array(3).fill([1, 2, 3, 4]), [5, 6, 7, 0]],
  ],
  grey: [tga(3, 8, 32, [0, 10, 20, 255]), [0, 10, 20, 255].map((value) => [value, value, value, 255])],
};

test.each(Object.keys(files))('TGA: %s', (name) => {
  const [file, colors = [red, green, blue, white]] = files[name];
  expect(decodeTga(file)).toEqual({ width: 2, height: 2, data: Uint8Array.from(colors.flat()) });
  for (let length = 18; length < file.length; length++) {
    expect(() => decodeTga(file.subarray(0, length))).toThrow(`it ends at byte ${length}`);
  }
});

test('a TGA that cannot be right is refused', () => {
  expect(() => decodeTga(tga(1, 8, 0, [1, 2, 3, 0, 0, 1, 0], [0, 0, 1, 0, 24]))).toThrow('byte 24 names a colour');
  expect(() => decodeTga(tga(32, 8, 0, []))).toThrow('TGA type 32');
  expect(() => decodeTga(tga(10, 24, 0, []).fill(255, 12, 16))).toThrow('65535×65535 pixels, over the limit');
});
