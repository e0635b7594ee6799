import { box, type MeshData } from '@biprism/mesh';
import {
  Cells,
  LevelOfDetail,
  Material,
  Mesh,
  OcclusionCulling,
  OrthographicCamera,
  PerspectiveCamera,
  Scene,
  SceneNode,
  type Renderer,
} from '@biprism/scene';
import { describe, expect, test } from 'vitest';
import { backends, cost, draw, flatProgram, green, open, red, square } from './support.js';

const canvas = () => new OffscreenCanvas(32, 32);
const paint = async (color: number[]) =>
  new Material({ program: await flatProgram(), uniforms: { color: color.map((value) => value / 255) } });
/** A unit at a distance of 1 covers 16 pixels. */
const wideCamera = (...position: number[]) => new PerspectiveCamera({ fov: Math.PI / 2, position });
const count = (pixels: number[][], color: number[]) => pixels.filter((pixel) => `${pixel}` === `${color}`).length;

describe.each(backends)('%s', (backend) => {
  test('a level is chosen by its error on screen, and kept near the threshold', async () => {
    const renderer = await open(backend, { canvas: canvas() });
    const data: MeshData = { ...square(), lods: [{ error: 0.25, commands: [{ primitive: 'triangles', count: 3 }] }] };
    const scene = new Scene();
    const { material } = scene.add(new Mesh(data, await paint(red), { scale: 2 }));
    const detail = scene
      .use(new LevelOfDetail())
      .setMaterials(material, [{ material: await paint(green), error: 0.5 }]);
    const camera = wideCamera(0, 0, 0);
    // The mesh's error is one pixel at 8 from its sphere, and the material's at 16.
    const at = (gap: number) => cost(renderer, scene, camera.setPosition(0, 0, gap + 2 * Math.SQRT2)).triangles;
    expect([7, 9.9, 10.1, 8.1, 7.9].map(at)).toEqual([2, 2, 1, 1, 2]);
    at(19);
    expect(count(await draw(renderer, scene, camera), green)).toBe(0);
    at(21);
    expect(count(await draw(renderer, scene, camera), green)).toBeGreaterThan(0);
    detail.enabled = false;
    expect(at(21)).toBe(2);
    expect(count(await draw(renderer, scene, camera), red)).toBe(4);
  });

  test('a fade gives each pixel to exactly one of two levels', async () => {
    let time = 0;
    const renderer = await open(backend, { canvas: canvas(), clock: () => time });
    const scene = new Scene();
    const { material } = scene.add(new Mesh(square(), await paint(red), { scale: [1, 1, 1] }));
    const detail = scene.use(new LevelOfDetail({ fade: 2, pixelError: 0 }));
    detail.setMaterials(material, [{ material: await paint(green), error: 0.001 }]);
    const greenShare = async (now: number) => {
      time = now;
      const pixels = await draw(renderer, scene);
      expect(count(pixels, red) + count(pixels, green)).toBe(1024);
      return count(pixels, green) / 1024;
    };
    expect(await greenShare(0)).toBe(0);
    detail.pixelError = 1;
    await greenShare(1);
    expect(await greenShare(1.5)).toBeCloseTo(0.25, 1);
    expect(await greenShare(3)).toBe(1);
    detail.pixelError = 0;
    await greenShare(4);
    expect(await greenShare(4.5)).toBeCloseTo(0.75, 1);
    expect(await greenShare(6)).toBe(0);
    expect(cost(renderer, scene)).toMatchObject({ draws: 1, written: 0 });
  });

  test('portals hide what the walls hide, from anywhere in the rooms', async () => {
    const renderer = await open(backend, { canvas: canvas() });
    const [wall, thing] = [await paint(red), await paint(green)];
    const scene = new Scene();
    const cells = scene.use(new Cells());
    const [panel, crate] = [square(), box()];
    // Three rooms along −z, each 10 deep. Their doors are 2 wide, at x = 0 and x = 6.
    const rooms = [0, 1, 2].map((i) => {
      const node = scene.add(new SceneNode({ position: [0, 0, -10 * i - 5] }));
      for (let x = -8; x <= 8; x += 2) node.add(new Mesh(crate, thing, { position: [x, 0, 0] }));
      return cells.add(node, { min: [-10, -2, -10 * i - 10], max: [10, 2, -10 * i] });
    });
    const doors = [0, 6].map((x, i) => {
      const z = -10 * i - 10;
      for (const side of [-1, 1]) scene.add(new Mesh(panel, wall, { position: [x + 51 * side, 0, z], scale: 50 }));
      return cells.connect(rooms[i], rooms[i + 1], [
        [x - 1, -50, z],
        [x + 1, -50, z],
        [x + 1, 50, z],
        [x - 1, 50, z],
      ]);
    });

    const camera = wideCamera(0, 1, -1);
    const saved = () => {
      const { culled } = cost(renderer, scene, camera);
      cells.enabled = false;
      const without = cost(renderer, scene, camera).culled;
      cells.enabled = true;
      return culled - without;
    };
    // The door shows x from −1.6 to 1.6 of the second row, and a pixel's margin: three crates. The third room is hidden.
    expect(saved()).toBe(6 + 9);
    doors[0].open = false;
    expect(saved()).toBe(9 + 9);
    doors[0].open = true;
    cells.computeVisibleSets();
    for (let i = 0; i < 16; i++) {
      camera.setPosition(8 * Math.sin(i * 2.4), 1, -1 - ((i * 7.3) % 28)).lookAt([i % 2 ? 6 : 0, 0, i % 2 ? -20 : -10]);
      const expected = await draw(renderer, scene, camera);
      cells.enabled = false;
      expect(await draw(renderer, scene, camera)).toEqual(expected);
      cells.enabled = true;
    }
    camera.setPosition(0, 1, -1).setEuler(0, 0, 0);
    rooms[0].visibleSet = [];
    expect(saved()).toBe(9 + 9);
  });

  test('a hidden mesh is drawn until its answer comes, and again once it shows', async () => {
    const renderer = await open(backend, { canvas: canvas() });
    const scene = new Scene();
    const wall = scene.add(new Mesh(square(), await paint(red), { position: [-2, 0, -4], scale: 2 }));
    const material = await paint(green);
    // Behind the wall, beside it, and around the camera.
    for (const x of [-3, 3]) scene.add(new Mesh(box(), material, { position: [x, 0, -8], scale: 2 }));
    scene.add(new Mesh(box(), material, { scale: 60 }));
    const camera = wideCamera(0, 0, 0);
    const expected = await draw(renderer, scene, camera);
    const occlusion = scene.use(new OcclusionCulling({ minTriangles: 10 }));
    const settle = async (on: Renderer, culled: number) => {
      await expect.poll(() => cost(on, scene, camera).culled, { timeout: 30_000, interval: 20 }).toBe(culled);
    };
    expect(cost(renderer, scene, camera).culled).toBe(0);
    await settle(renderer, 1);
    expect(await draw(renderer, scene, camera)).toEqual(expected);
    wall.translate(0, 3, 0);
    await settle(renderer, 0);
    wall.translate(0, -3, 0);
    await settle(renderer, 1);
    occlusion.enabled = false;
    expect(cost(renderer, scene, camera).culled).toBe(0);
  });

  test('a pass that reuses culling shows what the camera before it kept, and asks no queries', async () => {
    const renderer = await open(backend, { canvas: canvas() });
    const scene = new Scene();
    scene.use(new OcclusionCulling({ minTriangles: 10 }));
    scene.add(new Mesh(square(), await paint(red), { position: [-2, 0, -4], scale: 2 }));
    const material = await paint(green);
    // Behind the wall, in view, and outside the frustum.
    const places = [-3, 3, 13];
    for (const x of places) scene.add(new Mesh(box(), material, { position: [x, 0, -8], scale: 2 }));
    const camera = wideCamera(0, 0, 0);
    const above = new OrthographicCamera({ height: 32, position: [0, 9, -8] }).rotateX(-Math.PI / 2);
    const seenFromAbove = async (reuseCulling: boolean) => {
      renderer.renderPasses([
        { scene, camera },
        { scene, camera: above, clear: 'all', reuseCulling },
      ]);
      const bytes = await renderer.device.read();
      await renderer.device.finish();
      return places.map((x) => bytes[4 * (16 * 32 + 16 + x) + 1] === 255);
    };
    expect(await seenFromAbove(true)).toEqual([true, true, false]);
    for (let i = 0; i < 2; i++) expect(await seenFromAbove(true)).toEqual([false, true, false]);
    expect(await seenFromAbove(false)).toEqual([true, true, true]);
    const { draws } = renderer.device.statistics;
    await seenFromAbove(true);
    // The wall and a box in each pass, and the first one's two queries.
    expect(renderer.device.statistics.draws - draws).toBe(6);
  });
});
