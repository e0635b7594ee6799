import { MatrixStack } from '@biprism/math';
import { box, cone, cylinder, type MeshData } from '@biprism/mesh';
import { mat4, type ReadonlyVec3 } from 'gl-matrix';
import { amber, ivory, rose, type Color } from '../../shared/palette.js';
import { seededRandom } from '../../shared/random.js';

type Parts = Map<MeshData, { model: mat4; color: Color }[]>;

/** A temple in a forest: for each of four shapes, the matrix and colour of every copy. */
export function buildScenery(): Parts {
  const [block, pillar, spire] = [box(), cylinder({ segments: 10 }), cone({ segments: 7 })];
  const prism = cylinder({ segments: 3 });
  const parts: Parts = new Map([block, pillar, spire, prism].map((shape) => [shape, []]));
  const stack = new MatrixStack();
  function place(shape: MeshData, color: Color, position: ReadonlyVec3, size: ReadonlyVec3, tilt = 0): void {
    const model = stack.push(() => mat4.clone(stack.translate(position).scale(size).rotateX(tilt).top));
    parts.get(shape)!.push({ model, color });
  }

  for (let step = 0; step < 3; step++) place(block, ivory, [0, 0.2 + 0.4 * step, 0], [13 - step, 0.4, 19 - step]);
  for (let x = -2.5; x <= 2.5; x++) {
    for (let z = -4; z <= 4; z++) {
      if (Math.abs(x) < 2.5 && Math.abs(z) < 4) continue;
      place(pillar, ivory, [1.85 * x, 3.6, 1.9 * z], [0.8, 4.8, 0.8]);
      for (const y of [1.3, 5.9]) place(block, ivory, [1.85 * x, y, 1.9 * z], [1.05, 0.2, 1.05]);
    }
  }
  place(block, [0.75, 0.5, 0.42], [0, 3.6, 0], [6, 4.8, 11]);
  place(block, amber, [0, 2.8, 0], [1.6, 3.2, 11.1]);
  place(block, ivory, [0, 6.4, 0], [10.4, 0.8, 16.4]);
  place(prism, rose, [0, 7.5, 0], [13.4, 2.8, 17], Math.PI / 2);
  place(prism, ivory, [0, 7.45, 0], [10, 2, 17.1], Math.PI / 2);

  const random = seededRandom(4);
  for (let i = 0; i < 420; i++) {
    const [angle, distance] = [2.4 * i, Math.sqrt(200 + 16 * i) + random(-1, 1)];
    const [x, z] = [distance * Math.sin(angle), distance * Math.cos(angle)];
    const size = random(0.8, 1.5);
    const needles: Color = random() < 0.16 ? amber : [random(0.08, 0.25), random(0.5, 0.7), random(0.48, 0.58)];
    // A glade lies before the temple, and a road leads away from it.
    if (Math.hypot(x - 8, z - 20) < 15 || (z > 0 && Math.abs(x) < 4.5)) continue;
    stack.push(() => {
      stack.translate([x, 0, z]).scale([size, size, size]).rotateY(i);
      place(pillar, [0.45, 0.3, 0.25], [0, 0.5, 0], [0.45, 1, 0.45]);
      for (const [y, width] of [
        [2.2, 3],
        [3.5, 2.3],
        [4.7, 1.5],
      ])
        place(spire, needles, [0, y, 0], [width, 0.9 * width, width]);
    });
  }
  return parts;
}
