import { existsSync } from 'node:fs';
import { pixelAt, readPng } from '@biprism/capture';
import { expect, test } from 'vitest';
import { fragment, workspace } from './workspace.js';

/** A glTF whose one mesh is a square from −1 to 1 that faces +z. Its clip moves node 1 by 2 in x, in 2 seconds. */
function squares(material: object, nodes: object[] = [{}], more: object = {}): string {
  const floats = Float32Array.of(-1, -1, 0, 1, -1, 0, -1, 1, 0, 1, 1, 0, 0, 2, 0, 0, 1, 2, 0, 1);
  const accessor = (first: number, count: number, type: string, min?: number[], max?: number[]) => ({
    ...{ bufferView: 0, componentType: 5126, byteOffset: 4 * first, count, type, min, max },
  });
  const channels = [{ sampler: 0, target: { node: 1, path: 'translation' } }];
  return JSON.stringify({
    asset: { version: '2.0' },
    scenes: [{ nodes: nodes.map((_, index) => index) }],
    nodes: nodes.map((node) => ({ mesh: 0, ...node })),
    meshes: [{ primitives: [{ attributes: { POSITION: 0 }, mode: 5, material: 0 }] }],
    materials: [material],
    animations: nodes.length > 1 ? [{ name: 'slide', channels, samplers: [{ input: 1, output: 2 }] }] : undefined,
    accessors: [
      accessor(0, 4, 'VEC3', [-1, -1, 0], [1, 1, 0]),
      accessor(12, 2, 'SCALAR', [0], [2]),
      accessor(14, 2, 'VEC3'),
    ],
    bufferViews: [{ buffer: 0, byteLength: 80 }],
    buffers: [
      { byteLength: 80, uri: `data:application/octet-stream;base64,${Buffer.from(floats.buffer).toString('base64')}` },
    ],
    ...more,
  });
}

/** With no highlight, it reflects its colour times the light. */
const matt = (grey: number) => ({
  pbrMetallicRoughness: { baseColorFactor: [grey, grey, grey, 1], metallicFactor: 0 },
  extensions: { KHR_materials_specular: { specularFactor: 0 } },
});

const encoded = (...light: number[]) =>
  light.map((value) => 255 * (value > 0 ? 1.055 * value ** (1 / 2.4) - 0.055 : 0));
const grey = (value: number) => encoded(value, value, value);

async function render(files: Parameters<typeof workspace>[0], line: string, backend = 'both') {
  const { run, path } = workspace(files);
  const { status, stderr } = run(`render ${line} --backend ${backend} -o a.png`);
  expect(status, stderr).toBe(0);
  const names = backend === 'both' ? ['a.webgl2.png', 'a.webgpu.png'] : ['a.png'];
  const images = await Promise.all(names.map((name) => readPng(path(name))));
  function expectPixel(x: number, y: number, color: number[]): void {
    for (const found of images.map((image) => pixelAt(image, x, y))) {
      const error = Math.max(...color.map((value, channel) => Math.abs(value - found[channel])));
      expect(error, `(${x}, ${y}) is ${found.join()}, not ${color.join()}`).toBeLessThan(2);
    }
  }
  return { images, stderr, expectPixel };
}

test('by default a model is framed at 45° in the studio, multisampled and tone-mapped', async () => {
  const glowing = { ...matt(0), emissiveFactor: [1, 0.5, 0.2] };
  const model = squares(glowing, [{ translation: [50, 0, 0] }]);
  const { images, expectPixel } = await render({ 'A.GLTF': model }, '--mesh A.GLTF --size 44x44', 'webgpu');

  // Khronos Neutral takes off 0.04, compresses the peak of 0.96, and mixes in a little white.
  const peak = 1 - 0.24 ** 2 / (0.96 + 0.24 - 0.76);
  const white = 1 - 1 / (0.15 * (0.96 - peak) + 1);
  const color = encoded(...[0.96, 0.46, 0.16].map((value) => ((value * peak) / 0.96) * (1 - white) + peak * white));
  // A sphere of radius √2 fills the view, so the square reaches 22 cos(22.5°) / √2 = 14.37 pixels from the middle.
  for (const [x, y] of [
    [8, 8],
    [22, 22],
    [35, 35],
  ])
    expectPixel(x, y, color);
  for (const image of images) {
    const [outside, edge, inside] = [6, 7, 8].map((x) => pixelAt(image, x, 22));
    expect(Math.abs(outside[0] - outside[2])).toBeLessThan(20);
    expect(edge[0]).toBeGreaterThan(outside[0] + 5);
    expect(edge[0]).toBeLessThan(inside[0] - 5);
    expect(pixelAt(image, 0, 0)).not.toEqual(pixelAt(image, 0, 43));
  }
});

test('the sun lights a posed model and casts its shadow, before a background that shows as given', async () => {
  const model = squares(matt(0.25), [{ scale: [3, 3, 3] }, { scale: [0.5, 0.5, 0.5] }], {
    extensionsUsed: ['ACME_sparkle'],
  });
  const light = '--environment white --sun 0,4,3 --background 0.2,0.4,1 --tone-mapping none';
  const view = '--camera 0,0,4 --look-at 0,0,0 --fov 90 --size 32x32 --animation slide --time 1.5';
  const { stderr, expectPixel } = await render({ 'a.gltf': model }, `--mesh a.gltf ${light} ${view}`);
  expect(stderr.match(/warning: .*ACME_sparkle/g)).toHaveLength(1);
  // A unit of the floor is 4 pixels. The small square is at (1.5, 0, 1), so its shadow is at (1.5, −4/3).
  expectPixel(3, 16, [51, 102, 255]);
  expectPixel(4, 16, grey(0.25 * (1 + 3 / 5)));
  expectPixel(16, 21, grey(0.25 * (1 + 3 / 5)));
  expectPixel(22, 21, grey(0.25));
});

test('a panorama has +y at its top, +x in its middle and +z after that, behind the model and in it', async () => {
  // Red where x > 0, green where y > 0 and blue where z > 0, each 0.5.
  const texels = Array.from({ length: 64 * 32 }, (_, at) => {
    const [u, v] = [at % 64, Math.floor(at / 64)];
    return [u >= 16 && u < 48, v < 16, u >= 32].map((isLit) => (isLit ? 128 : 0)).concat(128);
  });
  const files = {
    'SKY.HDR': Buffer.concat([
      Buffer.from('#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 32 +X 64\n'),
      Buffer.from(texels.flat()),
    ]),
    'mirror.gltf': squares({ pbrMetallicRoughness: { roughnessFactor: 0 } }),
  };
  const line = '--mesh mirror.gltf --environment SKY.HDR --camera 0,0,2 --fov 90 --tone-mapping none --size 32x32';
  const { expectPixel } = await render(files, line, 'webgl2');
  expectPixel(29, 2, encoded(0.5, 0.5, 0));
  expectPixel(2, 2, encoded(0, 0.5, 0));
  expectPixel(29, 29, encoded(0.5, 0, 0));
  expectPixel(21, 10, encoded(0.5, 0.5, 0.5));
  expectPixel(10, 21, encoded(0, 0, 0.5));
});

test('flags that make no sense are refused, and nothing is written', () => {
  const { run, path } = workspace({ 'a.gltf': squares({}), 'a.frag': fragment(), 'sky.png': '' });
  const cases: [string, RegExp][] = [
    ['--fov 30', /stage files of a program, or a model with --mesh/],
    ['a.frag --mesh a.gltf --look-at 0,0,0', /--look-at is for a model .* a\.frag/],
    ['--mesh a.gltf --frames 2', /--frames is for stage files/],
    ['--mesh a.gltf --environment stdio', /stdio: no such environment file.*studio/],
    ['--mesh a.gltf --background 255,0,0', /--background.*from 0 to 1/],
    ['--mesh a.gltf --sun 0,0,0', /--sun.*a direction/],
    ['--mesh a.gltf --camera 1,2,3 --look-at 1,2,3', /no direction/],
    ['--mesh a.gltf --environment sky.png -o sky.png', /sky\.png is an input/],
  ];
  for (const [line, message] of cases) {
    const result = run(`render --backend webgl2 -o out.png ${line}`);
    expect(result, line).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  }
  expect(existsSync(path('out.png'))).toBe(false);
});
