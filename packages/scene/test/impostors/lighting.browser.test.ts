import { cylinder, plane, sphere } from '@biprism/mesh';
import { Mesh, OrthographicCamera, PerspectiveCamera, type Material, type SceneNode } from '@biprism/scene';
import { Cylinders, FlatSpheres, Palette, Spheres, type PaletteEntry } from '@biprism/scene/impostors';
import { AmbientLight, DirectionalLight, PointLight } from '@biprism/scene/materials';
import { BlinnPhongMaterial, LambertMaterial, MetallicRoughnessMaterial } from '@biprism/scene/materials';
import { vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { about, backends } from '../support.js';
import { ball, toClip, tracer } from './reference.js';
import { everyPixel, pixel, sceneOf, sharedStage } from './stage.js';

const camera = new PerspectiveCamera({ position: [1, 2, 3], target: [0, 0, 0] });
const parallel = new OrthographicCamera({ height: 3, position: [0, 0, 5] });
const unit = { position: [0, 0, 0], radius: 1 } as const;
const glowing = (...emissive: [number, number, number]): PaletteEntry => ({ color: [0, 0, 0], emissive });

const lit = (node: SceneNode) =>
  sceneOf(
    node,
    new AmbientLight({ intensity: 0.1 }),
    new DirectionalLight({ position: [-2, 3, 1], intensity: 0.7 }),
    new PointLight({ position: [2, 0, 2], color: [1, 0.5, 0.2], intensity: 3 }),
  );

const finishes: [string, new (options: object) => Material, PaletteEntry][] = [
  ['Lambert', LambertMaterial, { color: [0.8, 0.4, 0.2], emissive: [0, 0, 0.1] }],
  ['Blinn-Phong', BlinnPhongMaterial, { color: [0.2, 0.4, 0.8], shininess: 20 }],
  ['metallic-roughness', MetallicRoughnessMaterial, { color: [1, 0.8, 0.3], metallic: 0.6 }],
];

describe.each(backends)('%s', (backend) => {
  const stage = sharedStage(backend);

  /** All but the odd pixel on an edge, which the mesh's facets move, are within 2 of 255. */
  async function expectAlike(
    impostor: SceneNode,
    mesh: SceneNode,
    from = camera as OrthographicCamera | PerspectiveCamera,
  ) {
    const [traced, meshed] = [await stage.colors(lit(impostor), from), await stage.colors(lit(mesh), from)];
    const drawn = everyPixel.filter(([x, y]) => pixel(meshed, x, y)[0] > 0);
    const off = everyPixel.filter(([x, y]) => vec3.distance(pixel(traced, x, y), pixel(meshed, x, y)) > 3.5);
    expect(drawn.length).toBeGreaterThan(400);
    expect(off.length).toBeLessThan(0.02 * drawn.length);
  }

  const fine = sphere({ radius: 1, segments: 96, rings: 48 });

  test.each(finishes)('a sphere is lit like a fine mesh with a %s material', async (_, Ready, entry) => {
    const place = { scale: [1.3, 0.8, 1], rotation: [0.2, 0.1, 0.4, 0.9] } as const;
    await expectAlike(new Spheres([unit], { ...place, palette: [entry] }), new Mesh(fine, new Ready(entry), place));
  });

  test('so are a cylinder with its cap, and a flat sphere under parallel rays', async () => {
    const [, Ready, entry] = finishes[1];
    const rod = new Cylinders([{ start: [0, -0.7, 0], end: [0, 0.7, 0], radius: 0.8 }], { palette: [entry] });
    await expectAlike(rod, new Mesh(cylinder({ radius: 0.8, height: 1.4, segments: 128 }), new Ready(entry)));
    await expectAlike(new FlatSpheres([unit], { palette: [entry] }), new Mesh(fine, new Ready(entry)), parallel);
  });

  test('a sphere is lit by the formula', async () => {
    const palette = [{ color: [0.5, 0.5, 0.5], specular: [0.4, 0.4, 0.4], shininess: 10 }] as const;
    const node = new Spheres([unit], { palette, linearOutput: true });
    const lamp = [2, 1, 2] as const;
    const bytes = await stage.colors(sceneOf(node, new PointLight({ position: lamp, intensity: 4 })), camera);
    const { enter } = tracer(toClip(node, camera));
    for (const [x, y] of [
      [32, 24],
      [38, 24],
      [41, 18],
      [26, 30],
    ]) {
      const point = enter(ball(unit), x + 0.5, y + 0.5) as vec3;
      const [toLamp, toEye] = [lamp, camera.getPosition()].map((place) =>
        vec3.normalize([0, 0, 0], vec3.subtract([0, 0, 0], place, point)),
      );
      const halfway = vec3.normalize([0, 0, 0], vec3.add([0, 0, 0], toLamp, toEye));
      const falling = (4 * Math.max(0, vec3.dot(point, toLamp))) / vec3.squaredDistance(lamp, point);
      const value = 255 * falling * (0.5 + 0.4 * vec3.dot(point, halfway) ** 10);
      expect(pixel(bytes, x, y)).toEqual(about(value, value, value));
    }
  });

  test('a mesh cuts a sphere where they meet, whichever is drawn first', async () => {
    for (const drawOrder of [-1, 1]) {
      const wall = new Mesh(plane(), new LambertMaterial({ emissive: [0, 1, 0], cull: 'none' }), {
        drawOrder,
        scale: 9,
      });
      wall.setPosition(0, 0, 0.8).rotateX(Math.PI / 2);
      const bytes = await stage.colors(sceneOf(wall, new Spheres([unit], { palette: [glowing(1, 0, 0)] })), parallel);
      // What stands out of the wall has a radius of 0.6, or 9.6 pixels.
      const wrong = everyPixel.filter(([x, y]) => pixel(bytes, x, y)[0] > 0 !== Math.hypot(x - 31.5, y - 23.5) < 9.6);
      expect(wrong).toEqual([]);
    }
  });

  test('items choose from a palette of more bytes than a uniform block holds, and it may change', async () => {
    const colorOf = (i: number): [number, number, number] => [i % 256, (i >> 8) % 256, 100];
    const entries = Array.from({ length: 70_000 }, (_, i) =>
      glowing(...(vec3.scale([0, 0, 0], colorOf(i), 1 / 255) as [0, 0, 0])),
    );
    const palette = new Palette(entries);
    const chosen = [0, 511, 512, 69_999];
    const items = chosen.map((material, i) => ({ position: [i - 1.5, 0.5, 0] as vec3, radius: 0.4, material }));
    const rods = [{ start: [-1, -1, 0], end: [1, -1, 0], radius: 0.2, material: 7, endMaterial: 40_000 }] as const;
    const options = { palette, linearOutput: true };
    const scene = sceneOf(new Spheres(items, options), new Cylinders(rods, options));
    let bytes = await stage.colors(scene, parallel);
    expect(chosen.map((_, i) => pixel(bytes, 8 + 16 * i, 32))).toEqual(chosen.map(colorOf));
    expect([pixel(bytes, 31, 8), pixel(bytes, 32, 8)]).toEqual([colorOf(7), colorOf(40_000)]);
    palette.set(512, glowing(0, 1, 0));
    bytes = await stage.colors(scene, parallel);
    expect(pixel(bytes, 40, 32)).toEqual([0, 255, 0]);
  });
});
