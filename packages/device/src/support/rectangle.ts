import { checkInteger } from './checks.js';

/** x, y, width and height in pixels, from the bottom-left. */
export type Rectangle = readonly [number, number, number, number];

export function checkRectangle(subject: string, name: string, rectangle: Rectangle, maxSize = 2 ** 30): Rectangle {
  for (let i = 0; i < 4; i++) checkInteger(subject, name, rectangle[i], i < 2 ? -maxSize : 0, maxSize);
  return rectangle;
}

/** `b` if the two are equal, or else `a`. */
export function shareRectangle(a: Int32Array, b: Int32Array | undefined): Int32Array {
  return b && a[0] === b[0] && a[1] === b[1] && a[2] === b[2] && a[3] === b[3] ? b : a;
}
