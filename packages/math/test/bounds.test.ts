import { box3, sphere3 } from '@biprism/math';
import fc from 'fast-check';
import { mat4, vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { affine, doubles, expectNear, point, seeded } from './support.js';

const boxOf = (...points: number[]) => box3.fromPoints(box3.create(), points);

describe('box3', () => {
  test('surrounds strided points and ignores NaN', () => {
    const box = box3.fromPoints(box3.create(), [1, -2, 3, 99, -4, 5, 0, 99, NaN, NaN, NaN], 4);
    expectNear([...box.min, ...box.max], [-4, -2, 0, 1, 5, 3]);
    expectNear(box3.center(doubles(3), box), [-1.5, 1.5, 1.5]);
  });

  test('refuses a stride that holds no point', () => {
    expect(() => box3.fromPoints(box3.create(), [0, 0, 0], 0)).toThrow('from 3 up, not 0');
  });

  test('an empty box stays empty, meets nothing and adds nothing', () => {
    const empty = { min: [9, 0, 0], max: [8, 7, 7] };
    const unit = boxOf(0, 0, 0, 1, 1, 1);
    expect(box3.isEmpty(boxOf())).toBe(true);
    expect(box3.isEmpty(boxOf(1, 1, 1))).toBe(false);
    expect(box3.isEmpty(box3.transformMat4(boxOf(0, 0, 0), empty, mat4.create()))).toBe(true);
    expect(box3.intersectsBox(empty, boxOf(0, 0, 0, 10, 10, 10))).toBe(false);
    expect(box3.union(box3.create(), empty, unit)).toEqual(unit);
    expect(box3.union(box3.create(), unit, empty)).toEqual(unit);
  });

  test('unites, contains and intersects, surface included', () => {
    const unit = boxOf(0, 0, 0, 1, 1, 1);
    expect(box3.union(box3.create(), unit, boxOf(2, -1, 0.5))).toEqual(boxOf(0, -1, 0, 2, 1, 1));
    expect(box3.containsPoint(unit, [1, 0, 0.5])).toBe(true);
    expect(box3.containsPoint(unit, [0.5, 0.5, 1.01])).toBe(false);
    expect(box3.intersectsBox(unit, boxOf(1, 1, 1, 2, 2, 2))).toBe(true);
    expect(box3.intersectsBox(unit, boxOf(0, 0, 1.1, 1, 1, 2))).toBe(false);
  });

  test('transformed in place, it is the box of its transformed corners', () => {
    const property = fc.property(point, point, affine, (a, b, matrix) => {
      const corners = [0, 1, 2, 3, 4, 5, 6, 7].flatMap((bits) => {
        const corner = [0, 1, 2].map((axis) => ((bits >> axis) & 1 ? a : b)[axis]);
        return [...vec3.transformMat4(corner, corner, matrix)];
      });
      const box = boxOf(...a, ...b);
      box3.transformMat4(box, box, matrix);
      expectNear(box.min, boxOf(...corners).min);
      expectNear(box.max, boxOf(...corners).max);
    });
    fc.assert(property, seeded);
  });
});

describe('sphere3', () => {
  test('surrounds a box, and points more tightly', () => {
    const points = [0, 2, 2, 2, 2, 2, 1, 0, 2, 1, 4, 2, 1, 2, 0, 1, 2, 4];
    const center = Float64Array.of(1, 2, 2);
    expect(sphere3.fromBox(sphere3.create(), boxOf(...points))).toEqual({ center, radius: 3 });
    expect(sphere3.fromPoints(sphere3.create(), points)).toEqual({ center, radius: 2 });
  });

  test('an empty sphere stays empty', () => {
    const empty = sphere3.fromPoints(sphere3.create(), []);
    sphere3.transformMat4(empty, empty, mat4.fromScaling(mat4.create(), [0, 0, 0]));
    expect(sphere3.containsPoint(empty, [0, 0, 0])).toBe(false);
    expect(sphere3.fromBox(empty, boxOf()).radius).toBeLessThan(0);
  });

  test('grows by the largest scale', () => {
    const matrix = mat4.fromRotationTranslationScale(doubles(16), [0, 0.6, 0, 0.8], [1, 2, 3], [2, -5, 3]);
    const { center, radius } = sphere3.transformMat4(sphere3.create(), { center: [0, 1, 0], radius: 2 }, matrix);
    expectNear([...center, radius], [1, -3, 3, 10]);
  });

  test('keeps its points under any affine matrix', () => {
    const property = fc.property(fc.array(point, { minLength: 1 }), affine, (points, matrix) => {
      const sphere = sphere3.fromPoints(sphere3.create(), points.flat());
      sphere3.transformMat4(sphere, sphere, matrix).radius += 1e-9;
      return points.every((each) => sphere3.containsPoint(sphere, vec3.transformMat4(doubles(3), each, matrix)));
    });
    fc.assert(property, seeded);
  });
});
