import { measureModel } from '@biprism/mesh';
import { readStl } from '@biprism/mesh/stl';
import { expect, test } from 'vitest';
import { bytesOf, corners, geometryOf, refusal } from './helpers.js';
import { asciiStlOf, binaryStlOf, square } from './samples.js';

const text = asciiStlOf(square);

test('each solid is a node, and zero normals come from the winding', async () => {
  const model = await readStl(asciiStlOf(square, 'left half') + asciiStlOf(square, 'right'));
  expect(model.nodes.map(({ name }) => name)).toEqual(['left half', 'right']);
  expect(corners(geometryOf(model), 'normal')).toEqual(Array(6).fill([0, 0, 1]));
});

test.each([
  ['upper case', text.toUpperCase()],
  ['one line', text.replaceAll('\n', ' ')],
  ['a binary count of zero', binaryStlOf(square).fill(0, 80, 84)],
  ['a padded binary file that says solid', Uint8Array.of(...bytesOf('solid'), ...binaryStlOf(square).slice(5), 0, 0)],
])('reads %s', async (_, source) => {
  expect(measureModel(await readStl(source))).toMatchObject({ triangles: 2, surfaceArea: 2 });
});

test('both conventions for face colours', async () => {
  const colors = async (bytes: Uint8Array) =>
    corners(geometryOf(await readStl(bytes)), 'color').filter((_, at) => at % 3 === 0);
  const bytes = binaryStlOf(square);
  bytes.set([31, 0x80], 132);
  expect((await colors(bytes)).join(' ')).toBe('0,0,1 1,1,1');
  bytes.set([...bytesOf('COLOR='), 0, 255, 0, 255]);
  bytes.set([31, 0], 182);
  expect((await colors(bytes)).join(' ')).toBe('0,1,0 1,0,0');
});

test.each([
  [
    text.replace('endloop', 'vertex 1 1 1\nendloop'),
    'line 7: expected "endloop" after three vertices, but found "vertex"',
  ],
  [text.replace('vertex 2 0 0', 'vertex 2 x 0'), 'line 5: expected a coordinate, but found "x"'],
  [text.replace(/endfacet\s+endsolid.*/s, ''), 'line 14: expected "endfacet", but the file ends'],
  [binaryStlOf({ ...square, points: square.points.with(1, [NaN, 0, 0]) }), 'byte 108: a coordinate is NaN'],
])('refusal %#', async (source, message) => {
  expect(await refusal(readStl(source, { name: 'a.stl' }))).toContain(`a.stl: ${message}`);
});

test.each([
  [text.replace(/endsolid.*/s, ''), 2, 'ends without "endsolid", so it may be cut short'],
  [`solid\n${text}`, 2, 'line 2: "solid" comes again'],
  [text.replace(/endsolid.*/s, '') + text, 4, 'line 16: "solid" comes again'],
  [text.replace(/^.*\n/, ''), 2, 'line 1: there is no "solid" before this facet'],
  [text + text.replace(/^.*\n/, ''), 4, 'line 17: there is no "solid" before this facet'],
  [`${text}endsolid\n`, 2, 'line 17: there is no "solid" for this "endsolid"'],
  [`${text}made by hand\n${text}`, 4, 'line 17: the text after "endsolid" is ignored'],
])('doubled or missing lines are a warning: %#', async (source, triangles, warning) => {
  const model = await readStl(source);
  expect(measureModel(model)).toMatchObject({ triangles, surfaceArea: triangles });
  expect(model.warnings).toEqual([expect.stringContaining(warning)]);
});

test('comments may end any line', async () => {
  const model = await readStl(text.replaceAll('\n', ' # checked\n'));
  expect([measureModel(model).surfaceArea, model.warnings]).toEqual([2, []]);
});
