import { createCompressedTexture } from '@biprism/device';
import { compressedFormatInfo, compressedFormats } from '@biprism/device/backend';
import { expect } from 'vitest';
import { cover, expectClose, onBoth } from './harness.js';

async function sample(gpu, type, texture, expressions) {
  const pipeline = await gpu.pipeline(
    cover,
    `uniform ${type} t; void main() { color = vec4[](${expressions})[int(gl_FragCoord.x)]; }`,
  );
  pipeline.uniforms.set('t', texture);
  return gpu.values(expressions.length, 1, { pipeline, count: 3 });
}

// Blocks of one colour, written out from each format's specification.
const bc1 = ([r, g, b]) => [(b * 31) | (g * 0xe0), (g * 7) | (r * 0xf8), 0, 0, 0, 0, 0, 0];
const astc = (color) => [0xfc, 0xfd, ...Array(6).fill(255), ...[...color, 1].flatMap((on) => [255 * on, 255 * on])];
const blocks = (...list) => Uint8Array.from(list.flat());
const colors = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
  [1, 1, 0],
  [0, 1, 1],
  [1, 0, 1],
];
const opaque = (list) => list.flatMap((color) => [...color, 1]);
const sampler = { filter: 'nearest' };

onBoth('each family of blocks is decoded, and from sRGB where the format says so', async (gpu) => {
  const linear = (value) => ((value + 0.055) / 1.055) ** 2.4;
  const cases = [
    ['bc1-rgba-unorm', [0x10, 0x84, 0, 0, 0, 0, 0, 0], [132, 130, 132, 255]],
    ['bc3-rgba-unorm', [51, 0, 0, 0, 0, 0, 0, 0, 0x10, 0x84, 0, 0, 0, 0, 0, 0], [132, 130, 132, 51]],
    ['bc4-r-unorm', [200, 0, 0, 0, 0, 0, 0, 0], [200, 0, 0, 255]],
    ['bc5-rg-snorm', [0x81, 0, 0, 0, 0, 0, 0, 0, 127, 0, 0, 0, 0, 0, 0, 0], [-255, 255, 0, 255]],
    // Two halves of 4 bits a channel, each with the first modifier, which is 2.
    ['etc2-rgb8unorm', [0xcc, 0x88, 0x44, 0, 0, 0, 0, 0], [206, 138, 70, 255]],
    ['astc-4x4-unorm', [0xfc, 0xfd, ...Array(6).fill(255), 200, 200, 100, 100, 50, 50, 51, 51], [200, 100, 50, 51]],
  ];
  for (const [name, block, bytes] of cases) {
    for (const format of compressedFormats()
      .map(([known]) => known)
      .filter((known) => known.startsWith(name))) {
      const texture = createCompressedTexture(gpu.device, { format, width: 4, height: 4, levels: [blocks(block)] });
      const expected = bytes.map((byte, i) => (i < 3 && format.endsWith('srgb') ? linear(byte / 255) : byte / 255));
      expectClose(await sample(gpu, 'sampler2D', texture, ['texture(t, vec2(0.5))']), expected, 0.005);
    }
  }
});

onBoth('the browser takes every format, at its own size of block', async ({ device }) => {
  expect(compressedFormats()).toHaveLength(52);
  for (const [format] of compressedFormats()) {
    const { width, height, bytes } = compressedFormatInfo('test', format).block;
    const levels = [new Uint8Array(2 * bytes), new Uint8Array(bytes)];
    createCompressedTexture(device, { format, width: 2 * width, height, levels }).dispose();
  }
});

onBoth('mip levels that are no whole blocks are stored, sampled and counted', async (gpu) => {
  for (const [format, block, counts] of [
    ['bc1-rgba-unorm', bc1, [15, 6, 2, 1, 1]],
    ['astc-5x4-unorm', astc, [12, 4, 1, 1, 1]],
  ]) {
    const levels = counts.map((count, level) => blocks(...Array(count).fill(block(colors[level]))));
    const before = gpu.device.statistics.textureBytes;
    const texture = createCompressedTexture(gpu.device, { format, width: 20, height: 12, levels, sampler });
    expect(gpu.device.statistics.textureBytes - before).toBe(levels.reduce((sum, { length }) => sum + length, 0));
    const reads = counts.map((_, level) => `textureLod(t, vec2(0.99), ${level}.0)`);
    expectClose(await sample(gpu, 'sampler2D', texture, reads), opaque(colors.slice(0, 5)), 0.005);
  }
});

onBoth('cubes and arrays take a layer after another, and a write replaces whole blocks', async (gpu) => {
  const shape = { format: 'bc1-rgba-unorm', width: 4, height: 4, levels: [blocks(...colors.map(bc1))], sampler };
  const faces = ['1, 0, 0', '-1, 0, 0', '0, 1, 0', '0, -1, 0', '0, 0, 1', '0, 0, -1'].map(
    (way) => `texture(t, vec3(${way}))`,
  );
  const cube = createCompressedTexture(gpu.device, { ...shape, type: 'cube' });
  expect(await sample(gpu, 'samplerCube', cube, faces)).toEqual(opaque(colors));

  const array = createCompressedTexture(gpu.device, { ...shape, type: 'array', height: 8, layers: 3 });
  array.write(blocks(bc1([1, 1, 1])), { y: 4, layer: 1, layers: 1 });
  const places = colors.map((_, index) => `texelFetch(t, ivec3(0, ${4 * (index % 2)}, ${index >> 1}), 0)`);
  expect(await sample(gpu, 'sampler2DArray', array, places)).toEqual(opaque(colors.with(3, [1, 1, 1])));
});

onBoth('what blocks cannot do is refused', async ({ device }) => {
  const options = { format: 'bc1-rgba-unorm', width: 8, height: 4, levels: [new Uint8Array(16)], label: 'wall' };
  const create = (changes) => createCompressedTexture(device, { ...options, ...changes });
  const texture = create({});
  const before = device.statistics.textureBytes;
  expect(() => create({ width: 6 })).toThrow('Texture "wall": it is 6×4, but bc1-rgba-unorm has blocks of 4×4');
  expect(() => create({ format: 'bc7-rgb-unorm' })).toThrow('Did you mean "bc7-rgba-unorm"?');
  expect(() => create({ type: '3d' })).toThrow('type cannot be "3d"');
  expect(() => create({ levels: [] })).toThrow('the number of levels must be a whole number from 1 to 4');
  expect(() => create({ levels: [new Uint8Array(8)] })).toThrow('at level 0 take 16 bytes, but data has 8');
  expect(() => texture.write(new ImageData(8, 4))).toThrow('takes its blocks as a Uint8Array');
  expect(() => texture.write(new Uint8Array(8), { x: 2, width: 4 })).toThrow('cut through blocks');
  expect(() => device.createRenderTarget({ color: texture })).toThrow(
    'drawing into bc1-rgba-unorm needs a format that',
  );
  await expect(texture.read()).rejects.toThrow('reading bc1-rgba-unorm needs a format that is not compressed');
  expect(() => device.createTexture({ format: options.format, width: 4, height: 4 })).toThrow(
    'createCompressedTexture',
  );
  expect(device.statistics.textureBytes).toBe(before);
});
