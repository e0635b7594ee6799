import { Texture } from '@biprism/scene';

const [cell, side] = [48, 4 * 48];

/** Sixteen frames, four to a row, of a white puff that frays and burns away. */
export function flameSheet(): Texture {
  const data = new Uint8Array(4 * side * side).fill(255);
  for (let row = 0; row < side; row++) {
    for (let column = 0; column < side; column++) {
      const burnt = (4 * Math.floor(row / cell) + Math.floor(column / cell)) / 16;
      const [x, y] = [column, row].map((texel) => (2 * ((texel % cell) + 0.5)) / cell - 1);
      const ripples =
        Math.sin(6 * x + 2.5 * Math.sin(4 * y + 5 * burnt)) * Math.sin(5 * y + 2 * Math.sin(5 * x - 4 * burnt));
      const body = 1 - Math.hypot(x, y) - (0.1 + 0.45 * burnt) * (1 + ripples);
      data[4 * (row * side + column) + 3] = 255 * Math.max(0, Math.min(2.2 * body, 1));
    }
  }
  return new Texture({ data, width: side, height: side });
}
