import { spherical } from '@biprism/math';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { doubles, expectNear, point, seeded } from './support.js';

test('azimuth turns from +z to +x, and elevation rises to +y', () => {
  expectNear(spherical.toVec3(doubles(3), spherical.create()), [0, 0, 1]);
  expectNear(spherical.toVec3(doubles(3), spherical.create(2, Math.PI / 2, Math.PI / 6)), [Math.sqrt(3), 1, 0]);
});

test('the origin and the poles have azimuth 0', () => {
  expect(spherical.fromVec3(spherical.create(), [0, 0, 0])).toEqual(spherical.create(0, 0, 0));
  expect(spherical.fromVec3(spherical.create(), [0, -3, -0])).toEqual(spherical.create(3, 0, -Math.PI / 2));
});

test('a point survives the round trip', () => {
  const property = fc.property(point, (each) => {
    expectNear(spherical.toVec3(doubles(3), spherical.fromVec3(spherical.create(), each)), each);
  });
  fc.assert(property, seeded);
});
