import { measureModel, toFloats } from '@biprism/mesh';
import { readGltutMesh } from '@biprism/mesh/gltut';
import { expect, test } from 'vitest';
import { refusal } from './helpers.js';

const positions = '<attribute index="0" type="float" size="2">0 0 1 0 1 1 <!-- last --> 0 1</attribute>';
const all = '<arrays cmd="points" start="0" count="4"/>';
const read = (...lines: string[]) => readGltutMesh(`<mesh>\n${lines.join('\n')}\n</mesh>`, { name: 'a.xml' });

test.each([
  ['half', Float32Array, '0.1', 0.0999755859375],
  ['int', Int32Array, '-7', -7],
  ['uint', Uint32Array, '7', 7],
  ['short', Int16Array, '-7', -7],
  ['ushort', Uint16Array, '65535', 65535],
  ['byte', Int8Array, '-7', -7],
  ['ubyte', Uint8Array, '255', 255],
  ['norm-int', Int32Array, '-2147483648', -1],
  ['norm-uint', Uint32Array, '4294967295', 1],
  ['norm-short', Int16Array, '-32767', -1],
  ['norm-ushort', Uint16Array, '65535', 1],
  ['norm-byte', Int8Array, '-128', -1],
  ['norm-ubyte', Uint8Array, '255', 1],
])('the type %s', (type, Type, text, value) => {
  const { attribute7 } = read(
    positions,
    `<attribute index="7" type="${type}" size="1">${text} 0 0 0</attribute>`,
    all,
  ).attributes;
  expect(attribute7).toMatchObject({ data: expect.any(Type), location: 7, size: 1 });
  expect(toFloats(attribute7)[0]).toBe(value);
});

test('named VAOs and integral attributes', () => {
  const color = '<attribute index="1" type="int" size="1" integral="true">1 2 3 4</attribute>';
  const mesh = read(positions, color, '<vao name="tint"><source attrib="0"/><source attrib="1"/></vao>', all);
  expect(mesh.attributeSets).toEqual({ tint: ['position', 'color'] });
  expect(mesh.attributes.color.integral).toBe(true);
});

test.each([
  ['triangles', { triangles: 2 }],
  ['tri-strip', { triangles: 3 }],
  ['tri-fan', { triangles: 3 }],
  ['lines', { lines: 3 }],
  ['line-strip', { lines: 5 }],
  ['line-loop', { lines: 7 }],
  ['points', { points: 7 }],
])('the command %s, with a restart', (cmd, counts) => {
  const mesh = read(positions, `<indices cmd="${cmd}" type="ubyte" prim-restart="9">0 1 2 3 9 0 1 2</indices>`);
  expect(measureModel(mesh)).toMatchObject(counts);
});

test.each([
  [[positions, '<indices cmd="lines" type="uint">0\n4</indices>'], 'line 4: an index names vertex 4, of 4'],
  [[positions, '<arrays cmd="lines" start="2" count="4"/>'], 'line 3: start 2 and count 4 need 6 vertices, of 4'],
  [[positions, '<arrays cmd="quads" start="0" count="4"/>'], 'line 3: cmd is "quads"'],
  [[positions, '<attribute index="1" type="ubyte" size="1">256</attribute>'], 'line 3: "256" does not fit'],
  [[positions, '<attribute index="1" type="float" size="1">1</attribute>'], 'line 3: attribute 1 has 1 vertices'],
  [[positions, '<vao name="a"><source attrib="3"/></vao>', all], 'line 3: the mesh has no attribute 3'],
  [[positions], 'line 1: the mesh draws nothing'],
  [[positions, '<arrays'], 'line 4: this is not well-formed XML'],
])('refusal %#', async (lines, message) => {
  expect(await refusal(() => read(...lines))).toContain(`a.xml: ${message}`);
});
