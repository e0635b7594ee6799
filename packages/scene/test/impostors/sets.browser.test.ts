import { Mesh, OrthographicCamera } from '@biprism/scene';
import { Circles, Spheres, type SphereItem } from '@biprism/scene/impostors';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { backends, cost } from '../support.js';
import { height, pixel, sceneOf, sharedStage, width } from './stage.js';

/** A unit is a pixel, from the bottom-left. */
const page = new OrthographicCamera({ height, position: [width / 2, height / 2, 50] });
const palette = [{ emissive: [1, 0, 0] }, { emissive: [0, 1, 0] }] as const;
const [none, red, green] = [
  [0, 0, 0],
  [255, 0, 0],
  [0, 255, 0],
];
const dot = (x: number, material = 0): SphereItem => ({ position: [x, 24, 0], radius: 3, material });

function* hidden(count: number): Generator<SphereItem> {
  const item = { position: [0, 0, 0], radius: 0 } as const;
  for (let i = 0; i < count; i++) yield item;
}

let million: Spheres | undefined;
const stages = backends.map((backend) => sharedStage(backend));
const row = async (stage: (typeof stages)[0], scene: ReturnType<typeof sceneOf>): Promise<number[][]> => {
  const bytes = await stage.colors(scene, page);
  return [10, 30, 50].map((x) => pixel(bytes, x, 24));
};

test('each renderer of a scene catches up with the changes that it missed', async () => {
  const spheres = new Spheres([dot(10), ...hidden(998), dot(30)], { palette });
  const scene = sceneOf(spheres);
  for (const stage of stages) expect(await row(stage, scene)).toEqual([red, red, none]);
  spheres.items.set(0, { material: 1 });
  expect(await row(stages[0], scene)).toEqual([green, red, none]);
  spheres.items.set(999, { position: [50, 24, 0] });
  for (const stage of stages) expect(await row(stage, scene)).toEqual([green, none, red]);
  spheres.items.push(dot(30, 1));
  spheres.items.remove(0);
  for (const stage of stages) expect(await row(stage, scene)).toEqual([none, green, red]);
  scene.dispose();
  for (const stage of stages) expect(await row(stage, scene)).toEqual([none, green, red]);
  spheres.items.length = 0;
  for (const stage of stages) expect(await row(stage, scene)).toEqual([none, none, none]);
});

describe.each(backends)('%s', (backend) => {
  const stage = stages[backends.indexOf(backend)];

  test('a change sends only the items around it', async () => {
    const renderer = await stage.renderer();
    const spheres = new Spheres(hidden(2000), { palette });
    spheres.items.set(0, dot(10));
    const scene = sceneOf(spheres);
    renderer.render(scene, page);
    const write = vi.spyOn(Object.getPrototypeOf(renderer.device.createBuffer({ size: 4 })), 'write');
    onTestFinished(() => write.mockRestore());
    spheres.items.set(700, dot(30, 1)).set(1999, dot(50));
    expect(await row(stage, scene)).toEqual([red, green, red]);
    const sent = write.mock.calls.map(([data]) => (data as Float32Array).byteLength);
    expect(sent).toEqual([256 * 20, (2000 - 7 * 256) * 20]);
  });

  test('sets that share items share a buffer, and each has its own place and palette', async () => {
    const { statistics } = (await stage.renderer()).device;
    const first = new Spheres([dot(10), ...hidden(999)], { palette });
    const scene = sceneOf(first);
    await row(stage, scene);
    const before = statistics.bufferBytes;
    scene.add(new Spheres(first.items, { palette: [palette[1]], position: [40, 0, 0] }));
    expect(await row(stage, scene)).toEqual([red, none, green]);
    expect(statistics.bufferBytes).toBeLessThanOrEqual(before);
  });

  test('a set is culled by where its items are now', async () => {
    const renderer = await stage.renderer();
    const spheres = new Spheres([dot(-5), dot(-40)], { palette });
    const scene = sceneOf(spheres);
    expect(cost(renderer, scene, page)).toMatchObject({ draws: 0, culled: 1 });
    spheres.items.set(0, { radius: 17 });
    expect(await row(stage, scene)).toEqual([red, none, none]);
    spheres.items.setField('radius', [1, 1]);
    expect(cost(renderer, scene, page)).toMatchObject({ draws: 0, culled: 1 });
    spheres.translate(35, 0, 0);
    expect(await row(stage, scene)).toEqual([none, red, none]);
  });

  test('a squashed node does not cull what faces the camera', async () => {
    const circles = new Circles([{ position: [0, 24, 0], radius: 20, color: [1, 0, 0] }]);
    expect(await row(stage, sceneOf(circles.setScale(0.01, 1, 1).setPosition(-5, 0, 0)))).toEqual([red, none, none]);
  });

  test('a material that the palette lacks is an error, until it is mended', async () => {
    const spheres = new Spheres([dot(10), dot(30, 2), dot(50)], { palette, name: 'atoms' });
    const scene = sceneOf(spheres);
    await expect(row(stage, scene)).rejects.toThrow('"atoms": item 1 has material 2, but the palette has only 2.');
    spheres.items.set(1, { material: 1 });
    expect(await row(stage, scene)).toEqual([red, green, red]);
    expect(await row(stage, sceneOf(new Mesh(spheres.geometry, spheres.material)))).toEqual([red, green, red]);
  });

  test('a million spheres are one draw, of at most 32 bytes each', async () => {
    const renderer = await stage.renderer();
    const { statistics } = renderer.device;
    const scene = sceneOf((million ??= new Spheres(hidden(1_000_000), { palette })));
    const before = { ...statistics };
    // A software GPU would take 20 seconds over them, so the pass is given up once it is recorded.
    const draw = (): never => {
      throw new Error('recorded');
    };
    expect(() => renderer.renderPasses([{ scene, camera: page, draw }])).toThrow('recorded');
    const since = (name: keyof typeof before): number => statistics[name] - before[name];
    expect([since('draws'), since('triangles')]).toEqual([1, 2_000_000]);
    expect(since('bufferBytes') + since('textureBytes')).toBeLessThanOrEqual(32_000_000);
    expect(since('bufferBytes')).toBeGreaterThanOrEqual(20_000_000);
    scene.dispose();
  });
});
