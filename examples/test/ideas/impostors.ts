import { pixelAt, type RgbaImage } from '@biprism/capture';
import { expect } from 'vitest';
import { count, dot, minus, palette, pinhole, plus, times, unit, type Vector } from './optics.js';
import { background, time, type Idea } from './support.js';

const hues = (['amber', 'teal', 'rose', 'blue', 'ivory'] as const).map((name) => ({
  name,
  color: unit(palette[name]),
}));

/** The course's colour that a pixel is nearest to in hue, or `none` for the backdrop. */
function nameOf(pixel: Vector): string {
  if (Math.hypot(...minus(pixel.slice(0, 3), background)) < 6) return 'none';
  const likeness = (color: Vector): number => dot(color, pixel);
  return hues.reduce((best, hue) => (likeness(hue.color) > likeness(best.color) ? hue : best)).name;
}

function turned([x, y, z]: Vector, axis: 'x' | 'y', angle: number): number[] {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  return axis === 'x' ? [x, cos * y - sin * z, sin * y + cos * z] : [cos * x + sin * z, y, cos * z - sin * x];
}

/** How far a ray goes before it meets a ball. */
function distanceTo(eye: Vector, ray: Vector, center: Vector, radius: number): number {
  const offset = minus(center, eye);
  const square = dot(offset, ray) ** 2 - dot(offset, offset) + radius ** 2;
  return square > 0 ? dot(offset, ray) - Math.sqrt(square) : Infinity;
}

export default {
  'sphere-impostors'(image) {
    const eye = [0, 1.12, 3.84];
    const ahead = unit(minus([0, -0.25, 0], eye));
    const up = [0, -ahead[2], ahead[1]];
    const angle = 0.5 * time - 1.1;
    const balls = {
      amber: [[-0.95, 0, 0], 1],
      rose: [[1.35, -0.1, 0], 0.7],
      teal: [[Math.cos(angle) - 0.95, 0.4, Math.sin(angle)], 0.55],
    } as const;
    // For each quarter of the picture: how many pixels show a ball's colour where it should not be, or the reverse.
    const wrong = [0, 1, 2, 3].map(() => ({ amber: 0, rose: 0, teal: 0 }));
    for (let y = 0; y < 130; y++) {
      for (let x = 0; x < 320; x++) {
        const ray = unit(plus(plus(ahead, times(up, (99.5 - y) / 250)), [(x - 159.5) / 250, 0, 0]));
        let [seen, nearest] = ['', ray[1] < 0 ? (-0.55 - eye[1]) / ray[1] : Infinity];
        for (const [name, [center, radius]] of Object.entries(balls)) {
          const distance = distanceTo(eye, ray, center, radius);
          if (distance < nearest) [seen, nearest] = [name, distance];
        }
        wrong.forEach((tally, quarter) => {
          const shown = nameOf(pixelAt(image, x + 320 * (quarter % 2), y + 200 * (quarter >> 1)));
          // A highlight has the lamp's colour.
          if (shown === 'ivory') return;
          for (const name of ['amber', 'rose', 'teal'] as const)
            if ((shown === name) !== (seen === name)) tally[name]++;
        });
      }
    }
    const [mesh, flat, traced, deep] = wrong;
    expect(deep.rose + deep.teal).toBeLessThan(60);
    expect(mesh.rose).toBeGreaterThan(150);
    expect(flat.rose).toBeGreaterThan(traced.rose + 150);
    expect(traced.teal).toBeGreaterThan(500);
  },

  'geometry-shader'(image) {
    const see = pinhole([0, 0, 6], [0, 0, 0], 0.54, 2);
    const names = ['amber', 'teal', 'rose', 'blue'];
    let checked = 0;
    for (let i = 0; i < 144; i++) {
      const y = 1 - (2 * i + 1) / 144;
      const bead = turned([Math.sqrt(1 - y * y), y, 0], 'y', 0.25 * time - 2.39996 * i);
      const center = turned(bead, 'x', 0.25);
      if (center[2] < 0.6) continue;
      expect([0, 1].map((column) => nameOf(see(image, center, column)))).toEqual([
        names[i % 4],
        names[Math.floor(2 - 2 * y)],
      ]);
      checked++;
    }
    expect(checked).toBeGreaterThan(20);
  },

  async molecule(image, stage) {
    expect(await stage.readout('Molecule')).toBe('121 atoms and 150 bonds');
    const see = pinhole([0, 0, 10.5], [0, 0, 0], 0.72);
    const golden = (1 + Math.sqrt(5)) / 2;
    const place = (point: Vector) => turned(turned(point, 'x', 0.1 * time), 'y', 0.2 * time);
    // Two neighbours at the front of the cage.
    const [left, right] = [-0.5, 0.5].map((y) => place([0, y, 1.5 * golden]));
    expect(nameOf(see(image, times(plus(left, right), 0.5)))).toBe('teal');
    expect(nameOf(see(image, times(left, 1.3)))).toBe('ivory');
    const metal = (picture: RgbaImage): number => count(picture, (pixel) => pixel[0] > 90 && nameOf(pixel) === 'amber');
    // Bonds and atoms hide some of its disc, and all but chinks of it when they are large.
    const disc = Math.PI * ((200 * 1.1) / Math.sqrt(10.5 ** 2 - 1.1 ** 2) / Math.tan(0.36)) ** 2;
    expect(metal(image) / disc).toSatisfy((share: number) => share > 0.5 && share < 0.95);
    expect(metal(await stage.set({ 'Atom size': 2.5 })) / disc).toBeLessThan(0.35);
  },

  async 'circles-and-curves'(image, stage) {
    const [start, control, end] = [
      [-7.2, -3.6],
      [-5.2, 4.2],
      [-1.2, -2.6],
    ];
    const onCurve = (t: number): string => {
      const [x, y] = plus(plus(times(start, (1 - t) ** 2), times(control, 2 * t * (1 - t))), times(end, t * t));
      return nameOf(pixelAt(image, Math.floor(320 + 40 * x), Math.floor(200 - 40 * y)));
    };
    expect([0.1, 0.25, 0.4, 0.85].map(onCurve)).toEqual(['amber', 'amber', 'amber', 'amber']);
    expect(onCurve(0.5 + 0.45 * Math.sin(0.7 * time - 1.1))).toBe('rose');

    // At 256 times, the top of the ring is still an arc, and each pixel on it shows the share that it covers.
    const close = await stage.set({ Zoom: 8 });
    const [scale, centerX, centerY] = [40 * 256, 320 + 40 * control[0], 200 - 40 * (control[1] + 0.315)];
    const radius = 0.315 * scale;
    for (const x of [0, 90, 200, 330, 470]) {
      const top = centerY + radius - Math.sqrt(radius ** 2 - (x + 0.5 - centerX) ** 2);
      const [inside, outside] = [pixelAt(close, x, 200)[1], background[1]];
      let covered = 0;
      for (let y = 0; y < 200; y++) covered += (pixelAt(close, x, y)[1] - outside) / (inside - outside);
      expect(200 - covered).toBeCloseTo(top, 1);
    }
  },

  async particles(image, stage) {
    // The fire's light above the logs, to the left and to the right.
    const glow = (picture: RgbaImage): number[] =>
      [-1, 1].map((side) => count(picture, ([red], x, y) => red > 90 && y < 200 && (x - 320) * side > 0));
    const [left, right] = glow(image);
    expect(Math.min(left, right)).toBeGreaterThan(1000);
    const later = await stage.at(time + 0.5);
    expect(count(later, ([red], x, y) => Math.abs(red - pixelAt(image, x, y)[0]) > 40)).toBeGreaterThan(2000);
    // Fixed steps make the same moment again, by another way.
    const again = await stage.at(time);
    expect(count(again, ([red], x, y) => Math.abs(red - pixelAt(image, x, y)[0]) > 2)).toBe(0);
    await stage.set({ Wind: 3 });
    const [upwind, downwind] = glow(await stage.at(time + 2));
    expect(downwind).toBeGreaterThan(3 * upwind);
  },
} satisfies Record<string, Idea>;
