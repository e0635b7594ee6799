import { measureModel } from '@biprism/mesh';
import { readPly } from '@biprism/mesh/ply';
import { expect, test } from 'vitest';
import { bytesOf, corners, expectNear, geometryOf, png, refusal } from './helpers.js';
import { plyOf, square } from './samples.js';

const xyz = 'property float x\nproperty float y\nproperty float z\n';
const ply = (header: string, body: string) => `ply\nformat ascii 1.0\n${header}end_header\n${body}`;
const four = `element vertex 4\n${xyz}`;
const rows = '0 0 0\n2 0 0\n2 1 0\n0 1 0\n';
const faces = 'element face 1\nproperty list uchar int vertex_indices\n';

test('a point cloud keeps its colours and its own properties, and drops missing points', async () => {
  const colors = 'property uchar red\nproperty uchar green\nproperty uchar blue\nproperty double intensity\n';
  const model = await readPly(ply(`element vertex 2\n${xyz}${colors}`, '1 2 3 255 51 0 7.5\nnan nan nan 0 0 0 0\n'));
  expect(measureModel(model).points).toBe(1);
  expectNear(corners(geometryOf(model), 'color')[0], [1, 0.2, 0]);
  expect(geometryOf(model).attributes.color.srgb).toBe(true);
  expect(corners(geometryOf(model), 'intensity')).toEqual([[7.5]]);
  expect(model.warnings).toEqual([expect.stringContaining('1 of the 2 vertices')]);
});

test('every binary type, in any order of properties', async () => {
  const types = 'char z,uchar a,short y,ushort b,int x,uint c,float d,double e'.split(',');
  const header = `ply\nformat binary_big_endian 1.0\nelement vertex 1\n${types.map((t) => `property ${t}\n`).join('')}end_header\n`;
  const data = [255, 255, 255, 254, 255, 254, 255, 255, 255, 253, 128, 0, 0, 0, 63, 192, 0, 0, 64, 4, 0, 0, 0, 0, 0, 0];
  const { attributes } = geometryOf(await readPly(Uint8Array.of(...bytesOf(header), ...data)));
  expect(Object.values(attributes).flatMap((each) => [...each.data])).toEqual([
    -3,
    -2,
    -1,
    255,
    65534,
    2 ** 31,
    1.5,
    2.5,
  ]);
});

test('uvs and colours on faces go to their corners, with the texture', async () => {
  const onFaces = 'property list uchar float texcoord\nproperty uchar red\nproperty uchar green\nproperty uchar blue\n';
  const text = ply(
    `comment TextureFile my map.png\n${four}${faces}${onFaces}`,
    `${rows}4 0 1 2 3 8 0 0 1 0 1 1 0 1 255 0 0\n`,
  );
  const model = await readPly(text, { readFile: (path) => (path === 'my map.png' ? png : undefined) });
  expect(corners(geometryOf(model), 'uv').join(' ')).toBe('0,0 1,0 1,1 0,0 1,1 0,1');
  expect(new Set(corners(geometryOf(model), 'color').map(String))).toEqual(new Set(['1,0,0']));
  expect(model.materials[0].baseColorTexture?.image).toBe(0);
});

test('strips, edges, unknown elements, and faces before vertices', async () => {
  const header = `element tristrips 1\nproperty list int int vertex_indices\nelement camera 1\nproperty float f\n${four}
element edge 2\nproperty int vertex1\nproperty int vertex2\n`;
  const model = await readPly(ply(header, `8 0 1 3 2 -1 0 1 2\n35\n${rows}0 1\n1 2\n`));
  expect(measureModel(model)).toMatchObject({ triangles: 3, surfaceArea: 3, lines: 2 });
});

test.each([
  [ply(four + faces, `${rows}3 0 1 4\n`), 'line 14: vertex 4, of 4'],
  [ply(four + faces, `${rows}3 0 1\n`), 'line 14: expected a number'],
  [ply(four, rows.replace('2 0 0', '2 0 0 9')), 'line 9: expected no more values'],
  [ply(four + faces, `${rows}200 0 1 2\n`), 'line 14: a list of 200 values cannot fit'],
  [ply(`element vertex 4000000000\n${xyz}`, rows), 'line 3: 4000000000 of "vertex" need at least 24000000'],
  [ply(`${four}element ghost 9000000000\n`, rows), 'line 7: the element "ghost" has no properties'],
  [ply('element vertex 1\nproperty float x\n', '1\n'), 'line 3: a vertex needs the properties x, y and z'],
  [ply('element vertex 1\nproperty\xa0float x\n', '1\n'), 'line 4: "property\xa0float" is no keyword'],
  [ply('element vertex 1\nproperty quad x\n', '1\n'), 'line 4: the type "quad"'],
  [plyOf({ ...square, faces: [[0, 1, -1]] }, 'binary_little_endian'), 'byte 226: vertex -1, of 4'],
])('refusal %#', async (text, message) => {
  expect(await refusal(readPly(text, { name: 'a.ply' }))).toContain(`a.ply: ${message}`);
});

test('each face has the texture that its texnumber names', async () => {
  const onFaces =
    'element face 3\nproperty list uchar int vertex_indices\nproperty list uchar float texcoord\nproperty int texnumber\n';
  const text = ply(
    `comment TextureFile a.png\ncomment TextureFile b.png\n${four}${onFaces}`,
    `${rows}3 0 1 2 6 0 0 1 0 1 1 1\n3 0 2 3 6 0 0 1 1 0 1 0\n3 1 2 3 0 -1\n`,
  );
  const { meshes, materials, images, warnings } = await readPly(text, { readFile: () => png });
  const parts = meshes[0].parts.map(({ geometry, material }) => {
    return `${corners(geometry).join(' ')}: ${images[materials[material]?.baseColorTexture.image]?.name}`;
  });
  expect(parts).toEqual(['2,0,0 2,1,0 0,1,0: undefined', '0,0,0 2,1,0 0,1,0: a.png', '0,0,0 2,0,0 2,1,0: b.png']);
  expect(warnings).toEqual([]);
});

test('what a mesh has no place for is a warning', async () => {
  const header = `comment TextureFile a.png\n${four}${faces.replace('1', '2')}property int flags\nelement camera 1\nproperty float f\n`;
  const model = await readPly(ply(header, `${rows}4 0 1 2 3 9\n2 0 1 9\n35\n`));
  expect(measureModel(model).triangles).toBe(2);
  expect(model.warnings).toEqual(
    ['face flags, camera', '1 of 2', 'a.png'].map((text) => expect.stringContaining(text)),
  );
});
