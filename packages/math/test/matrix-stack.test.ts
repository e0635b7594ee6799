import { MatrixStack } from '@biprism/math';
import { mat4, vec3 } from 'gl-matrix';
import { expect, test } from 'vitest';
import { doubles, expectNear } from './support.js';

const quarter = Math.PI / 2;
const apply = (stack: MatrixStack, point: number[]) => vec3.transformMat4(doubles(3), point, stack.top);

test('the last operation is the first that a vertex meets', () => {
  expectNear(apply(new MatrixStack().translate([10, 0, 0]).rotateZ(quarter).scale([2, 1, 1]), [1, 0, 0]), [10, 2, 0]);
  expectNear(apply(new MatrixStack().rotateY(quarter).rotateX(quarter), [0, 1, 0]), [1, 0, 0]);
  const shift = mat4.fromTranslation(mat4.create(), [1, 0, 0]);
  expectNear(apply(new MatrixStack().rotate(quarter, [0, 0, 5]).multiply(shift), [0, 0, 0]), [0, 1, 0]);
  expectNear(apply(new MatrixStack().rotateX(1).set(shift), [0, 1, 0]), [1, 1, 0]);
});

test('a push starts from the current matrix, returns its result and restores', () => {
  const stack = new MatrixStack().translate([1, 0, 0]);
  const inner = stack.push(() => {
    stack.translate([0, 2, 0]);
    stack.push(() => expect(stack.identity().depth).toBe(2));
    return apply(stack, [0, 0, 0]);
  });
  expectNear(inner, [1, 2, 0]);
  expectNear(apply(stack, [0, 0, 0]), [1, 0, 0]);
});

test('neither a throw nor an async callback leaks a level', () => {
  const stack = new MatrixStack();
  expect(() => stack.push(() => stack.scale([2, 2, 2]).rotate(1, [0, 0, 0]))).toThrow('(0, 0, 0) has no direction');
  expect(() => stack.push(async () => stack.scale([2, 2, 2]))).toThrow('async callback');
  expect(stack.depth).toBe(0);
  expectNear(stack.top, mat4.create());
});

test('reuses the storage of each level, in doubles', () => {
  const stack = new MatrixStack().translate([1e7, 0, 0]).translate([1e-3, 0, 0]);
  expect(stack.push(() => stack.top)).toBe(stack.push(() => stack.top));
  expect(stack.top[12]).toBe(10_000_000.001);
});
