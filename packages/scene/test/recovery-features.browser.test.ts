import { OrthographicCamera, Scene } from '@biprism/scene';
import { AnimatedNode, createAnimatedModel } from '@biprism/scene/animation';
import { Emitter, Particles, Spheres } from '@biprism/scene/impostors';
import { AmbientLight, UnlitMaterial } from '@biprism/scene/materials';
import { expect, test } from 'vitest';
import { slider } from './animated-models.js';
import { reset } from './losing.js';
import { backends, open } from './support.js';

test.each(backends)('a pose, impostors and particles outlive a loss and a change of backend (%s)', async (backend) => {
  const canvas = Object.assign(document.createElement('canvas'), { width: 4, height: 3 });
  const renderer = await open(backend, { canvas, clock: () => 0.5, replaceCanvas: () => new OffscreenCanvas(4, 3) });
  const camera = new OrthographicCamera({ height: 3, position: [2, 1.5, 10] });
  const scene = new Scene();
  scene.add(new AmbientLight());
  const model = await createAnimatedModel(slider(), { material: new UnlitMaterial({ color: [1, 1, 1] }) });
  scene.add(new AnimatedNode(model, { position: [2, 0.5, 0], scale: [2, 0.5, 1] })).play(0, { time: 2 });
  scene.add(new Spheres([{ position: [0.5, 1.5, 0], radius: 0.4 }]));
  const still = { velocity: [0, 0, 0], gravity: [0, 0, 0], spread: 0, startSize: 1, endSize: 1, life: 9 };
  const particles = scene.add(new Particles(new Emitter({ count: 1, burst: true, origin: [3.5, 2.5, 0], ...still })));

  const lit = async () =>
    [...(await renderer.device.read())].flatMap((value, i) => (i % 4 || value < 100 ? [] : i / 4));
  renderer.render(scene, camera);
  expect(await lit()).toEqual([2, 4, 11]);
  expect((await reset(renderer)).discarded).toEqual([particles.simulation]);
  expect(await lit()).toEqual([2, 4, 11]);
  await renderer.setBackend(backends.find((other) => other !== backend)!);
  expect(await lit()).toEqual([2, 4, 11]);
});
