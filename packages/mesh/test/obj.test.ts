import { measureModel } from '@biprism/mesh';
import { readObj } from '@biprism/mesh/obj';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { corners, cross, expectNear, geometryOf, png, refusal, triangles } from './helpers.js';
import { objOf, square } from './samples.js';

const points = objOf({ ...square, faces: [] });
// Two faces that meet at a right angle along the x axis, facing +z and +y.
const fold = 'v 0 0 0\nv 1 0 0\nv 0 1 0\nv 0 0 1\n';

test('a corner with another uv or normal is another vertex', async () => {
  const mesh = geometryOf(
    await readObj(`${points}vt 0 0\nvt 0.5 1\nvn 0 0 1\nf 1/1/1 2/1/1 3/1/1\nf 1/2/1 3/1/1 4/-1/-1\n`),
  );
  expect(mesh.attributes.position.data.length).toBe(15);
  expect(corners(mesh, 'uv').join(' ')).toBe('0,0 0,0 0,0 0.5,1 0,0 0.5,1');
});

test('objects and groups become nodes, with a part for each material', async () => {
  const model = await readObj(
    `${points}o a\nusemtl x\nf 1 2 3\nusemtl y\nf 1 3 4\nusemtl x\nf 1 2 4\ng left wing\nf 2 3 4\n`,
  );
  expect(model.nodes.map(({ name }) => name)).toEqual(['a', 'left wing']);
  const parts = model.meshes.map(({ parts }) => parts.map((part) => [part.material, triangles(part.geometry).length]));
  expect(parts.map((list) => list.join(' '))).toEqual(['0,2 1,1', '0,1']);
  expect(model.warnings).toEqual(['OBJ data: line 6: no material file defines "x", "y", so plain white stands in.']);
});

test('smoothing groups share normals within a group only', async () => {
  const normals = async (first: string, second: string) =>
    corners(geometryOf(await readObj(`${fold}s ${first}\nf 1 2 3\ns ${second}\nf 2 1 4\n`)), 'normal');
  expectNear((await normals('1', '1'))[0], [0, Math.SQRT1_2, Math.SQRT1_2]);
  expect((await normals('1', '2')).join(' ')).toBe('0,0,1 0,0,1 0,0,1 0,1,0 0,1,0 0,1,0');
  expect((await normals('1', 'off')).join(' ')).toBe('0,0,1 0,0,1 0,0,1 0,1,0 0,1,0 0,1,0');
  expect(geometryOf(await readObj(`${fold}f 1 2 3\n`)).attributes.normal).toBeUndefined();
});

test('normals that are missing or not numbers are computed', async () => {
  const mesh = geometryOf(await readObj(`${fold}vn -nan(ind) 1.#QNAN nan\nf 1//1 2//1 3//1\nf 2 1 4\n`));
  expect(corners(mesh, 'normal').join(' ')).toBe('0,0,1 0,0,1 0,0,1 0,1,0 0,1,0 0,1,0');
});

test('vertex colours come as 0…1 or 0…255, and a weight is no colour', async () => {
  const colors = async (text: string) => corners(geometryOf(await readObj(`${text}\nf 1 2 3`)), 'color').flat();
  expectNear(await colors('v 0 0 0 1 0.5 0\nv 1 0 0 1\nv 0 1 0 0 0 1'), [1, 0.5, 0, 1, 1, 1, 0, 0, 1]);
  expectNear(await colors('v 0 0 0 255 51 0\nv 1 0 0 0 0 0\nv 0 1 0'), [1, 0.2, 0, 0, 0, 0, 1, 1, 1]);
});

test('lines, points and point clouds', async () => {
  expect(measureModel(await readObj(`${points}l 1 2 3\np 1 4\nf 1 2 3\n`))).toMatchObject({
    triangles: 1,
    lines: 2,
    points: 2,
  });
  expect(measureModel(await readObj(points))).toMatchObject({ triangles: 0, points: 4 });
});

test('any simple polygon is covered exactly, keeping its winding', async () => {
  const radii = fc.array(fc.integer({ min: 1, max: 9 }), { minLength: 4, maxLength: 12 });
  const property = fc.asyncProperty(radii, fc.nat(2), fc.constantFrom(1, -1), async (lengths, axis, sign) => {
    const turn = (sign * 2 * Math.PI) / lengths.length;
    const flat = lengths.map((radius, at) => [0, radius * Math.cos(at * turn), radius * Math.sin(at * turn)]);
    const polygon = {
      points: flat.map((p) => [0, 1, 2].map((i) => p[(i + 3 - axis) % 3])),
      faces: [[...lengths.keys()]],
    };
    const area = lengths.reduce(
      (sum, r, at) => sum + (r * lengths[(at + 1) % lengths.length] * Math.abs(Math.sin(turn))) / 2,
      0,
    );
    const areas = triangles(geometryOf(await readObj(objOf(polygon)))).map((face) => (sign * cross(face)[axis]) / 2);
    expect(Math.min(...areas)).toBeGreaterThan(-1e-4);
    expect(areas.reduce((sum, each) => sum + each)).toBeCloseTo(area, 3);
  });
  await fc.assert(property, { seed: 1 });
});

test.each([
  ['faces before their vertices', `f 1 2 3 4\n${points}`],
  ['lone CR line ends', `${points}f 1 2 3 4\n`.replaceAll('\n', '\r')],
  ['tabs, indents and comments', `${points.replaceAll(' ', '\t')}  f 1  2 3 4# quad\n`],
  ['signs and exponents', 'v +0 -0. .0\nv 2E0 0 0\nv 20e-1 0.1e+1 0\nv 1e-400 1 0\nf 1/ 2// 3/0/0 4\n'],
  ['upper case', `${points}f 1 2 3 4\n`.toUpperCase()],
  ['a mark in the middle', `${points}\uFEFFf 1 2 3 4\n\x1a`],
  ['continued vertices', 'v 0 0\\\n0\nv 2 \\ \r\n0 0\nv 2 1 0\nv 0 1 0\nf 1 2\\\n3 4'],
])('reads %s', async (_, text) => {
  const model = await readObj(text);
  expect(measureModel(model)).toMatchObject({ triangles: 2, surfaceArea: 2 });
  expect(model.warnings).toEqual([]);
});

test.each([
  ['v 1 2\n', 'line 1: expected a coordinate, but the line ends'],
  ['v 1,2,3\n', 'line 1: expected a coordinate, but found "1,2,3"'],
  ['\r\nv 1 nan 3\n', 'line 2: expected a coordinate that is a finite number, but found "nan"'],
  ['v 1e39 0 0\n', 'line 1: expected a coordinate that is a finite number'],
  [`${points}f 0 1 2\n`, 'line 5: vertex 0 is not there'],
  [`${points}f 1 2 -5\n`, 'line 5: vertex -5, of 4 so far'],
  [`${points}f 1 2 4294967297\n`, 'line 5: vertex 4294967297, of 4'],
  [`${points}f 1 2 3.5\n`, 'line 5: expected indices such as'],
  [`${points}v1 2 3\n`, 'line 5: "v1" is no statement'],
  ['hello\n', 'line 1: the file ends without a vertex'],
])('refuses %j', async (text, message) => {
  expect(await refusal(readObj(text, { name: 'a.obj' }))).toContain(`a.obj: ${message}`);
});

test('materials and images are found from the folder of the file that names them', async () => {
  const files: Record<string, string | Uint8Array> = {
    'mats/a b.mtl': `newmtl red\r\nKd 1,0 0,5 0\nKs 0.5\nNs 30\nd 0.25\nmap_Kd -o 0.25 0.5 -s 2 4 1 -clamp on maps\\my tile.png
newmtl bumpy\nKd spectral x\nnorm -bm 2 C:\\Users\\art\\bump.png\nmap_Ke gone.png`,
    'mats/maps/my tile.png': png,
    'mats/bump.png': png,
  };
  const text = `mtllib mats/a b.mtl lost.mtl\n${points}usemtl red\nf 1 2 3\nusemtl bumpy\nf 1 3 4`;
  const { materials, images, warnings } = await readObj(text, { name: 'a.obj', readFile: (path) => files[path] });
  expect(materials[0]).toMatchObject({
    baseColor: [1, 0.5, 0, 0.25],
    alphaMode: 'blend',
    roughness: 0.5,
    phong: { specular: [0.5, 0.5, 0.5], shininess: 30 },
    baseColorTexture: { image: 0, wrap: ['clamp', 'clamp'], transform: { offset: [0.25, 0.5], scale: [2, -4] } },
  });
  expect(materials[1].normalTexture).toMatchObject({ image: 1, strength: 2 });
  expect(images.map(({ name, mimeType }) => `${name} ${mimeType}`)).toEqual([
    'my tile.png image/png',
    'bump.png image/png',
  ]);
  expect(warnings).toEqual([
    expect.stringContaining('a.obj: line 1: the material file "lost.mtl" was not found'),
    expect.stringContaining('a b.mtl: line 10: the image "gone.png" was not found'),
    expect.stringContaining('a b.mtl: line 8: kd needs one number or three'),
  ]);
});

test('free-form surfaces are a warning', async () => {
  const { warnings } = await readObj(`${points}f 1 2 3\ncstype bezier\nsurf 0 1 0 1 1 2 3 4\nend\n`);
  expect(warnings).toEqual([expect.stringContaining('line 7: "surf" is skipped')]);
});

test('map coordinates that floats cannot hold are a warning', async () => {
  const far = (size: number) => readObj(`v 4500000.1 0 0\nv 4500000.1 ${size} 0\nv 4500000.1 0 ${size}\nf 1 2 3\n`);
  expect((await far(10)).warnings).toEqual([expect.stringContaining('steps of 0.5')]);
  expect((await far(1e6)).warnings).toEqual([]);
});

test('a name in an old code page is read as Windows-1252, with a warning', async () => {
  const model = await readObj(Buffer.from(`${points}o Café\nf 1 2 3\n`, 'latin1'));
  expect(model.nodes[0].name).toBe('Café');
  expect(model.warnings).toEqual([expect.stringContaining('line 5: a name is not UTF-8')]);
});

test.each([
  ['f 1/1 2/2 3/3\nf 1 3 4', 'line 5: texture coordinate 3, of 0, is not there'],
  ['f 1//7 2//7 3//7 4//7', 'line 5: normal 7, of 0, is not there'],
  ['f 1/-1 2/-1 3/-1 4/-1', 'line 5: a corner counts back past the first texture coordinate'],
  [
    'f 1 2 3\nf 2/1/1 4/1/1\nf 1 3 4\nf 1 2\nvt 0 0\nvn 0 0 1',
    'line 6: a face with 2 vertices draws nothing, and is left out. This happens 2',
  ],
  ['f 1 2 3 4\nl 1', 'line 6: a line with 1 vertex'],
])('reads %j with a warning', async (faces, warning) => {
  const model = await readObj(points + faces);
  expect(measureModel(model)).toMatchObject({ triangles: 2, surfaceArea: 2, lines: 0 });
  expect(Object.keys(geometryOf(model).attributes)).toEqual(['position']);
  expect(model.warnings).toEqual([expect.stringContaining(warning)]);
});

test('corners keep the uvs and normals that are there, beside those that are not', async () => {
  const mesh = geometryOf(await readObj(`${points}vt 1 1\nvn 1 0 0\nf 1/1/1 2/2/2 3/4294967297/1\n`));
  expect(corners(mesh, 'uv').join(' ')).toBe('1,1 0,0 0,0');
  expect(corners(mesh, 'normal').join(' ')).toBe('1,0,0 0,0,1 1,0,0');
});

test('#MRGB gives sRGB colours to the vertices before it', async () => {
  const paint = '#MRGB ffff000000003300\n#MRGB ff0000ff\n';
  const three = 'v 0 0 0\nv 1 0 0\nv 0 1 0\n';
  const painted = [1, 0, 0, 0, 0.2, 0, 0, 0, 1];
  const whole = await readObj(`${three}${paint}#MRGB: polypaint follows\nf 1 2 3`);
  expectNear(corners(geometryOf(whole), 'color').flat(), painted);
  expect([geometryOf(whole).attributes.color.srgb, whole.warnings]).toEqual([true, []]);
  const partly = await readObj(`${three}f 1 2 3\n${three}${paint}f 4 5 6`);
  expectNear(corners(geometryOf(partly), 'color').flat(), [...Array(9).fill(1), ...painted]);
  expect(partly.warnings).toEqual([expect.stringContaining('3 colours for 6 vertices')]);
});

test('an object keeps its name beside its groups', async () => {
  const text = 'o Door|g default|F|o Frame|g oak|F|g Car|o Car|F|g wheel|F|g Lamps|o Left|F';
  const { nodes, meshes } = await readObj(
    points + text.replaceAll('F|', 'f 1 2 3|').replace(/F$/, 'f 1 2 3').replaceAll('|', '\n'),
  );
  expect(
    nodes.map(({ name, parent }) => (parent === undefined ? name : `${nodes[parent].name}/${name}`)).join(' '),
  ).toBe('Door Frame Frame/oak Car Car/wheel Left Left/Lamps');
  expect(meshes.map(({ name }) => name)).toEqual(['Door', 'Frame', 'Car', 'wheel', 'Left']);
});
