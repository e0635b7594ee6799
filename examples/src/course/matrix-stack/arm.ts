import type { MatrixStack } from '@biprism/math';
import type { ReadonlyVec3 } from 'gl-matrix';
import { amber, blue, ivory, rose, slate, teal, type Color } from '../../shared/palette.js';

type Shape = 'block' | 'drum' | 'ball';

/** Draws a shape of size 1 with the matrix on top of the stack. */
export type DrawPart = (shape: Shape, color: Color) => void;

export function drawArm(stack: MatrixStack, draw: DrawPart, angles: number[], grip: number): void {
  const [base, shoulder, elbow, wrist] = angles;

  // A part's stretch is pushed, so that it ends with the part and the next joint does not inherit it.
  const part = (shape: Shape, color: Color, height: number, size: ReadonlyVec3): void =>
    stack.push(() => {
      stack.translate([0, height, 0]).scale(size);
      draw(shape, color);
    });

  /** Bends at a hinge, draws a limb, and leaves the stack at the limb's far end. */
  function limb(angle: number, color: Color, length: number, width: number): void {
    stack.rotateZ(-angle).push(() => {
      stack.rotateX(Math.PI / 2);
      part('drum', ivory, 0, [1.5 * width, 1.4 * width, 1.5 * width]);
      part('drum', slate, 0, [0.7 * width, 1.6 * width, 0.7 * width]);
    });
    part('block', color, length / 2, [width, length, width]);
    stack.translate([0, length, 0]);
  }

  part('drum', slate, 0.08, [2, 0.16, 2]);
  stack.rotateY(base);
  part('drum', blue, 0.3, [1.3, 0.3, 1.3]);
  stack.translate([0, 0.7, 0]);
  limb(shoulder, amber, 2, 0.5);
  limb(elbow, amber, 1.6, 0.38);
  limb(wrist, teal, 0.5, 0.3);
  part('block', teal, 0, [0.8, 0.14, 0.34]);
  part('ball', rose, 0.5, [0.6, 0.6, 0.6]);

  // The tree branches here. Both fingers start from the palm, because the first one's push has ended.
  for (const side of [-1, 1]) {
    stack.push(() => {
      stack.translate([0.3 * side, 0.05, 0]);
      limb(side * (0.9 - 0.6 * grip), teal, 0.45, 0.13);
      limb(side * -0.75, teal, 0.42, 0.11);
    });
  }
}
