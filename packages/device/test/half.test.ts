import { expect, test } from 'vitest';
import { fromHalf, toHalf } from '@biprism/device/backend';

test.each([
  [0, 0],
  [-0, 0x8000],
  [2 ** -24, 1],
  [2 ** -14, 0x400],
  [1, 0x3c00],
  [-2.5, 0xc100],
  [65504, 0x7bff],
  [-Infinity, 0xfc00],
  [NaN, 0x7e00],
])('the half float %d has the bits %d', (value, bits) => {
  expect([toHalf(value), fromHalf(bits)]).toEqual([bits, value]);
});

test('a number goes to the nearer of its two neighbours, and a tie to the even one', () => {
  const wrong: number[] = [];
  for (let bits = 0; bits < 0x7c00; bits++) {
    const [low, high] = [fromHalf(bits), Math.min(fromHalf(bits + 1), 65536)];
    const found = [0, 0.49, 0.5, 0.51].map((share) => toHalf(low + share * (high - low)));
    if (`${found}` !== `${[bits, bits, bits + (bits & 1), bits + 1]}`) wrong.push(bits);
  }
  expect(wrong).toEqual([]);
});
