import { box3, frustum, lookAt } from '@biprism/math';
import fc from 'fast-check';
import { mat4, vec4 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { doubles, expectNear, point, seeded } from './support.js';

const rightAngle = (far: number) =>
  frustum.fromMat4(frustum.create(), mat4.perspective(doubles(16), Math.PI / 2, 1, 1, far));

test('an orthographic matrix gives the faces of its box', () => {
  const planes = frustum.fromMat4(frustum.create(), mat4.ortho(doubles(16), -1, 2, -3, 4, 5, 6));
  expectNear(planes, [1, 0, 0, 1, -1, 0, 0, 2, 0, 1, 0, 3, 0, -1, 0, 4, 0, 0, -1, -5, 0, 0, 1, 6]);
});

test('a sphere is in once its radius reaches a side', () => {
  // (7, 0, −5) is √2 from the plane x = −z.
  expect(frustum.intersectsSphere(rightAngle(10), { center: [7, 0, -5], radius: 1.42 })).toBe(true);
  expect(frustum.intersectsSphere(rightAngle(10), { center: [7, 0, -5], radius: 1.41 })).toBe(false);
  expect(frustum.intersectsSphere(rightAngle(10), { center: [0, 0, -5], radius: -1 })).toBe(false);
});

test('a box is in when a corner is, or when it surrounds the frustum', () => {
  const planes = rightAngle(10);
  expect(frustum.intersectsBox(planes, { min: [5.9, 0, -6], max: [8, 1, -4] })).toBe(true);
  expect(frustum.intersectsBox(planes, { min: [6.1, 0, -6], max: [8, 1, -4] })).toBe(false);
  expect(frustum.intersectsBox(planes, { min: [-99, -99, -99], max: [99, 99, 99] })).toBe(true);
  expect(frustum.intersectsBox(planes, box3.create())).toBe(false);
});

test('a far plane at infinity rejects nothing', () => {
  expect(frustum.containsPoint(rightAngle(10), [0, 0, -1e12])).toBe(false);
  expect(frustum.containsPoint(rightAngle(Infinity), [0, 0, -1e12])).toBe(true);
  expect(rightAngle(Infinity).every(Number.isFinite)).toBe(true);
});

test('holds exactly the points that clipping keeps', () => {
  const property = fc.property(point, point, point, (eye, target, probe) => {
    const matrix = mat4.perspective(doubles(16), 2, 1.5, 0.5, 12);
    mat4.multiply(matrix, matrix, lookAt(doubles(16), eye, target));
    const [x, y, z, w] = vec4.transformMat4(doubles(4), [...probe, 1], matrix);
    const margin = w - Math.max(Math.abs(x), Math.abs(y), Math.abs(z));
    fc.pre(Math.abs(margin) > 1e-9);
    return frustum.containsPoint(frustum.fromMat4(frustum.create(), matrix), probe) === margin > 0;
  });
  fc.assert(property, seeded);
});
