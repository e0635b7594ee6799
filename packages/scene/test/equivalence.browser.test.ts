import { Scene, type Camera, type Optimizations, type Renderer } from '@biprism/scene';
import { expect, test } from 'vitest';
import { copyOf, randomPrograms, randomScene } from './random-scene.js';
import { backends, open } from './support.js';

async function picture(renderer: Renderer, scene: Scene, camera: Camera): Promise<Uint32Array> {
  renderer.render(scene, camera);
  return new Uint32Array((await renderer.device.read()).buffer);
}

const differing = (a: Uint32Array, b: Uint32Array): number => a.filter((pixel, i) => pixel !== b[i]).length;

test.each(backends)('no optimisation, and no past, changes a pixel of a random scene on %s', async (backend) => {
  const programs = await randomPrograms();
  const [fast, other] = [
    await open(backend, { canvas: new OffscreenCanvas(64, 48) }),
    await open(backend, { canvas: new OffscreenCanvas(64, 48) }),
  ];
  const switches = Object.keys(fast.optimizations).filter((name) => name !== 'instancing') as (keyof Optimizations)[];
  for (const seed of backend === 'webgl2' ? [1, 2] : [3, 4]) {
    const { scene, camera, change } = randomScene(seed, programs, 400);
    for (let step = 0; step <= switches.length; step++, change()) {
      const expected = await picture(fast, scene, camera);
      const where = `seed ${seed}, step ${step}`;
      expect(new Set(expected).size, where).toBeGreaterThan(50);

      // Each alone, then all together.
      switches.forEach((name, i) => (other.optimizations[name] = step !== i && step < switches.length));
      expect(
        differing(await picture(other, scene, camera), expected),
        `${where}, off: ${switches[step] ?? 'all'}`,
      ).toBe(0);
      // Another order of drawing may settle a tie in depth another way.
      expect(differing(await picture(other, copyOf(scene, new Scene()), camera), expected), where).toBeLessThan(3);
    }
  }
  for (const renderer of [fast, other]) await renderer.device.finish();
  expect(fast.statistics.culled).toBeGreaterThan(fast.statistics.meshes / 4);
  expect(fast.device.statistics.draws).toBeLessThan(fast.statistics.meshes - fast.statistics.culled);
});

// Near the origin, as a program that is run as written loses its precision far from it.
test.each(backends)('an instanced program draws what it does as written on %s', async (backend) => {
  const [fast, plain] = [
    await open(backend, { canvas: new OffscreenCanvas(64, 48) }),
    await open(backend, { canvas: new OffscreenCanvas(64, 48) }),
  ];
  for (const name in plain.optimizations) plain.optimizations[name] = false;
  const { scene, camera, change } = randomScene(backend === 'webgl2' ? 5 : 6, await randomPrograms(), 400, 3);
  for (let step = 0; step < 4; step++, change()) {
    const [a, b] = [await picture(fast, scene, camera), await picture(plain, scene, camera)];
    expect(new Set(b).size).toBeGreaterThan(50);
    // The two round otherwise, which may change a colour's last bit, or move an edge across a pixel's centre.
    const isNear = (x: number, y: number) =>
      [0, 8, 16, 24].every((at) => Math.abs(((x >>> at) & 255) - ((y >>> at) & 255)) <= 1);
    expect(a.filter((pixel, i) => !isNear(pixel, b[i])).length, `step ${step}`).toBeLessThan(4);
  }
  expect(plain.device.statistics.draws).toBeGreaterThanOrEqual(plain.statistics.meshes);
  expect(fast.device.statistics.draws).toBeLessThan(plain.device.statistics.draws / 2);
});
