import {
  box,
  packVertices,
  plane,
  sphere,
  toFloats,
  vertexCount,
  weld,
  type MeshData,
  type PackedType,
} from '@biprism/mesh';
import { expect, test } from 'vitest';
import { corners, expectNear } from './helpers.js';

const single = (name: string, ...values: number[]): MeshData => ({
  attributes: { [name]: { data: Float32Array.from(values), size: values.length } },
  commands: [{ primitive: 'points' }],
});

test('position, normal and uv take 16 bytes of one buffer, within the error that is reported', () => {
  const source = sphere({ radius: 50 });
  const { mesh, stride, errors } = packVertices(source);
  const { position, normal, uv } = mesh.attributes;
  expect([stride, position.byteOffset, normal.byteOffset, uv.byteOffset]).toEqual([16, 0, 8, 12]);
  expect(new Set([position, normal, uv].map(({ data }) => data.buffer)).size).toBe(1);
  expect(position.data.byteLength).toBe(16 * vertexCount(source));
  expect([position.scale, position.offset, normal.scale]).toEqual([[100, 100, 100], [-50, -50, -50], undefined]);
  for (const [name, step] of Object.entries({ position: 100 / 65535, normal: 1 / 511, uv: 1 / 65535 })) {
    expect(errors[name]).toBeGreaterThan(0);
    expect(errors[name]).toBeLessThan(step);
    expectNear(
      toFloats(mesh.attributes[name], source.attributes[name].size),
      source.attributes[name].data,
      errors[name],
    );
  }
  expect(corners(weld(mesh))).toEqual(corners(mesh));
});

test.each<[PackedType, number[], number[]]>([
  ['unorm8', [0, 0.2, 1], [0, 51, 255, 0]],
  ['snorm8', [-1, 1], [-127, 127, 0, 0]],
  ['unorm16', [0.2], [13107, 0]],
  ['snorm16', [-1, 0], [-32767, 0]],
  ['float16', [1, -2, 65504, 2 ** -24], [0x3c00, 0xc000, 0x7bff, 1]],
  ['float16', [1 + 2 ** -11, 1 + 3 * 2 ** -11], [0x3c00, 0x3c02]],
  ['snorm10-10-10-2', [1, -1, 0, -1], [0xc00805ff]],
  ['float32', [7], [7]],
])('%s stores %j as OpenGL defines', (type, values, stored) => {
  const { value } = packVertices(single('value', ...values), { types: { value: type } }).mesh.attributes;
  expect([...value.data]).toEqual(stored);
  expectNear(toFloats(value), values, 5e-4);
});

test('a flat mesh, and uvs beyond 0…1, keep their values', () => {
  const sheet = plane();
  const uv = { data: toFloats(sheet.attributes.uv).map((value) => value * 9 - 4), size: 2 };
  const { mesh } = packVertices({ ...sheet, attributes: { ...sheet.attributes, uv } });
  expect(toFloats(mesh.attributes.uv)).toEqual(uv.data);
  expect(toFloats(mesh.attributes.position)).toEqual(sheet.attributes.position.data);
});

test('the stride can be padded, and indices take the narrowest type', () => {
  expect(packVertices(box(), { alignStride: 32 }).stride).toBe(32);
  const types = [box(), plane({ widthSegments: 127 })].map(
    (mesh) => packVertices(mesh).mesh.commands[0].indices?.constructor,
  );
  expect(types).toEqual([Uint8Array, Uint16Array]);
  const strips = {
    ...box(),
    commands: [{ primitive: 'line-strip', indices: Uint32Array.of(0, 1, 256, 2, 3), restart: 256 }],
  } as const;
  expect(packVertices(strips).mesh.commands[0]).toMatchObject({
    indices: Uint8Array.of(0, 1, 255, 2, 3),
    restart: 255,
  });
});

test('a bad request is named', () => {
  expect(() => packVertices(box(), { types: { norml: 'snorm8' } })).toThrow('no attribute "norml"');
  expect(() => packVertices(single('far', 1e5), { types: { far: 'float16' } })).toThrow('beyond 65504');
});
