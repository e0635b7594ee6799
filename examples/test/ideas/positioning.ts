import { compareImages, pixelAt, type RgbaImage } from '@biprism/capture';
import { expect } from 'vitest';
import { count, minus, palette, pinhole, plus, radians, times, unit, type Vector } from './optics.js';
import { about, at, background, hue, time, type Idea } from './support.js';

const empty = about(background, 1);
const isDrawn = (pixel: Vector) => Math.max(...pixel) > 45;

/** The left arm, the middle and the upper arm of the two wedges. */
const cross = (image: RgbaImage) => [at(image, -0.3, 0), at(image, 0.03, 0), at(image, 0, 0.5)].map(hue);

/** How many pixels of the left column differ from their twins in the right one, above the captions. */
const unlike = (image: RgbaImage) =>
  count(image, (pixel, x, y) => x < 320 && y < 350 && Math.abs(pixel[1] - pixelAt(image, x + 320, y)[1]) > 8);

export default {
  async perspective(image, stage) {
    const isBall = ([red, green, blue]: number[]) => red > 45 && red >= green && blue > 0.85 * red && blue < red;
    const size = (picture: RgbaImage) => [
      count(picture, (pixel, _, y) => y === 200 && isBall(pixel)),
      count(picture, (pixel, x) => x === 320 && isBall(pixel)),
    ];
    // A ball of radius 0.5 at a distance of 4, in a picture 400 pixels high.
    const across = (fov: number) => (400 * Math.tan(Math.asin(0.5 / 4))) / Math.tan(radians(fov / 2));
    expect(size(image)).toEqual(about([across(60), across(60)], 2));
    const stretched = await stage.set({ 'Field of view': 40, 'Correct for aspect': false });
    expect(size(stretched)).toEqual(about([1.6 * across(40), across(40)], 2));

    // The first cubes of the first two rings are 2.5 and 3.7 away. Without perspective, both are drawn as if at 4.
    const flat = await stage.set({ 'Field of view': 60, 'Correct for aspect': true, Perspective: 0 });
    const cube = (picture: RgbaImage, ring: number, distance: number) => {
      const angle = 0.1 * time + radians(15 * ring);
      return hue(
        pinhole([0, 0, 0], [0, 0, -1], radians(60))(picture, [1.9 * Math.cos(angle), 1.9 * Math.sin(angle), -distance]),
      );
    };
    expect([cube(image, 0, 2.5), cube(image, 1, 3.7)]).toEqual(['amber', 'teal']);
    expect([cube(flat, 0, 4), cube(flat, 1, 4)]).toEqual(['amber', 'teal']);
    expect(cube(flat, 0, 2.5)).not.toBe('amber');
  },
  async overlap(image, stage) {
    expect(cross(image)).toEqual(['amber', 'teal', 'teal']);
    expect(cross(await stage.set({ 'Drawn last': 'amber' }))).toEqual(['amber', 'amber', 'teal']);
  },
  async 'base-vertex'(image, stage) {
    expect([at(image, -0.2, 0.1), at(image, 0.45, 0)].map(hue)).toEqual(['rose', 'blue']);
    const twice = await stage.set({ 'Base of the second draw': '0' });
    expect([hue(at(twice, -0.2, 0.1)), at(twice, 0.45, 0)]).toEqual(['rose', empty]);
  },
  async 'depth-test'(image, stage) {
    expect(cross(image)).toEqual(['amber', 'amber', 'teal']);
    expect(cross(await stage.set({ Function: 'greater', 'Clear value': 0 }))).toEqual(['amber', 'teal', 'teal']);
    const reversed = await stage.set({ 'Range at near': 1, 'Range at far': 0 });
    expect(compareImages(image, reversed).differing).toBeLessThan(20);

    // Depths show as greys, which start where the range does and stop at the clear value.
    const settings = { Function: 'less', 'Range at near': 0.4, 'Range at far': 1, 'Clear value': 0.8 };
    const depths = await stage.set({ ...settings, 'Show depth': true });
    const between = (low: number, high: number) =>
      count(depths, ([red, , blue]) => red === blue && red > 255 * low && red <= 255 * high);
    expect([between(0, 0.4), between(0.81, 1)]).toEqual([0, 0]);
    expect(between(0.78, 0.8)).toBeGreaterThan(1000);
  },
  async 'depth-clamp'(image, stage) {
    // The balls have radii of 1, 0.8, 0.6 and 0.4, and the outermost one behind the near plane shows in the middle.
    const middles = (picture: RgbaImage) => [at(picture, -0.5, 0), at(picture, 0.5, 0)].map(hue);
    const distance = 4.2 + 0.25 * Math.cos(time + 1);
    const planeAt = (radius: number) => stage.set({ 'Near plane': (distance - radius).toFixed(2) });
    expect(middles(image)).toEqual(['blue', 'amber']);
    expect(middles(await planeAt(0.9))).toEqual(['teal', 'amber']);
    expect(unlike(await planeAt(1.1))).toBeLessThan(20);
  },
  async 'depth-precision'(image, stage) {
    // The share of the middle of a disc that is amber.
    const see = pinhole([0, 1.5, 0.3 * Math.sin(0.4 * time)], [0, 1.5, -1], 0.5);
    const whole = (picture: RgbaImage, distance: number, across: number) => {
      const row = Array.from({ length: 200 }, (_, i) => [0.408 * distance * across + (i - 100) / 200, 1.4, -distance]);
      const [board, disc] = [palette.teal, palette.amber].map(([red, , blue]) => red - blue);
      const shares = row.map((point) => see(picture, point)).map(([red, , blue]) => (red - blue) / 255 / 0.9);
      return shares.reduce((sum, share) => sum + (share - board) / (disc - board), 0) / row.length;
    };
    // A disc wins where a step of the buffer falls in its gap: 3 cm, which is 3.6 cm along the line of sight.
    const step = (distance: number) => distance ** 2 / 0.03 / 2 ** 16;
    expect(whole(image, 8, -0.62)).toBeGreaterThan(0.9);
    expect(Math.abs(whole(image, 14.58, 0.33) - 0.036 / step(14.58 + 0.2))).toBeLessThan(0.1);
    expect(whole(await stage.set({ 'Far plane': 50 }), 26.57, 0.84)).toBeLessThan(0.25);
    expect(whole(await stage.set({ 'Near plane': 0.5 }), 26.57, 0.84)).toBeGreaterThan(0.9);
    expect(whole(await stage.set({ 'Near plane': 0.03, 'Depth bits': '24' }), 26.57, 0.84)).toBeGreaterThan(0.9);
  },
  async 'matrix-stack'(image, stage) {
    const see = pinhole([1.3, 3.4, 7.5], [1.3, 1.5, 0], 0.56);
    function ball(degrees: number[]): Vector {
      const [base, ...bends] = degrees.map((value, i) => radians(value) + 0.2 * Math.sin(0.8 * time - 1.5 * i - 3));
      let [out, height, lean] = [0, 0.7, 0];
      [2, 1.6, 1].forEach((length, i) => {
        lean += bends[i];
        [out, height] = [out + length * Math.sin(lean), height + length * Math.cos(lean)];
      });
      return [out * Math.cos(base), height, -out * Math.sin(base)];
    }
    const [before, after] = [ball([0, 25, 60, 35]), ball([-25, -30, 110, 35])];
    const moved = await stage.set({ Base: -25, Shoulder: -30, Elbow: 110 });
    expect([see(image, before), see(moved, after)].map(hue)).toEqual(['rose', 'rose']);
    expect([see(image, after), see(moved, before)].map(hue)).not.toContain('rose');
  },
  async world(image, stage) {
    // The door, the road, the grass and the temple's shadow come from three programs, which must share one camera.
    function expectView(picture: RgbaImage, moved: Vector): void {
      const eye = plus([15, 9, 25], moved);
      const sunlit = unit([-0.45, 0.6, 0.66])[2];
      const light = plus(times([0.42, 0.48, 0.64], 1 - sunlit), times([1.15, 1.08, 0.98], sunlit));
      for (const [point, color] of [
        [[0, 2.8, 5.55], palette.amber.map((value, i) => value * light[i])],
        [
          [1.9, 0, 13],
          [0.5, 0.48, 0.44],
        ],
        [
          [2.6, 0, 13],
          [0.12, 0.3, 0.3],
        ],
        [
          [8, 0, -2],
          [0.06, 0.16, 0.22],
        ],
      ]) {
        const clear = Math.exp(-0.00012 * Math.hypot(...minus(point, eye)) ** 2);
        const expected = plus(times(color, 255 * clear), times([0.42, 0.56, 0.7], 255 * (1 - clear)));
        expect(pinhole(eye, plus([0, 3.5, 0], moved), Math.PI / 4)(picture, point), `${point}`).toEqual(
          about(expected, 3),
        );
      }
    }
    expectView(image, [0, 0, 0]);

    // A quarter of a real second of D is 3 units to the camera's right, though the clock is frozen.
    const { playwright } = stage.page;
    await playwright.locator('canvas[data-ready]').locator('..').focus();
    const skip = (milliseconds: number) =>
      playwright.evaluate((by) => {
        const value = Number(document.timeline.currentTime) + by;
        Object.defineProperty(document.timeline, 'currentTime', { value, configurable: true });
      }, milliseconds);
    await skip(0);
    await stage.set({});
    await playwright.keyboard.down('d');
    await skip(250);
    const walked = await stage.set({});
    await playwright.keyboard.up('d');
    expectView(walked, times(unit([25, 0, -15]), 3));
    expect(await stage.readout('Target')).toBe('2.6, 3.5, -1.5');

    await playwright.keyboard.press('Space');
    expect(hue(at(walked, -0.01, 0.02))).not.toBe('blue');
    expect(hue(at(await stage.set({}), -0.01, 0.02))).toBe('blue');
  },
  async 'far-from-origin'(image, stage) {
    // Between 2²⁰ and 2²¹, floats are 2⁻³ apart. That is 12.5 pixels, and the left outline keeps to that grid.
    expect(await stage.readout('Between floats')).toBe('125.0 mm');
    const columnsDrawn = Array.from({ length: 320 }, (_, x) => x).filter((x) =>
      Array.from({ length: 350 }, (_, y) => pixelAt(image, x, y).slice(0, 3)).some(isDrawn),
    );
    for (const edge of [columnsDrawn[0], columnsDrawn.at(-1)! + 1]) {
      expect(Math.abs(edge - 160 - 12.5 * Math.round((edge - 160) / 12.5))).toBeLessThanOrEqual(0.5);
    }
    expect(unlike(image)).toBeGreaterThan(10_000);

    const home = await stage.set({ 'Distance, as a power of ten': 0 });
    expect(unlike(home)).toBeLessThan(100);
    expect(count(home, (pixel, x, y) => x >= 320 && Math.abs(pixel[1] - pixelAt(image, x, y)[1]) > 8)).toBeLessThan(
      100,
    );
  },
  async 'gimbal-lock'(_, stage) {
    const see = pinhole([6.1, 3.8, 3.8], [0, -0.1, 0], 0.6, 2);
    const nose = (yaw: number, pitch: number) =>
      times([-Math.sin(yaw) * Math.cos(pitch), Math.sin(pitch), -Math.cos(yaw) * Math.cos(pitch)], 1.03);

    // At a pitch of 90°, equal yaw and roll cancel. Half way there the quaternion has only pitched; the angles stray.
    await stage.set({ Yaw: -90, Pitch: 90, Roll: -90 });
    const halfway = await stage.at(Math.PI / 2);
    const [direct, strayed] = [nose(0, radians(45)), nose(radians(-45), radians(45))];
    expect([see(halfway, strayed, 0), see(halfway, direct, 1)].map(hue)).toEqual(['rose', 'rose']);
    expect([see(halfway, direct, 0), see(halfway, strayed, 1)].map(hue)).not.toContain('rose');

    const locked = await stage.set({ 'Fly there and back': false });
    expect(await stage.readout('Between yaw and roll axes')).toBe('0°');
    const same = await stage.set({ Yaw: 0, Roll: 0 });
    const changed = (x0: number) =>
      count(same, (pixel, x, y) => x >= x0 && x < x0 + 320 && Math.abs(pixel[1] - pixelAt(locked, x, y)[1]) > 8);
    expect(changed(0)).toBeGreaterThan(2000);
    expect(changed(320)).toBeLessThan(50);
  },
} satisfies Record<string, Idea>;
