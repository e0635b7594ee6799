import { loadTexture } from '@biprism/scene/textures';
import { describe, expect, test } from 'vitest';
import { backends } from '../support.js';
import { bytesOf, fixture, flipped, near, openProbe, probe, quarters, toLinear } from './probe.js';

const file = (name: string, ...parts: (string | number[] | Uint8Array)[]) =>
  new File(
    parts.map((part) => (typeof part === 'string' ? part : Uint8Array.from(part))),
    name,
  );
/** With the exponent 131, a mantissa stands for a 32nd of itself, as in the EXR fixtures. */
const rgbe = (color: number[]) => [...color.slice(0, 3), 131];
const radiance = (size: string, ...rows: number[][]) =>
  file('sky.HDR', `#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n${size}\n`, ...rows);
const tga = (width: number, height: number, colors: number[][]) =>
  file(
    'a.TGA',
    [0, 0, 2, 0, 0, 0, 0, 0, 0, 0, 0, 0, width, 0, height, 0, 24, 32],
    ...colors.map(([r, g, b]) => [b, g, r]),
  );
const gain = 32 / 255;
const axes = [0, 1, 2].flatMap((axis) => [1, -1].map((sign) => [0, 0, 0].with(axis, sign)));

describe.each(backends)('%s', (backend) => {
  test('8-bit files are sRGB unless told otherwise, with the top row at v = 0 unless flipped', async () => {
    const renderer = await openProbe(backend);
    for (const source of [
      ...['png', 'jpg', 'webp', 'avif'].map((type) => fixture(`quarters.${type}`)),
      tga(2, 2, quarters),
    ]) {
      expect(await probe(renderer, await loadTexture(source))).toEqual(near(quarters.map(toLinear), 3));
      const turned = await loadTexture(source, { colorSpace: 'linear', flipY: true });
      expect(await probe(renderer, turned)).toEqual(near(flipped, 2));
    }
  });

  test('Radiance and EXR files keep values above 1', async () => {
    const renderer = await openProbe(backend);
    const [a, b, c, d] = quarters.map(rgbe);
    const runs = (left: number[], right: number[]) => [
      2,
      2,
      0,
      8,
      ...left.flatMap((value, i) => [132, value, 4, ...Array(4).fill(right[i])]),
    ];
    const sources = [
      radiance('-Y 2 +X 2', a, b, c, d),
      radiance('+Y 2 -X 2', d, c, b, a),
      radiance('+X 2 -Y 2', a, c, b, d),
      radiance('-Y 2 +X 8', runs(a, b), runs(c, d)),
      radiance('-Y 2 +X 8', ...[a, b, c, d].flatMap((color) => [color, [1, 1, 1, 3]])),
      file('windows.hdr', '#?RGBE\r\n# note\r\nFORMAT=32-bit_rle_rgbe\r\n\r\n-Y 2 +X 2\r\n', a, b, c, d),
      fixture('quarters-piz.exr'),
      fixture('quarters-zip-tiles.exr'),
    ];
    for (const source of sources) {
      expect(await probe(renderer, await loadTexture(source), { gain })).toEqual(near(quarters));
      expect(await probe(renderer, await loadTexture(source, { flipY: true }), { gain })).toEqual(near(flipped));
    }
    const sun = await loadTexture(radiance('-Y 1 +X 1', [200, 0, 0, 160]));
    expect(await probe(renderer, sun, { gain: 0.5 / 65504, at: [[0, 0, 0]] })).toEqual(near([[127.5, 0, 0, 255]]));
  });

  test('six files make a cube', async () => {
    const colors = axes.map((_, face) => [40 * face, 250 - 40 * face, 7, 255]);
    const renderer = await openProbe(backend);
    const cube = await loadTexture(
      colors.map((color) => tga(1, 1, [color])),
      { colorSpace: 'linear', sampler: { filter: 'nearest' } },
    );
    expect(await probe(renderer, cube, { type: 'Cube', at: axes })).toEqual(colors);
    const bright = await loadTexture(
      colors.map((color) => radiance('-Y 1 +X 1', rgbe(color))),
      { sampler: { filter: 'nearest' } },
    );
    expect(await probe(renderer, bright, { type: 'Cube', at: axes, gain })).toEqual(near(colors));
  });

  test('a panorama makes a cube with +y at its top, +x at its middle, and +z to the right of that', async () => {
    const colorOf = (direction: number[]) => [
      ...direction.map((value) => 128 + (100 * value) / Math.hypot(...direction)),
      255,
    ];
    const pixels = Array.from({ length: 128 * 64 }, (_, index) => {
      const [around, down] = [((index % 128) - 63.5) / 64, ((index >> 7) + 0.5) / 64].map((share) => share * Math.PI);
      return colorOf([Math.sin(down) * Math.cos(around), Math.cos(down), Math.sin(down) * Math.sin(around)]).map(
        Math.round,
      );
    });
    // Off the middle of each face, so that a face that is turned or mirrored shows.
    const at = [
      ...axes.map((axis) => axis.map((value, index) => value || [0.2, 0.5, -0.7][index])),
      [-1, 0, 0],
      [0, 1, 0],
    ];
    const renderer = await openProbe(backend);
    const bright = await loadTexture(radiance('-Y 64 +X 128', pixels.flatMap(rgbe)), { type: 'cube' });
    expect([bright.type, bright.width, bright.height]).toEqual(['cube', 32, 32]);
    expect(await probe(renderer, bright, { type: 'Cube', at, gain })).toEqual(near(at.map(colorOf), 2));

    const canvas = new OffscreenCanvas(128, 64);
    canvas.getContext('2d')!.putImageData(new ImageData(Uint8ClampedArray.from(pixels.flat()), 128), 0, 0);
    const plain = await loadTexture(await canvas.convertToBlob(), { type: 'cube', faceSize: 20 });
    expect(await probe(renderer, plain, { type: 'Cube', at })).toEqual(near(at.map(colorOf).map(toLinear), 2));
  });
});

test('progress counts all files together, and a signal stops the work', async () => {
  const { length } = await bytesOf('quarters.png');
  const heard: object[] = [];
  await loadTexture(Array(6).fill(fixture('quarters.png')), { onProgress: (progress) => heard.push(progress) });
  expect(heard.at(-1)).toEqual({ loaded: 6 * length, total: 6 * length });

  const controller = new AbortController();
  const loading = loadTexture(fixture('quarters.png'), {
    signal: controller.signal,
    onProgress: () => controller.abort('enough'),
  });
  await expect(loading).rejects.toBe('enough');
});

test('a bad or huge image is refused by name, with the cause', async () => {
  const png = await bytesOf('quarters.png');
  const huge = png.slice();
  huge.set([0, 1, 0, 0, 0, 1, 0, 0], 16);
  const exr = await bytesOf('quarters-piz.exr');
  const hugeExr = exr.slice();
  hugeExr[String.fromCharCode(...exr).indexOf('dataWindow') + 31] = 1;
  const refusals: [Parameters<typeof loadTexture>[0], RegExp][] = [
    [file('a.png', huge), /^Image "a.png": it is 65536×65536 pixels, over the limit of 16384 a side/],
    [file('a.exr', hugeExr), /"a.exr": it is 65568×32 pixels, over the limit/],
    // This byte makes a run longer than the picture, on which an unguarded reader spins for ever.
    [file('a.exr', exr.with(996, 255)), /"a.exr": its pixels cannot be decoded \(they are damaged/],
    [radiance('-Y 16000 +X 16000'), /"sky.HDR": it is 16000×16000 pixels, over the limit/],
    [radiance('-Y 1 +X 8', [2, 2, 0, 8, 140, 1]), /"sky.HDR": the run at byte \d+ does not fit its row/],
    [file('a.png'), /"a.png": the file is empty/],
    [file('a.png', '<!DOCTYPE html>'), /"a.png": it is a web page/],
    [file('a.psd', '8BPS'), /"a.psd": it is in no known format/],
    [URL.createObjectURL(new Blob()) + '0', /the request failed/],
    [[...Array(5).fill(fixture('quarters.png')), tga(2, 2, quarters)], /its face −z is 2×2 2d 8-bit, but \+x is 32×32/],
    [[file('a.png'), file('b.png')], /it got 2 files/],
  ];
  for (const [source, message] of refusals) await expect(loadTexture(source)).rejects.toThrow(message);
  await expect(loadTexture('a.png', { flipy: true } as object)).rejects.toThrow('Did you mean "flipY"?');

  for (const name of ['quarters.png', 'quarters.jpg', 'quarters.webp', 'quarters.avif', 'quarters-piz.exr']) {
    const whole = await bytesOf(name);
    for (const length of [14, 40, whole.length - 30]) {
      const cut = loadTexture(file(name, whole.subarray(0, length)));
      await expect(cut, `${name} ${length}`).rejects.toThrow(new RegExp(`^Image "${name}": .*(ends at|damaged)`));
    }
  }
});
