import { box3, ray } from '@biprism/math';
import { mat4 } from 'gl-matrix';
import { expect, test } from 'vitest';

const cube = { min: [-1, -1, -1], max: [1, 1, 1] };

test.each([
  ['head on', [0, 5, 0], [0, -2, 0], 2],
  ['from inside', [0, 0, 0], [1, 1, 1], 0],
  ['along a face', [1, 5, 0], [-0, -1, 0], 4],
  ['beside it', [1.1, 5, 0], [0, -1, 0], Infinity],
  ['past a corner', [0, 3, 0], [1, -1, 0], Infinity],
  ['away from it', [0, 5, 0], [0, 1, 0], Infinity],
])('a box, %s', (_, origin, direction, distance) => {
  expect(ray.intersectBox({ origin, direction }, cube)).toBe(distance);
});

test('a margin grows a box, but not an empty one', () => {
  const down = ray.create([1.25, 5, 0], [0, -1, 0]);
  expect(ray.intersectBox(down, cube, 0.5)).toBe(3.5);
  expect(ray.intersectBox(down, box3.create(), 0.5)).toBe(Infinity);
});

test.each([
  ['from the front', [1, 0.5, 3], [0, 0, -1], 3],
  ['from the back', [1, 0.5, -3], [0, 0, 2], 1.5],
  ['on an edge', [2, 1, 3], [0, 0, -1], 3],
  ['outside', [1, 1.6, 3], [0, 0, -1], Infinity],
  ['behind the origin', [1, 0.5, 3], [0, 0, 1], Infinity],
  ['in its plane', [-1, 0.5, 0], [1, 0, 0], Infinity],
])('a triangle, %s', (_, origin, direction, distance) => {
  expect(ray.intersectTriangle({ origin, direction }, [0, 0, 0], [4, 0, 0], [0, 2, 0])).toBe(distance);
});

test('a transformed ray keeps its distances', () => {
  const moved = ray.create([1, 0, 0], [0, 1, 0]);
  ray.transformMat4(moved, moved, mat4.fromRotationTranslationScale(mat4.create(), [0, 0, 0, 1], [5, 0, 0], [2, 3, 1]));
  expect(ray.at([0, 0, 0], moved, 2)).toEqual([7, 6, 0]);
});
