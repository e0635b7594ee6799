import { expect, test } from 'vitest';
import { checkPicture } from '../scene/same-picture.js';

/** A row of 1,000 pixels, with a colour from `start` up to `end`. */
const bar = (start: number, end: number, color = [200, 100, 50]) =>
  Uint8Array.from({ length: 4000 }, (_, at) => (at >> 2 >= start && at >> 2 < end ? [...color, 255][at % 4] : 0));

const ours = [bar(100, 500), bar(99, 499), bar(101, 501)];

test('a picture may be darker, and may round its edges as one of ours does', () => {
  expect(checkPicture('peer', bar(101, 501, [100, 50, 25]), ours)).toBe(0);
});

test.each([
  ['is empty', bar(0, 0)],
  ['lies three pixels off', bar(103, 503)],
  ['lacks a hundredth', bar(100, 496)],
  ['has another hue', bar(100, 500, [200, 130, 50])],
])('one that %s is refused', (_, picture) => {
  expect(() => checkPicture('peer', picture, ours)).toThrow('peer drew another picture');
});

test('one that leaves out objects so small that they are all edge is refused', () => {
  expect(() => checkPicture('peer', bar(0, 0), [bar(100, 500), bar(0, 0)])).toThrow('it covers 0 pixels and ours 400');
});

test('our own picture must be neither empty nor full', () => {
  for (const picture of [bar(0, 0), bar(0, 1000)]) {
    expect(() => checkPicture('peer', picture, [picture])).toThrow('cannot tell');
  }
});
