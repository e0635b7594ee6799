import { VertexLayout } from '@biprism/device';
import { fromHalf } from '@biprism/device/backend';
import fc from 'fast-check';
import { expect, test } from 'vitest';

const packed = (format, value) => new VertexLayout({ value: format }).pack([{ value }]);
const half = (value) => new Uint16Array(packed('float16', value).buffer)[0];

test('fields start on four bytes unless they are placed', () => {
  const layout = new VertexLayout({ a: 'uint8x3', b: 'sint16', c: { format: 'uint8', offset: 3 } });
  expect([...layout.pack([{ a: [1, 2, 3], b: -2, c: 9 }])]).toEqual([1, 2, 3, 9, 254, 255, 0, 0]);
  expect(layout.stride).toBe(8);
});

test('normalised values are scaled, rounded and clamped', () => {
  expect([...packed('unorm8x4', [0.2, 1, 2, -1])]).toEqual([51, 255, 255, 0]);
  expect([...new Int16Array(packed('snorm16x2', [-1, 0.25]).buffer)]).toEqual([-32767, 8192]);
  expect(new Uint32Array(packed('snorm10-10-10-2', [1, -1, 0, -1]).buffer)[0]).toBe(0xc00805ff);
});

test("packing undoes a field's decode", () => {
  expect(packed({ format: 'unorm8', decode: { scale: [10], offset: [-1] } }, 1)[0]).toBe(51);
});

test('half floats have their IEEE bits', () => {
  const values = [0, -0, 1, -2, 65504, 1e6, 2 ** -24, 2 ** -14, 1 / 3, 2047.9, NaN];
  expect(values.map(half)).toEqual([0, 0x8000, 0x3c00, 0xc000, 0x7bff, 0x7c00, 1, 0x400, 0x3555, 0x6800, 0x7e00]);
});

test('every half float survives a round trip', () => {
  const bits = fc.integer({ min: 0, max: 0xffff }).filter((value) => !Number.isNaN(fromHalf(value)));
  fc.assert(
    fc.property(bits, (value) => half(fromHalf(value)) === value),
    { seed: 1, numRuns: 2000 },
  );
});
