import { OrthographicCamera, PerspectiveCamera, type Camera, type Mesh } from '@biprism/scene';
import { Circles, Curves, Polylines, Spheres, type CurveItem } from '@biprism/scene/impostors';
import { vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { about, backends } from '../support.js';
import { project, toClip } from './reference.js';
import { everyPixel, height, pixel, sceneOf, sharedStage, width } from './stage.js';

/** A unit is a pixel, from the bottom-left. */
const page = new OrthographicCamera({ height, position: [width / 2, height / 2, 50] });
const deep = new PerspectiveCamera({ fov: Math.PI / 2, near: 0.5, far: 500 });
const linear = { linearOutput: true };

/** Counts which of 32 × 32 points in each pixel lie in any of some discs: x, y and radius. */
function coverageOf(discs: readonly number[][]): Float64Array {
  const fine = 32;
  const marks = new Uint8Array(width * height * fine * fine);
  for (const [x, y, radius] of discs) {
    const top = Math.min((y + radius) * fine, height * fine);
    for (let row = Math.max(0, Math.ceil((y - radius) * fine - 0.5)); row + 0.5 < top; row++) {
      const half = Math.sqrt(radius ** 2 - ((row + 0.5) / fine - y) ** 2);
      const [left, right] = [x - half, x + half].map((end) => Math.round(Math.max(0, Math.min(end, width)) * fine));
      marks.fill(1, row * width * fine + left, row * width * fine + right);
    }
  }
  const coverage = new Float64Array(width * height);
  for (let i = 0; i < marks.length; i++) if (marks[i]) coverage[((i >> 16) << 6) + ((i >> 5) & 63)] += 1 / fine ** 2;
  return coverage;
}

/** A stroke is all the discs along its curve. They are placed a twentieth of a pixel apart. */
function discsAlong({ start, control, end, width: stroke }: CurveItem, node: Mesh, camera: Camera, world: boolean) {
  const matrix = toClip(node, camera);
  const discs: number[][] = [];
  const at = (t: number): number[] =>
    project(
      matrix,
      vec3.lerp([0, 0, 0], vec3.lerp([0, 0, 0], start, control, t), vec3.lerp([0, 0, 0], control, end, t), t),
    );
  for (let t = 0, last = 0; last < 1;) {
    const [x, y, depth, w] = at((last = t));
    const seen = w > 0 && depth >= 0;
    if (seen) discs.push([x, y, (stroke / 2) * (world ? height / 2 / w : 1)]);
    const [u, v] = at(t + 1e-7);
    t = Math.min(1, t + (seen ? Math.min(0.01, 5e-9 / Math.hypot(u - x, v - y)) : 1e-4));
  }
  return discs;
}

const curve = (start: number[], control: number[], end: number[], stroke: number) =>
  ({
    start: [...start, 0].slice(0, 3),
    control: [...control, 0].slice(0, 3),
    end: [...end, 0].slice(0, 3),
    width: stroke,
  }) as CurveItem;

const curves: [string, CurveItem, Camera?, 'world'?][] = [
  ['an arch', curve([5, 5], [30, 75], [58.3, 9], 5)],
  ['a hairline', curve([5, 40], [20, -20], [60, 30], 0.5)],
  ['a hairpin', curve([6, 14], [110, 24], [6, 31], 3)],
  ['a straight line', curve([6, 6], [31, 21], [56, 36], 4)],
  ['a level line on a pixel’s centre', curve([6.5, 20.5], [20, 20.5], [50.5, 20.5], 1)],
  ['a line whose control is its start', curve([6, 40], [6, 40], [56, 9], 2)],
  ['a line whose control is its end', curve([6, 40], [56, 9], [56, 9], 2)],
  ['a nearly straight line', curve([6, 6], [31, 21.001], [56, 36], 4)],
  ['a line that doubles back', curve([10, 10], [90, 50], [30, 20], 4)],
  ['a curve that ends where it starts', curve([10, 10], [80, 60], [10, 10], 4)],
  ['a curve of no length', curve([30.3, 20.2], [30.3, 20.2], [30.3, 20.2], 9)],
  ['a speck', curve([30.3, 20.2], [30.3, 20.2], [30.3, 20.2], 0.8)],
  ['part of a huge curve', curve([-900, -2000], [30, 2050], [1000, -2000], 3)],
  ['a curve in perspective', curve([-1.5, -1, -1.5], [0, 9, -6], [12, -4, -12], 3), deep],
  ['one that thins with distance', curve([-1.5, -1, -2], [0, 9, -6], [12, -4, -12], 0.4), deep, 'world'],
  ['a line from behind the camera to the horizon', curve([1, -1, 5], [1, -1, -100], [1, -1, -400], 3), deep],
  ['a curve whose middle is behind the camera', curve([-3, 1, -6], [0, 9, 9], [3, -1, -6], 3), deep],
];
const expected = new Map<string, Float64Array>();

describe.each(backends)('%s', (backend) => {
  // Multisampled, as a canvas is by default: a card's edge must not take samples away.
  const stage = sharedStage(backend, true);

  async function expectCoverage(node: Mesh, camera: Camera, coverage: ArrayLike<number>, worst: number): Promise<void> {
    const bytes = await stage.colors(sceneOf(node), camera);
    const errors = everyPixel.map(([x, y]) => pixel(bytes, x, y)[0] / 255 - coverage[y * width + x]);
    const sum = (values: ArrayLike<number>): number => Array.from(values).reduce((all, one) => all + one);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(worst);
    expect(sum(coverage)).toBeGreaterThan(0.2);
    expect(Math.abs(sum(errors))).toBeLessThan(0.01 * sum(coverage) + 0.02);
  }

  test.each([0.3, 0.8, 2, 3.9, 4.1, 20, 2000])('a disc of radius %d covers its share of each pixel', (radius) => {
    const [x, y] = [30.3 - Math.max(0, radius - 20), 22.1];
    const node = new Circles([{ position: [x, y, 0], radius }], linear);
    return expectCoverage(node, page, coverageOf([[x, y, radius]]), 0.025);
  });

  test.each([0.3, 3, 50])('so does a ring of width %d', (stroke) => {
    const [outer, inner] = [1, -1].map((side) => coverageOf([[30.3, 22.1, Math.max(0, 15 + (side * stroke) / 2)]]));
    const node = new Circles([{ position: [30.3, 22.1, 0], radius: 15, width: stroke }], linear);
    return expectCoverage(
      node,
      page,
      outer.map((value, i) => value - inner[i]),
      0.025,
    );
  });

  test('a circle grows with its node and shrinks with distance, unless it is in pixels', async () => {
    const items = [
      { position: [1, 0, -2], radius: 0.5 },
      { position: [0, 0, 2], radius: 9 },
    ] as const;
    await expectCoverage(new Circles(items, { ...linear, scale: 2 }), deep, coverageOf([[44, 24, 6]]), 0.025);
    const beside = new Circles([{ position: [-2.8, 0, -2], radius: 6 }], { ...linear, units: 'pixels' });
    await expectCoverage(beside, deep, coverageOf([[-1.6, 24, 6]]), 0.025);
  });

  test.each(curves)('a stroke covers its share of each pixel: %s', (name, item, camera = page, world) => {
    const node = new Curves([item], { ...linear, units: world ?? 'pixels' });
    if (!expected.has(name)) expected.set(name, coverageOf(discsAlong(item, node, camera, !!world)));
    return expectCoverage(node, camera, expected.get(name)!, 0.1);
  });

  const ring = Array.from({ length: 90 }, (_, at) => [
    30 + 15 * Math.cos(at / 14.324),
    23 + 15 * Math.sin(at / 14.324),
    0,
  ]);
  test.each([
    [
      'a zigzag',
      {
        points: [
          [5, 6, 0],
          [20, 40, 0],
          [20, 40, 0],
          [34, 7, 0],
          [45, 7, 0],
          [58, 7, 0],
        ],
        width: 7,
      },
    ],
    [
      'a closed square',
      {
        points: [
          [12, 9, 0],
          [50, 9, 0],
          [50, 38, 0],
          [12, 38, 0],
        ],
        width: 9,
        closed: true,
      },
    ],
    ['a ring of steps far shorter than its width', { points: ring, width: 8, closed: true }],
    ['a dot', { points: [[30.3, 20.2, 0]], width: 9 }],
    [
      'a bend that comes from behind the camera',
      {
        points: [
          [1, -1, 5],
          [1, -1, -3],
          [-3, 2, -6],
        ],
        width: 0.3,
      },
      deep,
      'world',
    ],
  ])('a translucent polyline paints each pixel once: %s', (name, line, camera = page, world) => {
    const node = new Polylines([{ points: [[0, 0, 0]], width: 50 }], { ...linear, units: world ?? 'pixels' });
    node.setLines([{ ...line, opacity: 0.5 }]);
    expect(() => node.setLines([{ points: [[1, 2]], width: 1 }])).toThrow('three numbers for each point');
    if (!expected.has(name)) {
      const ends = [...line.points.slice(1), line.points.at(line.closed ? 0 : -1)];
      const discs = line.points.flatMap((start, at) =>
        discsAlong(curve(start, start, ends[at], line.width), node, camera, !!world),
      );
      expected.set(
        name,
        coverageOf(discs).map((share) => share / 2),
      );
    }
    // In the pixel at a join's inner corner, one edge stands for two.
    return expectCoverage(node, camera, expected.get(name)!, 0.2);
  });

  test('circles and curves are tinted, and go behind a solid by their depth', async () => {
    const solid = new Spheres([{ position: [32, 24, 0], radius: 15 }]);
    const line = new Curves([{ ...curve([2, 24, 30], [32, 24, 10], [62, 24, -10], 4), color: [0, 1, 0] }], linear);
    const dot = { radius: 3, color: [1, 0, 0], opacity: 0.6 } as const;
    const dots = new Circles(
      [
        { ...dot, position: [28, 32, 20] },
        { ...dot, position: [36, 32, 5] },
      ],
      linear,
    );
    const bytes = await stage.colors(sceneOf(solid, line, dots), page);
    // The line's z is 10 − 2 (x − 32) / 3, which is inside the sphere for x from 26.4 to 46.9.
    expect([25, 27, 46, 48].map((x) => pixel(bytes, x, 24)[1])).toEqual([255, 0, 0, 255]);
    expect([pixel(bytes, 28, 32), pixel(bytes, 36, 32)]).toEqual([about(153, 0, 0), [0, 0, 0]]);
  });
});
