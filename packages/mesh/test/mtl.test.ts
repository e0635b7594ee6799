import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readModel } from '@biprism/mesh/load';
import { loadModelFile } from '@biprism/mesh/node';
import { readObj } from '@biprism/mesh/obj';
import { packModel } from '@biprism/mesh/pack';
import { PNG } from 'pngjs';
import sharp from 'sharp';
import { expect, onTestFinished, test } from 'vitest';
import { expectNear, jsonOf, png } from './helpers.js';

const face = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nvt 0 0\n';
const obj = `mtllib a.mtl\n${face}usemtl m\nf 1/1 2/1 3/1\n`;
const read = (statements: string, files: Record<string, Uint8Array> = {}, options = {}) =>
  readObj(obj, { readFile: (path) => (path === 'a.mtl' ? `newmtl m\n${statements}` : files[path]), ...options });
const picture = (width: number, height: number, channels: 1 | 2 | 3 | 4, values: ArrayLike<number>) =>
  sharp(Uint8Array.from(values), { raw: { width, height, channels } });
const plain = (...color: number[]) => picture(8, 8, 3, Array(64).fill(color).flat());
const colorMapOf = ({ images, materials }) =>
  PNG.sync.read(Buffer.from(images[materials[0].baseColorTexture.image].data));

test('comments are no part of names, but the # of an exporter is', async () => {
  const names = [
    'skin # paint',
    'skin #more paint',
    'Material #25',
    'Material #26 # chrome',
    'Paint #FF8800',
    'x #a',
    'x #b',
  ];
  const mtl = ['skin # the outside', 'Material #25', 'Material #26', 'Paint #FF8800', 'x #a', 'x #b']
    .map((name, at) => `newmtl ${name}\nKd ${at / 8} 0 0 # red\nmap_Kd tile #1.png # twice # commented`)
    .join('\n');
  const text = `mtllib a.mtl # the library\n${face}o Box #2 # a box\n${names.map((name) => `usemtl ${name}\nf 1 2 3\n`).join('')}`;
  const { materials, nodes, images } = await readObj(text, {
    readFile: (path) => ({ 'a.mtl': mtl, 'tile #1.png': png })[path],
  });
  expect(materials.map(({ name }) => name)).toEqual([
    'skin',
    'Material #25',
    'Material #26',
    'Paint #FF8800',
    'x #a',
    'x #b',
  ]);
  expect(materials.map(({ baseColor }) => baseColor[0])).toEqual([1, 1 / 8, 2 / 8, 3 / 8, 4 / 8, 5 / 8]);
  expect([nodes[0].name, images.length]).toEqual(['Box #2', 1]);
});

test.each(['my -s a.png -s 2 4 1 -clamp on', '-clamp on "my -s a.png" -s 2 4 # tiled', '-s 2 4 -clamp on my -s a.png'])(
  'options stand on either side of the name: %s',
  async (statement) => {
    const { materials, warnings } = await read(`map_Kd ${statement}`, { 'my -s a.png': png });
    expect(materials[0].baseColorTexture).toMatchObject({ wrap: ['clamp', 'clamp'], transform: { scale: [2, -4] } });
    expect(warnings).toEqual([]);
  },
);

test('colours are linear, or sRGB when asked', async () => {
  const colors = async (mtlColors?: string) => {
    const [{ baseColor, emissive, phong }] = (await read('Kd 0.5 0 1\nKe 0.5\nKs 0.5\nd 0.5', {}, { mtlColors }))
      .materials;
    return [...baseColor, emissive[0], phong.specular[0]];
  };
  expectNear(await colors(), [0.5, 0, 1, 0.5, 0.5, 0.5]);
  expectNear(await colors('srgb'), [0.214, 0, 1, 0.5, 0.214, 0.214], 1e-3);
  await expect(colors('gamma')).rejects.toThrow('mtlColors is "gamma"');
});

test.each([
  ['Tr 1', [1, 1, 1, 1], 'line 2: Tr 1 would make "m" invisible'],
  ['d 0', [1, 1, 1, 0], 'line 2: d 0 makes "m" invisible'],
  ['Kd 0 0 0\nmap_Kd a.png', [1, 1, 1, 1], 'line 2: Kd 0 would make the map of "m" black'],
])('%j is not invisible or black in silence', async (statements, baseColor, warning) => {
  expect(await read(statements, { 'a.png': png })).toMatchObject({
    materials: [{ baseColor }],
    warnings: [expect.stringContaining(warning)],
  });
});

test('packing names the statements that it has no place for', async () => {
  const { warnings } = await packModel(await read('illum 2\nKa 0 0 0\nNi 1.45\nTf 1 1 1\nPc 0.5'));
  expect(warnings).toEqual([expect.stringMatching(/left out: Ni, Pc\.$/)]);
});

test.each([
  ['bump', [128, 128, 128], false],
  ['map_Bump', [255, 255, 255], false],
  ['bump', [200, 120, 60], false],
  ['map_Bump', [140, 120, 250], true],
  ['norm', [128, 128, 128], true],
])('%s with the colour %j is a normal map: %s', async (keyword, color, normals) => {
  const model = await read(`${keyword} a.png`, {
    'a.png': await plain(...color)
      .png()
      .toBuffer(),
  });
  expect(model.warnings).toEqual(normals ? [] : [expect.stringContaining('"a.png" holds heights')]);
  expect('normalTexture' in jsonOf((await packModel(model)).glb).materials[0]).toBe(normals);
});

test('a JPEG is looked into from disk, and judged by its name where nothing decodes it', async () => {
  const folder = mkdtempSync(join(tmpdir(), 'biprism-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const jpeg = await plain(128, 128, 255).jpeg().toBuffer();
  for (const [name, content] of Object.entries({ 'a.obj': obj, 'a.mtl': 'newmtl m\nbump b.jpg', 'b.jpg': jpeg })) {
    writeFileSync(join(folder, name), content);
  }
  expect(await loadModelFile(join(folder, 'a.obj'))).toMatchObject({
    materials: [{ normalTexture: { image: 0 } }],
    warnings: [],
  });
  for (const [name, normals] of [
    ['b.jpg', false],
    ['wall_normal.jpg', true],
  ] as const) {
    const { materials, warnings } = await read(`bump ${name}`, { [name]: jpeg });
    expect([!!materials[0].normalTexture, warnings]).toEqual([normals, [expect.stringContaining('By its name')]]);
  }
});

test('a map_d of its own goes into the colour map, at the larger size', async () => {
  const files = {
    'a.png': await picture(1, 1, 3, [230, 120, 30]).png().toBuffer(),
    'grey.png': await picture(2, 1, 1, [0, 200]).png().toBuffer(),
    'cut.png': await picture(2, 1, 4, [9, 9, 9, 255, 7, 8, 9, 50]).png().toBuffer(),
  };
  const merged = async (statements: string) => [...colorMapOf(await read(statements, files)).data];
  expect(await merged('map_Kd a.png\nmap_d grey.png')).toEqual([230, 120, 30, 0, 230, 120, 30, 200]);
  expect(await merged('map_d cut.png')).toEqual([255, 255, 255, 255, 255, 255, 255, 50]);
  expect(await merged('map_d -imfchan g cut.png')).toEqual([255, 255, 255, 9, 255, 255, 255, 8]);
  const broken = await read('map_Kd a.png\nmap_d b.png', { ...files, 'b.png': files['cut.png'].subarray(0, 50) });
  expect(broken).toMatchObject({
    materials: [{ baseColorTexture: { image: 0 } }],
    warnings: [expect.stringContaining('line 3: map_d is left out')],
  });
});

test.each([
  ['filtered', 3, { adaptiveFiltering: true }],
  ['interlaced', 4, { progressive: true, adaptiveFiltering: true }],
  ['4-bit palette', 4, { palette: true, colours: 16 }],
  ['interlaced 1-bit', 3, { palette: true, colours: 2, progressive: true }],
  ['grey', 1, {}, 'b-w'],
  ['grey and alpha', 2, {}, 'b-w'],
  ['16-bit', 3, { adaptiveFiltering: true }, 'rgb16'],
] as const)('a %s PNG reads as in pngjs', async (_, channels, options, space = 'srgb') => {
  const noise = Array.from({ length: 13 * 11 * channels }, (_, at) => (at * at * 31 + (at >> 3)) % 256);
  const file = await picture(13, 11, channels, noise).toColourspace(space).png(options).toBuffer();
  const expected = PNG.sync.read(file).data;
  const hasAlpha = expected.some((value, at) => at % 4 === 3 && value < 255);
  const { data } = colorMapOf(
    await read(`map_Kd a.png\nmap_d -imfchan ${hasAlpha ? 'm' : 'r'} b.png`, { 'a.png': file, 'b.png': file }),
  );
  expect([...data]).toEqual([...expected].map((value, at) => (at % 4 < 3 || hasAlpha ? value : expected[at - 3])));
});

test('a TGA is packed as a PNG of the same pixels', async () => {
  const tga = Uint8Array.of(0, 0, 2, ...Array(9).fill(0), 1, 0, 2, 0, 24, 0, 30, 120, 230, 3, 2, 1);
  const { glb, warnings } = await packModel(await read('map_Kd a.tga', { 'a.tga': tga }));
  expect([[...colorMapOf(await readModel(glb)).data], warnings]).toEqual([[1, 2, 3, 255, 230, 120, 30, 255], []]);
});
