import { Camera, Material, OrthographicCamera, PerspectiveCamera, type Mesh } from '@biprism/scene';
import { Cylinders, FlatSpheres, Spheres } from '@biprism/scene/impostors';
import type { CylinderItem, ImpostorOptions, SphereItem } from '@biprism/scene/impostors';
import { mat4 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { backends, compile } from '../support.js';
import { ball, rod, toClip, tracer, type Field } from './reference.js';
import { boxOf, everyPixel, pixel, sceneOf, sharedStage, width } from './stage.js';

class WindowCamera extends Camera {
  getProjectionMatrix = (out: mat4): mat4 => mat4.frustum(out, -0.2, 1.4, -0.9, 0.3, 1, 20);
}

const front = new PerspectiveCamera({ near: 1, far: 20 });
const wide = new PerspectiveCamera({ fov: 2.3, near: 1, far: 20 });
const parallel = new OrthographicCamera({ height: 4, near: 1, far: 8 });
const sphere = (x: number, y: number, z: number, radius: number): SphereItem => ({ position: [x, y, z], radius });
const tube = (start: number[], end: number[], radius: number) => ({ start, end, radius }) as CylinderItem;

const faraway = [1e8, -2e8, 3e8] as const;
const bent = { position: [0, 0, -5], rotation: [0.3, 0.5, 0.1, 0.8], scale: [-1.5, 0.6, 1] } as const;

type Case<Item> = [name: string, camera: Camera | undefined, items: Item[], options?: ImpostorOptions];

const sphereCases: Case<SphereItem>[] = [
  ['cut into each other', front, [sphere(-0.5, 0, -5, 1), sphere(0.6, 0.3, -5.3, 1.2), sphere(0, 0, -2, 0)]],
  ['at the edge of a wide view', wide, [sphere(8, 5, -4, 2), sphere(-11, 0, -4, 2)]],
  ['close to the camera', wide, [sphere(0.5, 0, -3.05, 2)]],
  ['across the near plane', front, [sphere(0.1, 0.05, -1.45, 0.5)]],
  ['across the plane of the eye', wide, [sphere(3, 0, -1, 2), sphere(0, 0, 3, 1)]],
  ['around the camera', wide, [sphere(0, 0, -1, 6), sphere(0, 0, -4, 2)]],
  ['across the far plane', front, [sphere(0, 0, -22, 5)]],
  ['under a parallel projection', parallel, [sphere(-1, 0, -4, 1), sphere(1.5, 1, -1.4, 1)]],
  ['through an off-centre window', new WindowCamera(), [sphere(3, -1, -5, 1.5)]],
  ['without a camera', undefined, [sphere(0.2, 0, 0.1, 0.6)]],
  ['under a stretched, mirrored node', front, [sphere(0.2, 0, 0, 1)], bent],
  ['of an atom’s size in metres', front, [sphere(0, 0, -5e-10, 1e-10)], { scale: 1e10 }],
  ['through a telescope', new PerspectiveCamera({ fov: 4e-4, near: 9990, far: 10010 }), [sphere(0, 0, -1e4, 1)]],
  [
    'far from the origin',
    new PerspectiveCamera({ near: 1, far: 20, position: faraway }),
    [sphere(0.3, 0, -5, 1)],
    { position: faraway },
  ],
];

const cylinderCases: Case<CylinderItem>[] = [
  ['cut into each other', front, [tube([-2, -1, -7], [1, 1, -4], 0.4), tube([1, -1, -4], [-1, 1, -6], 0.3)]],
  ['along their axis', front, [tube([0, 0, -4], [0, 0, -9], 0.7), tube([1.5, 0, -9], [1.5, 0, -4], 0.4)]],
  ['along parallel rays', parallel, [tube([-1, 0, -3], [-1, 0, -6], 0.8), tube([1, 0, -6], [1, 0, -3], 0.8)]],
  ['square to parallel rays', parallel, [tube([-1.5, 0.1, -4], [1.5, 0.1, -4], 0.7)]],
  [
    'as flat as a coin, or of no length',
    front,
    [tube([1, 0, -5], [1.01, 0.01, -5.01], 1), tube([-1, 0, -5], [-1, 0, -5], 0.5)],
  ],
  ['at the edge of a wide view', wide, [tube([6, 6, -4], [12, -3, -5], 1)]],
  ['that pass the camera', wide, [tube([3, -1, 5], [1, 0.4, -9], 1), tube([0, 0, 2], [0, 3, 4], 0.5)]],
  ['that lie in the near plane', front, [tube([-0.3, -0.2, -1.02], [0.3, 0.2, -1.25], 0.15)]],
  ['under a stretched, mirrored node', front, [tube([-1, 0, 0], [1, 0.5, 0], 0.6)], bent],
];

describe.each(backends)('%s', (backend) => {
  const stage = sharedStage(backend);

  /** Every pixel has a depth that the shape has within `slack` pixels of its centre. */
  async function expectShape(node: Mesh, camera: Camera | undefined, fields: Field[], slack = 0.02): Promise<void> {
    const depths = await stage.depths(sceneOf(node), camera);
    const { depth } = tracer(toClip(node, camera));
    const error = camera?.near === 9990 ? 2e-4 : 1e-5;
    const wrong = everyPixel.filter(([x, y]) => {
      const drawn = depths[y * width + x];
      if (Math.abs(drawn - depth(fields, x + 0.5, y + 0.5)) < error) return false;
      const around = [-slack, 0, slack].flatMap((u) =>
        [-slack, 0, slack].map((v) => depth(fields, x + 0.5 + u, y + 0.5 + v)),
      );
      return drawn < Math.min(...around) - error || drawn > Math.max(...around) + error;
    });
    expect(wrong).toEqual([]);
    expect(depths.filter((each) => each < 1).length).toBeGreaterThan(40);
  }

  test.each(sphereCases)('spheres have the true outline and depth %s', (_, camera, items, options) =>
    expectShape(new Spheres(items, options), camera, items.map(ball)),
  );

  describe.each(['flat', 'round'] as const)('cylinders with %s caps have the true outline and depth', (caps) => {
    test.each(cylinderCases)('%s', (_, camera, items, options) => {
      const fields = items.map((item) => rod(item, caps === 'round'));
      return expectShape(new Cylinders(items, { ...options, caps }), camera, fields);
    });
  });

  test('flat spheres are true to half a pixel when small, and at any size under parallel rays', async () => {
    const small = [sphere(0, 0, -8, 1), sphere(1, 0, -8.3, 1), sphere(18, 12, -8, 1.2), sphere(-9, 0, -5, 0.6)];
    await expectShape(new FlatSpheres(small), wide, small.map(ball), 0.5);
    const large = [sphere(-1, 0, -4, 1), sphere(0, 0, -4.5, 1.2), sphere(1.5, 1, -1.4, 1)];
    await expectShape(new FlatSpheres(large), parallel, large.map(ball), 0.1);
    await expectShape(new FlatSpheres([sphere(0, 0, 0, 1)], bent), parallel, [ball(sphere(0, 0, 0, 1))], 0.1);
  });

  test('depth follows the depth range', async () => {
    const items = [sphere(0, 0, -4, 1)];
    const plain = await stage.depths(sceneOf(new Spheres(items)), parallel);
    const ranged = await stage.depths(sceneOf(new Spheres(items, { depthRange: [0.75, 0.25] })), parallel);
    const middle = 24 * width + 32;
    expect(ranged[middle]).toBeCloseTo(0.75 - 0.5 * plain[middle], 5);
  });

  const cardOf = async (chunk: string, body: string): Promise<Material> => {
    const vertex = `#include "packages/scene/glsl/impostors/${chunk}.glsl"
      in vec3 position; in float radius; ${body}`;
    return new Material({ program: await compile(vertex, 'void main() { result = vec4(1); }') });
  };

  test('a sphere’s card is the box of its outline', async () => {
    const main = 'void main() { placeSphereCard(modelViewProjection * vec4(position, 1), radius); }';
    const material = await cardOf('sphere-card', main);
    const near = [sphere(0, 0, -3.05, 2), sphere(0.8, 0.2, -1.5, 0.9), sphere(1, 0.3, -0.5, 1), sphere(0, 0, 0, 1.6)];
    for (const item of [sphere(7, 4, -5, 1.5), ...near]) {
      const node = Object.assign(new Spheres([item]), { material });
      const bytes = await stage.colors(sceneOf(node), wide);
      const { enter } = tracer(toClip(node, wide));
      const outline = boxOf((x, y) => !!enter(ball(item), x + 0.5, y + 0.5));
      const card = boxOf((x, y) => pixel(bytes, x, y)[0] > 0);
      for (let side = 0; side < 4; side++)
        expect((card[side] - outline[side]) * (side < 2 ? -1 : 1)).toBeOneOf([0, -0, 1]);
    }
  });

  test('a slanting cylinder’s card lies along it', async () => {
    const main = `in vec3 end; void main() {
      vec4 middle = modelViewProjection * vec4((position + end) / 2.0, 1);
      placeCylinderCard(middle, normalize(end - position), distance(position, end) / 2.0, radius, false);
    }`;
    const node = new Cylinders([tube([-2, -1.5, -4], [2, 1.5, -4], 0.25)]);
    node.material = await cardOf('cylinder-card', main);
    const bytes = await stage.colors(sceneOf(node), parallel);
    // It is 60 by 6 pixels, and has a margin of 0.75.
    expect(everyPixel.filter(([x, y]) => pixel(bytes, x, y)[0] > 0).length).toBeCloseTo(61.5 * 7.5, -1.3);
  });
});
