import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compareImages, decodePng, encodePng, pixelAt, readPng, writePng } from '@biprism/capture';
import { expect, onTestFinished, test } from 'vitest';

const row = (...pixels: number[][]) => ({ width: pixels.length, height: 1, data: Uint8Array.from(pixels.flat()) });
const black = [0, 0, 0, 255];
const grey = (level: number) => [level, level, level, 255];

test('the share is of the pixels drawn in either image', () => {
  const a = row(black, black, grey(100), grey(100), grey(100));
  const b = row(black, grey(40), grey(100), grey(108), [100, 109, 100, 255]);
  const result = compareImages(a, b);
  expect(result).toMatchObject({ drawn: 4, differing: 2, share: 0.5, maxDifference: 40 });
  expect([0, 1, 3].map((x) => pixelAt(result.diff, x, 0))).toEqual([black, [255, 0, 0, 255], grey(37)]);
  expect(compareImages(a, b, { threshold: 7 }).differing).toBe(3);
  expect(compareImages(a, a, { background: [100, 100, 100, 255] }).drawn).toBe(2);
});

test('empty images agree, and mismatched ones are refused', () => {
  expect(compareImages(row(black), row(black))).toMatchObject({ drawn: 0, share: 0 });
  expect(() => compareImages(row(black), row(black, black))).toThrow('1×1 image with a 2×1');
  expect(() => compareImages({ ...row(black), height: 2 }, row(black))).toThrow('4 bytes');
  expect(() => pixelAt(row(black), 1, 0)).toThrow('outside');
});

test('a PNG keeps the colour under a zero alpha, and a broken one is named', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'biprism-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const image = row([10, 20, 30, 0], [200, 100, 50, 128]);
  await writePng(join(folder, 'new/a.png'), image);
  expect(await readPng(join(folder, 'new/a.png'))).toEqual(image);
  expect(readdirSync(join(folder, 'new'))).toEqual(['a.png']);

  writeFileSync(join(folder, 'cut.png'), encodePng(image).subarray(0, 45));
  await expect(readPng(join(folder, 'cut.png'))).rejects.toThrow('cut.png is a damaged');
  expect(() => decodePng(Uint8Array.of(1, 2, 3))).toThrow('not a PNG');
});
