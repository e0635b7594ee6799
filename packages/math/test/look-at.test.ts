import { lookAt, lookRotation } from '@biprism/math';
import fc from 'fast-check';
import { mat3, mat4, vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { coordinate, doubles, expectNear, point, seeded } from './support.js';

test('agrees with gl-matrix where that is valid', () => {
  const expected = mat4.lookAt(doubles(16), [1, 2, 3], [-4, 0, 1], [0, 0, 2]);
  expectNear(lookAt(doubles(16), [1, 2, 3], [-4, 0, 1], [0, 0, 2]), expected);
});

test('straight down, it continues the view from just short of the pole', () => {
  const down = [1, 0, 0, 0, 0, 0, 1, 0, 0, -1, 0, 0, 0, 0, -10, 1];
  expectNear(lookAt(doubles(16), [0, 10, 0], [0, 0, 0]), down);
  expect(mat4.lookAt(doubles(16), [0, 10, 1e-3], [0, 0, 0], [0, 1, 0])[9]).toBeCloseTo(down[9]);
});

test('with the eye on the target it looks along −z', () => {
  expectNear(lookAt(doubles(16), [1, 2, 3], [1, 2, 3]), mat4.fromTranslation(doubles(16), [-1, -2, -3]));
});

test('is rigid and faces the target, also when up is zero or along the view', () => {
  const property = fc.property(point, point, fc.oneof(point, coordinate, fc.constant(0)), (eye, target, choice) => {
    const direction = vec3.subtract(doubles(3), target, eye);
    const up = typeof choice === 'number' ? vec3.scale(doubles(3), direction, choice) : choice;
    const view = lookAt(doubles(16), eye, target, up);
    const turn = mat3.fromMat4(doubles(9), view);
    const inverse = mat3.transpose(doubles(9), turn);
    expectNear(mat3.multiply(doubles(9), turn, inverse), mat3.create());
    expect(mat3.determinant(turn)).toBeCloseTo(1, 8);
    expectNear(vec3.transformMat4(doubles(3), target, view), [0, 0, -vec3.length(direction)]);
    expectNear(mat3.fromQuat(doubles(9), lookRotation(doubles(4), direction, up)), inverse);
  });
  fc.assert(property, { ...seeded, examples: [[[5, 0, 0], [0, 0, 0], 1]] });
});
