import { pixelAt, type RgbaImage } from '@biprism/capture';
import { mat4, vec3 } from 'gl-matrix';
import { expect } from 'vitest';
import { about, at, hue, type Idea } from './support.js';

/** The green of each pixel in a row of one of the four floors, counted from that floor's top. */
export function floorRow(image: RgbaImage, floor: number, row: number): number[] {
  const [left, top] = [320 * (floor % 2) + 4, 200 * Math.floor(floor / 2) + 4];
  return Array.from({ length: 312 }, (_, x) => pixelAt(image, left + x, top + row)[1]);
}

export const range = (values: number[]) => Math.max(...values) - Math.min(...values);

export default {
  async 'lookup-texture'(image, stage) {
    // Eight entries fall a quarter and three quarters of the way between the five colours of the sunset.
    // prettier-ignore
    const table = [
      [46, 40, 102], [87, 47, 122], [144, 61, 129], [218, 82, 121],
      [255, 108, 101], [255, 142, 68], [255, 180, 89], [255, 225, 166],
    ];
    const onStrip = (picture: RgbaImage, u: number) => at(picture, 1.8 * u - 0.9, -0.8);
    table.forEach((color, i) => expect(onStrip(image, (i + 0.9) / 8)).toEqual(about(color, 1)));

    const swing = 1.2 * Math.sin(1.2);
    for (const [x, y] of [
      [-0.7, -0.4],
      [-0.3, 0.1],
      [0.1, 0],
      [0.3, 0.3],
      [0.6, 0.6],
    ]) {
      const cosine = 0.8 * Math.sin(swing) * x + 0.6 * y + 0.8 * Math.cos(swing) * Math.sqrt(1 - x * x - y * y);
      const entry = Math.floor(8 * ((1 + cosine) / 2) ** 2);
      expect(at(image, (0.8 * x - 1) / 2, (0.8 * y + 0.2) / 1.25)).toEqual(about(table[entry], 1));
    }
    const blended = await stage.set({ 'Blend entries': true });
    expect(onStrip(blended, 3 / 8)).toEqual(about([181, 71, 125], 2));
    expect(onStrip(blended, 0.99)).toEqual(about(table[7], 1));
    await stage.set({ Entries: 64 });
    expect(await stage.readout('Table')).toBe('64 × 1 texels, 256 bytes');
  },

  async 'perspective-interpolation'(image, stage) {
    const tilt = (40 * Math.PI) / 180;
    const projected = (u: number, v: number) => {
      const along = 1.6 * (v - 0.5);
      const w = 1.2 + along * Math.sin(tilt);
      return [(u - 0.5) / 0.8 / w, (along * Math.cos(tilt) + 0.12) / w];
    };
    /** Blends the corners of the triangle on the screen, with no thought of depth. */
    const affine = (u: number, v: number) => {
      const [start, corner, end] = [projected(0, 0), u > v ? projected(1, 0) : projected(0, 1), projected(1, 1)];
      return [0, 1].map((i) => start[i] * (1 - Math.max(u, v)) + corner[i] * Math.abs(u - v) + end[i] * Math.min(u, v));
    };
    const squares = Array.from({ length: 96 }, (_, i) => [i % 8, Math.floor(i / 8)]);
    const matching = (picture: RgbaImage, side: number, place: typeof projected) =>
      squares.filter(([column, row]) => {
        const [x, y] = place((column + 0.5) / 8, (row + 0.5) / 12);
        const color = hue(at(picture, (x + side) / 2, y));
        const quarter = ['amber', 'teal', 'rose', 'blue'][Number(column > 3) + 2 * Number(row > 5)];
        const bright = Math.max(...at(picture, (x + side) / 2, y)) > 190;
        return (column + row) % 2 ? !bright : bright && color === quarter;
      }).length;

    expect([matching(image, -1, projected), matching(image, 1, affine)]).toEqual([96, 96]);
    expect(matching(image, 1, projected)).toBeLessThan(60);
    expect(matching(await stage.set({ 'Cells a side': 16 }), 1, projected)).toBe(96);
  },

  'texture-filtering'(image) {
    // Close by, the nearest filter gives only the four colours of the image, and the others blend them.
    const shades = (floor: number) => new Set(floorRow(image, floor, 165)).size;
    expect(shades(0)).toBeLessThanOrEqual(4);
    for (const floor of [1, 2, 3]) expect(shades(floor)).toBeGreaterThan(20);

    // Twelve units away, a pixel is 24 texels deep but only one wide. The image's greens span 187.
    const [nearest, linear, mipmaps, anisotropic] = [0, 1, 2, 3].map((floor) => floorRow(image, floor, 44));
    for (const aliased of [nearest, linear]) expect(range(aliased)).toBeGreaterThan(170);
    expect(range(mipmaps)).toBeLessThan(80);
    expect(range(anisotropic)).toBeGreaterThan(120);
  },

  async 'shadow-map'(image, stage) {
    const view = mat4.lookAt([], [0.7, 6.2, 9], [0.7, -0.25, 0], [0, 1, 0]);
    const toClip = mat4.multiply([], mat4.perspective([], 0.62, 1.6, 0.1, 100), view);
    const onFloor = (picture: RgbaImage, x: number, z: number) => {
      const [right, up] = vec3.transformMat4([], [x, 0, z], toClip);
      return at(picture, right, up);
    };
    const floorColor = (sun: number) =>
      [0.93, 0.9, 0.84].map(
        (part, i) => 255 * part * Math.sqrt(1.6 * [0.08, 0.11, 0.2][i] + 0.8 * sun * [0.9, 0.78, 0.6][i]),
      );
    const [lit, shaded] = [about(floorColor(1), 2), about(floorColor(0), 2)];

    // The ball has a radius of 0.5 and hangs 1.2 above (−2.3, 1.6), so its shadow lies 0.9 away from the sun.
    const besideShadow = (picture: RgbaImage, azimuth: number, by: number) => {
      const [sin, cos] = [Math.sin(azimuth), Math.cos(azimuth)];
      return onFloor(picture, -2.3 - 0.9 * sin + by * cos, 1.6 - 0.9 * cos - by * sin);
    };
    expect([0, 0.42, 0.58].map((by) => besideShadow(image, -1.2, by))).toEqual([shaded, shaded, lit]);
    // The inset shows the middle of the ball's lit side at its depth from the sun.
    const toSun = [0.6 * Math.sin(-1.2), 0.8, 0.6 * Math.cos(-1.2)];
    const [x, y, z] = vec3.transformMat4(
      [],
      [-2.3, 1.2, 1.6],
      mat4.lookAt([], vec3.scale([], toSun, 10), [0, 0, 0], [0, 1, 0]),
    );
    const grey = 255 * (1.15 - (1.2 * (-z - 0.5 - 5)) / 10);
    expect(at(image, 0.775 + (0.2 * x) / 4.2, 0.64 + (0.32 * y) / 4.2)).toEqual(about([grey, grey, grey], 3));

    const later = await stage.at(-2);
    expect([besideShadow(later, -2, 0), besideShadow(later, -1.2, -0.3)]).toEqual([shaded, lit]);

    const openFloor = (picture: RgbaImage) => Array.from({ length: 50 }, (_, i) => onFloor(picture, i / 50, 3.5)[0]);
    expect(range(openFloor(image))).toBe(0);
    expect(range(openFloor(await stage.set({ Bias: 0, 'Map size': '128' })))).toBeGreaterThan(20);
  },
} satisfies Record<string, Idea>;
