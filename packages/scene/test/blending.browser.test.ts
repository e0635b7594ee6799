import { Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import { describe, expect, test } from 'vitest';
import { backends, compile, cost, draw, flatProgram, open, square } from './support.js';

const side = 128;
const canvas = () => new OffscreenCanvas(side, side);
const seeded = (seed) => () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;

/** Squares whose edges lie between pixels, at many depths. A field of 90° makes a pixel `2 * distance / side` wide. */
function scatter(count, seed) {
  const random = seeded(seed);
  const whole = (below) => Math.floor(below * random());
  return Array.from({ length: count }, (_, i) => ({
    x: whole(side + 4) - 2,
    y: whole(side + 4) - 2,
    half: i % 200 === 0 ? 30 : 1 + whole(2),
    distance: 1 + 9 * random(),
    color: [whole(2), whole(2), whole(2), 0.5],
    kind: whole(4),
  }));
}

function paintedByHand(squares) {
  const pixels = Array.from({ length: side * side }, () => [0, 0, 0]);
  for (const { x, y, half, color } of squares.toSorted((a, b) => b.distance - a.distance)) {
    for (let row = Math.max(0, y - half); row < Math.min(side, y + half); row++) {
      for (let column = Math.max(0, x - half); column < Math.min(side, x + half); column++) {
        pixels[row * side + column] = pixels[row * side + column].map((was, i) => (was + 255 * color[i]) / 2);
      }
    }
  }
  return pixels;
}

describe.each(backends)('%s', (backend) => {
  test.each([1, 2, 3])(
    'blended meshes share draws, and each pixel still gets them back to front (%d)',
    async (seed) => {
      const renderer = await open(backend, { canvas: canvas() });
      const material = new Material({ program: await flatProgram(), blend: 'alpha' });
      const shapes = [square(), square(), square(), square()];
      const squares = scatter(1000, seed);
      const scene = new Scene();
      const camera = new PerspectiveCamera({ fov: Math.PI / 2 });
      for (const { x, y, half, distance, color, kind } of squares) {
        const pixel = (2 * distance) / side;
        const position = [(x - side / 2) * pixel, (y - side / 2) * pixel, -distance];
        scene.add(new Mesh(shapes[kind], material, { position, scale: half * pixel, uniforms: { color } }));
      }
      const wanted = paintedByHand(squares);
      const got = await draw(renderer, scene, camera);
      expect(got.filter((pixel, at) => wanted[at].some((value, i) => Math.abs(value - pixel[i]) > 2))).toEqual([]);
      expect(cost(renderer, scene, camera).draws).toBeLessThan(200);
      renderer.optimizations.frustumCulling = false;
      expect(cost(renderer, scene, camera).draws).toBeGreaterThan(700);
    },
  );

  test('points, which may be larger than their bounds, keep their order', async () => {
    const renderer = await open(backend, { canvas: canvas() });
    const program = await compile(
      'uniform mat4 mvp; in vec4 position; void main() { gl_Position = mvp * position; gl_PointSize = 120.0; }',
      'uniform vec4 color; void main() { result = color; }',
    );
    const material = new Material({ program, blend: 'alpha' });
    const dot = () => ({
      attributes: { position: { data: Float32Array.of(0, 0, 0.001, 0), size: 2 } },
      commands: [{ primitive: 'points', count: 1 }],
    });
    const shapes = [dot(), dot()];
    const scene = new Scene();
    // From the back: the second shape, the first, the second, and in front the first again.
    [1, 0, 1, 0].forEach((kind, i) => {
      const position = [i & 1 ? 0.6 : -0.6, i & 2 ? 0.6 : -0.6, i / 10];
      scene.add(new Mesh(shapes[kind], material, { position, uniforms: { color: [i / 3, 0, 0, 1] } }));
    });
    expect((await draw(renderer, scene))[(side / 2) * side + side / 2]).toEqual([255, 0, 0, 255]);
  });
});
