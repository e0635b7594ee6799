import type { CompiledProgram } from '@biprism/device';
import { OrthographicCamera, PerspectiveCamera, Texture } from '@biprism/scene';
import { Billboards, Emitter, Particles, Simulation, type EmitterOptions } from '@biprism/scene/impostors';
import { vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import { commands } from 'vitest/browser';
import { about, backends, cost, flatProgram, open } from '../support.js';
import { boxOf, height, pixel, sceneOf, sharedStage, width } from './stage.js';

/** A unit is a pixel, from the middle. */
const page = new OrthographicCamera({ height, position: [0, 0, 50] });
const [red, green, blue, white] = [
  [255, 0, 0],
  [0, 255, 0],
  [0, 0, 255],
  [255, 255, 255],
];
const map = new Texture({
  width: 2,
  height: 2,
  data: Uint8Array.from([red, green, blue, white].flatMap((c) => [...c, 255])),
  mipmaps: false,
});
const sheet = { map, columns: 2, rows: 2 };
const closeTo = (...values: number[]) => values.map((value) => expect.closeTo(value, 3));
const spray: EmitterOptions = {
  count: 333,
  velocity: [3, 20, 0],
  spread: 12,
  gravity: [0, -25, 0],
  drag: 0.3,
  life: 1.5,
  lifeSpread: 0.5,
  spin: 2,
  radius: 2,
  startSize: 2,
  endSize: 7,
};

const counter = `#version 430
  #include "@biprism/scene/glsl/particles.glsl"
  uniform float speed = 1.0;
  uniform sampler2D paint;
  void simulate(inout Particle particle) {
    particle.position += vec3(speed * stepSeconds, 0, 0);
    particle.position.y = 10.0 * float(particleIndex);
    particle.frame = float(stepIndex);
    particle.size = vec2(4);
    particle.color = texelFetch(paint, ivec2(particleIndex, 0), 0);
  }`;
const { compileGlsl } = commands as unknown as { compileGlsl(sources: object): Promise<CompiledProgram> };
const program = await compileGlsl({ 'counter.comp': counter });

const stages = backends.map((backend) => sharedStage(backend));

test('a frozen clock gives one picture on both backends, whatever frames came before', async () => {
  const scene = sceneOf(new Particles(new Emitter(spray), { position: [0, -5, 0] }));
  for (const time of [0, 0.013, 0.4, 0.41, 1.7, 3, 9, 2.5, 3.2]) {
    stages[0].time = time;
    (await stages[0].renderer()).render(scene, page);
  }
  stages[0].time = stages[1].time = 4.005;
  const [stepped, jumped] = [await stages[0].colors(scene, page), await stages[1].colors(scene, page)];
  expect(stepped.filter((value, i) => i % 4 === 0 && value > 50).length).toBeGreaterThan(200);
  expect(stepped.filter((value, i) => Math.abs(value - jumped[i]) > 4)).toHaveLength(0);
});

describe.each(backends)('%s', (backend) => {
  const stage = stages[backends.indexOf(backend)];
  const colorsAt = (
    time: number,
    node: Billboards | Particles,
    camera: OrthographicCamera | PerspectiveCamera = page,
  ) => {
    stage.time = time;
    return stage.colors(sceneOf(node), camera);
  };
  const stateAt = async (time: number, simulation: Simulation) => {
    await colorsAt(time, new Particles(simulation));
    return simulation.read(await stage.renderer());
  };
  const drawnBox = (bytes: Uint8Array) => boxOf((x, y) => pixel(bytes, x, y).some(Boolean));

  test('a billboard faces the camera, with the image’s first row on top', async () => {
    const node = new Billboards([{ position: [0, 0, 0], size: [2, 1] }], { map, scale: 2 }).rotateY(1);
    const camera = new PerspectiveCamera({ fov: Math.PI / 2, position: [0, 2.4, 1.8], target: [0, 0, 0] });
    let bytes = await colorsAt(0, node, camera);
    expect(drawnBox(bytes)).toEqual([16, 16, 47, 31]);
    expect([pixel(bytes, 16, 31), pixel(bytes, 47, 31), pixel(bytes, 16, 16)]).toEqual([red, green, blue]);
    node.items.set(0, { rotation: Math.PI / 2 });
    bytes = await colorsAt(0, node, camera);
    expect([drawnBox(bytes), pixel(bytes, 24, 8)]).toEqual([[24, 8, 39, 39], red]);
  });

  test('an upright billboard is foreshortened from above, and a cut-out one writes depth', async () => {
    const above = new OrthographicCamera({ height, position: [30, 40, 0], target: [0, 0, 0] });
    const items = [{ position: [0, 0, 0], size: 20 }] as const;
    expect(drawnBox(await colorsAt(0, new Billboards(items, { map, upright: true }), above))).toEqual([22, 18, 41, 29]);
    const depths = await stage.depths(sceneOf(new Billboards(items, { alphaCutoff: 0.5625 })), page);
    // The spot's opacity is (1 − r²)², so the cut is at half its radius.
    expect(boxOf((x, y) => depths[y * width + x] < 1)).toEqual([27, 19, 36, 28]);
  });

  test('a sheet plays in a loop, and no frame bleeds into the next', async () => {
    const node = new Billboards([{ position: [0, 0, 0], size: 20, frame: 1 }], { ...sheet, frames: 3, frameRate: 10 });
    for (const [time, color] of [
      [0, green],
      [0.1, blue],
      [0.29, red],
      [0.3, green],
    ] as const) {
      const bytes = await colorsAt(time, node);
      expect([pixel(bytes, 22, 14), pixel(bytes, 41, 33)]).toEqual([color, color]);
    }
  });

  test('a particle flies by the laws of motion, and plays its sheet once in its life', async () => {
    const thrown = { velocity: [10, 20, 0], gravity: [0, -20, 0], spread: 0, origin: [-5, 0, 0] } as const;
    const looks = { startSize: 2, endSize: 10, startColor: [1, 1, 1, 1], endColor: [1, 1, 1, 0] } as const;
    const emitter = new Emitter({ count: 1, burst: true, step: 0.25, life: 2, ...thrown, ...looks });
    const [state] = await stateAt(1.5, emitter);
    expect(state).toMatchObject({ position: closeTo(10, 7.5, 0), velocity: closeTo(10, -10, 0), size: closeTo(8, 8) });
    // Between steps it goes on at its velocity: from (0, 7.5) by a fifth of (10, 10).
    const node = new Particles(emitter, { ...sheet, linearOutput: true });
    let bytes = await colorsAt(0.7, node);
    expect(pixel(bytes, 34, 33)).toEqual(about(0, 191, 0));
    expect([drawnBox(bytes)[0], drawnBox(bytes)[2]]).toEqual([32, 35]);
    expect(pixel(await colorsAt(1, node), 37, 34)).toEqual(about(0, 0, 128));
    expect((await colorsAt(2.3, node)).filter((value, i) => i % 4 < 3 && value)).toHaveLength(0);
    emitter.restart();
    await colorsAt(100, node);
    bytes = await colorsAt(101, node);
    expect(pixel(bytes, 37, 34)).toEqual(about(0, 0, 128));
  });

  test('a stream is born evenly in time and direction, and ends when it is told to', async () => {
    const emitter = new Emitter({ count: 2001, life: 1, velocity: [0, 0, 0], spread: 2 });
    const state = await stateAt(3600, emitter);
    const share = (test: (one: (typeof state)[0]) => boolean): number => state.filter(test).length / state.length;
    expect(share(({ life }) => life > 0)).toBeGreaterThan(0.99);
    expect(share(({ age }) => age < 0.25)).toBeCloseTo(0.25, 1.7);
    expect(share(({ velocity }) => vec3.length(velocity) < 1)).toBeCloseTo(1 / 8, 1.3);
    for (const axis of [0, 1, 2]) expect(share(({ velocity }) => velocity[axis] > 0)).toBeCloseTo(0.5, 1.1);
    expect(share(({ position, velocity, age }) => Math.abs(position[0] - velocity[0] * age) < 1e-4)).toBe(1);
    emitter.uniforms.set('emitting', false);
    expect((await stateAt(3601.1, emitter)).filter(({ size }) => size[0] > 0)).toEqual([]);
  });

  test('a kernel of the user’s runs once for each step, with its uniforms', async () => {
    const simulation = new Simulation({ program, count: 2, step: 0.01, start: -1, uniforms: { speed: 4, paint: map } });
    expect((await stateAt(2, simulation))[1]).toMatchObject({ position: closeTo(12, 10, 0), frame: 299 });
    simulation.uniforms.delete('speed');
    const bytes = await colorsAt(
      4,
      new Particles(simulation, { map: new Texture({ width: 1, height: 1, data: new Uint8Array(4).fill(255) }) }),
    );
    expect([drawnBox(bytes), pixel(bytes, 46, 24), pixel(bytes, 46, 34)]).toEqual([[44, 22, 47, 35], red, green]);
    // Only the last four seconds of a long gap are made up for.
    expect((await stateAt(100, simulation))[0]).toMatchObject({ position: closeTo(18, 0, 0), frame: 10_099 });
    expect(() => simulation.uniforms.set('sped', 1)).toThrow(
      'no uniform "sped" in counter.comp. Did you mean "speed"?',
    );
    const wrong = await flatProgram();
    expect(() => simulation.update({ program: wrong })).toThrow('is no particle kernel');
  });

  test('particles out of view are neither drawn nor simulated, and then catch up', async () => {
    const renderer = await stage.renderer();
    const emitter = new Emitter({ count: 1, burst: true, life: 10, velocity: [1, 0, 0], spread: 0 });
    const node = new Particles(emitter);
    await colorsAt(1, node);
    stage.time = 3;
    expect(cost(renderer, sceneOf(node.setPosition(-44, 0, 0)), page)).toMatchObject({ draws: 0, culled: 1 });
    expect((await emitter.read(renderer))[0].age).toBeCloseTo(1);
    await colorsAt(3, node.setPosition(-41, 0, 0));
    expect((await emitter.read(renderer))[0].age).toBeCloseTo(3);
  });
});

test('a new device is told to have lost the particles, and simulates them again', async () => {
  const replaceCanvas = () => new OffscreenCanvas(width, height);
  const renderer = await open(backends[0], { canvas: replaceCanvas(), replaceCanvas, clock: () => 2 });
  const emitter = new Emitter({ ...spray, name: 'spray' });
  const scene = sceneOf(new Particles(emitter));
  renderer.render(scene, page);
  const [before] = await emitter.read(renderer);
  const discarded: unknown[] = [];
  renderer.addEventListener('restored', (event) => discarded.push(...event.discarded));
  await renderer.setBackend(backends[1]);
  renderer.render(scene, page);
  expect(discarded).toEqual([emitter]);
  expect(vec3.distance((await emitter.read(renderer))[0].position, before.position)).toBeLessThan(0.01);
});
