import { expect } from 'vitest';
import { palette, times, type Vector } from './optics.js';
import { about, at, background, hue, type Idea } from './support.js';

export default {
  triangle(image) {
    // Half way up, the triangle reaches from −0.25 to 0.25.
    for (const x of [-0.24, 0.24]) expect(at(image, x, 0)).toEqual([255, 153, 51]);
    for (const x of [-0.26, 0.26]) expect(at(image, x, 0)).toEqual(about(background, 1));
    expect(at(image, 0.45, -0.65)).toEqual([255, 153, 51]);
  },
  async 'position-color'(image, stage) {
    const { rose, amber, blue, teal } = palette;
    const colorAt = (x: number, y: number) => {
      const [left, right, bottom, top] = [1 - x, 1 + x, 1 - y, 1 + y].map((weight) => weight / 2);
      const channel = (i: number) =>
        bottom * (left * rose[i] + right * amber[i]) + top * (left * blue[i] + right * teal[i]);
      return about(
        [0, 1, 2].map((i) => 255 * channel(i)),
        2,
      );
    };
    // Two columns to the right, other triangles cover the same places, and take those places' colours.
    const slid = await stage.set({ Slide: 0.27 });
    for (const [x, y] of [
      [0, 0],
      [-0.54, 0.7],
      [0.54, -0.75],
    ]) {
      for (const picture of [image, slid]) expect(at(picture, x, y)).toEqual(colorAt(x, y));
    }
    expect(at(image, -0.81, -0.06)).toEqual(colorAt(-0.81, -0.06));
    expect(at(slid, -0.81, -0.06)).toEqual(about(background, 1));

    // The middle of the picture is where two checks meet.
    const checked = await stage.set({ Slide: 0, 'Checks of 16 pixels': true });
    expect(at(checked, 0.01, 0)).toEqual(colorAt(0.01, 0));
    expect(at(checked, -0.01, 0).map((value) => 2 * value)).toEqual(about(at(image, -0.01, 0), 2));
  },
  'vertex-colors'(image) {
    for (const [r, g, b] of [
      [1 / 3, 1 / 3, 1 / 3],
      [0.7, 0.2, 0.1],
      [0.1, 0.3, 0.6],
    ]) {
      const expected = [r, g, b].map((weight) => 255 * weight ** (1 / 2.2));
      expect(at(image, (g - r) / 2, 0.7 * (b - r - g))).toEqual(about(expected, 3));
    }
  },
  async 'vertex-records'(image, stage) {
    // 60 petals of 6 vertices. 8 + 8 + 3 bytes are padded to a multiple of 4.
    expect(await stage.readout('Buffer')).toBe('360 records of 20 bytes');
    // Along a petal, the varying rises evenly from black at the middle to the full colour at the tip.
    const along = (color: Vector, share: number) => about(times(color, 255 * share), 5);
    expect(at(image, -0.002, 0.85)).toEqual(along(palette.blue, 0.85 / 0.94));
    expect(at(image, 0.002, 0.85)).toEqual(along(palette.blue, (0.78 * 0.85) / 0.94));
    expect(at(image, -0.002, 0.1)).toEqual(along(palette.ivory, 0.1 / 0.26));
    expect([hue(at(image, 0.85 / 1.6, 0.01)), at(image, 0.96 / 1.6, 0)]).toEqual(['blue', about(background, 1)]);

    // Closed, the flower reaches 0.35 as far.
    const closed = await stage.set({ Bloom: 0 });
    for (let angle = 0; angle < 6.3; angle += 0.1) {
      const around = (radius: number) => at(closed, (radius * Math.sin(angle)) / 1.6, radius * Math.cos(angle));
      expect(around(0.35)).toEqual(about(background, 1));
      expect(around(0.15)).not.toEqual(about(background, 1));
    }
  },
  async motion(image, stage) {
    const leaders = (picture: typeof image, time: number, waves: number) =>
      [0, 1, 2, 3].map((flock) => {
        const along = time / 2 + (flock * Math.PI) / 2;
        return at(picture, (1.35 * Math.sin(along)) / 1.6, 0.72 * Math.sin(waves * along + 0.4));
      });
    const { amber, teal, rose, blue } = palette;
    const colors = [amber, teal, rose, blue].map((color) => about(times(color, 255), 1));
    expect(leaders(image, 2, 2)).toEqual(colors);
    expect(leaders(await stage.at(4.5), 4.5, 2)).toEqual(colors);
    expect(leaders(await stage.set({ Waves: 3 }), 4.5, 3)).toEqual(colors);
  },
} satisfies Record<string, Idea>;
