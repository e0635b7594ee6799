import type { Model } from '@biprism/mesh';
import { Scene, SceneNode } from '@biprism/scene';
import { AnimatedNode, createAnimatedModel, type AnimatedModelOptions } from '@biprism/scene/animation';
import { UnlitMaterial } from '@biprism/scene/materials';
import { pick } from '@biprism/scene/picking';
import { describe, expect, test, vi } from 'vitest';
import { channel, clip, slider, tangle } from './animated-models.js';
import { blend, largestError, localsAt, referencePose, worldMatrices } from './reference-pose.js';

const material = new UnlitMaterial({ cull: 'none' });
const entityOf = async (model: Model = slider(), options: AnimatedModelOptions = {}) =>
  new AnimatedNode(await createAnimatedModel(model, { material, ...options }), { name: 'hero' });

describe('playing', () => {
  test('time runs at its speed, wraps in a loop, and stands in a pause', async () => {
    const entity = await entityOf();
    expect(entity.update(1)).toMatchObject({ clip: undefined, time: 0, finished: false });
    expect(entity.play('Slide', { speed: 2 }).update(2).time).toBe(1);
    expect(entity.pause().update(1)).toMatchObject({ time: 1, paused: true });
    entity.resume().speed = -1;
    expect(entity.update(1.5).time).toBe(2.5);
    expect(entity.pause().play(1)).toMatchObject({ clip: { name: 'Away' }, time: 0, speed: 1, paused: false });
    expect(entity.play('Hold').update(1).time).toBe(0);
    expect(entity.stop().clip).toBeUndefined();
  });

  test('a clip that does not loop holds its end, either way', async () => {
    const entity = await entityOf();
    expect(entity.play('Slide', { loop: false }).update(2).finished).toBe(false);
    expect(entity.update(2)).toMatchObject({ time: 3, finished: true });
    expect(entity.play('Slide', { loop: false, speed: -1 })).toMatchObject({ time: 3, finished: false });
    expect(entity.update(4)).toMatchObject({ time: 0, finished: true });
    entity.loop = true;
    expect(entity.update(1).time).toBe(2);
  });

  test('seeking goes to a time or a key, the last one too', async () => {
    const entity = (await entityOf()).play('Slide').pause();
    expect(entity.clip).toEqual({ name: 'Slide', index: 0, duration: 3, keyTimes: [0, 1, 3] });
    expect(entity.seek(8)).toMatchObject({ time: 2, key: 1, paused: true });
    expect(entity.seek(-0.5).time).toBe(2.5);
    expect(entity.seekKey(2)).toMatchObject({ time: 3, key: 2 });
    expect((await entityOf(tangle())).model.clips[0].keyTimes).toEqual([0, 0.25, 0.5, 1, 1.25, 1.75, 2]);
  });

  test('a joint is a node only once it is asked for, and then follows every change', async () => {
    const model = { ...tangle(), nodes: tangle().nodes.slice(0, -1) };
    model.clips = model.clips.map((each) => ({ ...each, channels: each.channels.slice(0, -1) }));
    const entity = (await entityOf(model)).play('cubic', { time: 0.6 });
    expect(entity.children).toEqual(entity.meshes);
    const sword = entity.getNode('joint5').add(new SceneNode());
    const errorFrom = (locals) => largestError(sword.getWorldMatrix(), [...worldMatrices(model, locals)[6]]);
    expect(errorFrom(localsAt(model, 'cubic', 0.6))).toBeLessThan(1e-6);
    entity.play('step', { fade: 2 }).update(1);
    expect(errorFrom(blend(localsAt(model, 'cubic', 1.6), localsAt(model, 'step', 1), 0.5))).toBeLessThan(1e-6);
  });
});

describe('bounds', () => {
  test.each(['step', 'linear', 'cubic'])('hold every vertex all through a %s clip, and a fade', async (name) => {
    const model = tangle({ tangents: false, vertices: 30 });
    const entity = (await entityOf(model)).play(name);
    const expectHeld = (locals) =>
      referencePose(model, locals).forEach(({ position }, part) => {
        const { center, extent } = entity.meshes[part].geometry.bounds;
        expect(position.filter((value, i) => !(Math.abs(value - center[i % 3]) <= extent[i % 3]))).toEqual([]);
      });
    for (let time = 0; time <= 2; time += 0.023) expectHeld(localsAt(model, name, entity.seek(time).time));
    entity.play(name, { speed: 0 }).stop({ fade: 1 });
    for (let step = 1; step < 8; step++) {
      entity.update(1 / 8);
      expectHeld(blend(localsAt(model, name), localsAt(model), step / 8));
    }
    const grown = localsAt(model);
    grown.at(-1)!.weights[0] = grown.at(-2)!.weights[0] = 40;
    entity.stop().setMorphWeight(0, 40);
    expectHeld(grown);
  });

  test.each([undefined, 30])('change seldom, baked at %s: never on the spot', async (bakeRate) => {
    const source = slider();
    const entity = await entityOf(source, { bakeRate });
    const distinct = (name: string) => {
      entity.play(name);
      return new Set(Array.from({ length: 240 }, () => entity.update(1 / 240).meshes[0].geometry.bounds)).size;
    };
    expect(distinct('Wobble')).toBe(1);
    expect(distinct('Away')).toBeLessThan(10);
    expect(entity.meshes[0].geometry.bounds.radius).toBeLessThan(2.5);
  });
});

test('picking hits the pose', async () => {
  const scene = new Scene();
  const entity = scene.add(await entityOf());
  const at = (x: number) => pick(scene, { origin: [x, 0.25, 5], direction: [0, 0, -1] });
  expect(at(-0.75)?.mesh).toBe(entity.meshes[0]);
  entity.play('Slide', { time: 2 });
  expect([at(-0.75), at(0.25)?.distance, at(40)]).toEqual([undefined, 5, undefined]);
  entity.play('Tilt', { time: 1 });
  expect(at(-0.75)?.point[2]).toBeCloseTo(0.25 * Math.tan(Math.PI / 3), 5);
});

test('a fifth weight is dropped with a warning', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  const model = tangle({ vertices: 6 });
  Object.assign(model.meshes[0].parts[0].geometry.attributes, {
    joints1: { size: 4, data: new Uint8Array(24) },
    weights1: { size: 4, data: new Float32Array(24).fill(0.01) },
  });
  const { warnings } = (await entityOf(model)).model.source;
  expect(warnings).toEqual([expect.stringMatching(/^Mesh "body": 1 vertex has more than 4 joints/)]);
  expect(warn.mock.calls).toEqual([warnings]);
  warn.mockRestore();
});

describe('mistakes are named', () => {
  test.each<[(entity: AnimatedNode) => unknown, string]>([
    [(entity) => entity.play('slide'), 'Animated node "hero": its model has no clip "slide". Did you mean "Slide"?'],
    [(entity) => entity.play(5), 'no clip 5. It has 5, counted from 0.'],
    [(entity) => entity.play(0, { fades: 1 } as object), 'no option "fades". Did you mean "fade"?'],
    [(entity) => entity.play(0, { fade: -1 }), 'fade takes seconds from 0 up, not -1.'],
    [(entity) => entity.update(undefined!), 'update takes seconds from 0 up, not undefined.'],
    [(entity) => (entity.speed = NaN), 'speed must be a finite number, not NaN.'],
    [(entity) => entity.seek(1), 'Call play() first.'],
    [(entity) => entity.play(0).seekKey(3), 'clip "Slide" has no key 3. It has 3, counted from 0.'],
    [(entity) => entity.getNode('Bone'), 'no node "Bone". Did you mean "bone"?'],
    [(entity) => entity.setMorphWeight('smile', 1), 'no morph target "smile". There are none.'],
    [(entity) => entity.meshes[0].geometry.update(), 'all entities of its model share its vertices.'],
    [() => new AnimatedNode(slider() as never), 'await createAnimatedModel(model)'],
  ])('in a call: %#', async (mistake, message) => {
    const entity = await entityOf();
    expect(() => mistake(entity)).toThrow(message);
  });

  const withChannel = (...made: Parameters<typeof channel>): Model => ({
    ...slider(),
    clips: [clip('Go', channel(...made))],
  });
  test.each<[unknown, string, number?]>([
    ['fox.glb', 'For a URL, use loadAnimatedModel.'],
    [slider(), 'bakeRate takes frames a second up to 1000, not 0.', 0],
    [{ ...tangle(), skins: slider().skins }, 'the mesh of node "body" names joint 6, but its skin has 1.'],
    [{ ...slider(), nodes: slider().nodes.map((node) => ({ ...node, parent: 1 })) }, 'each parent before its children'],
    [withChannel(0, 'rotation', [0], [0, 0, 0]), 'channel 0 of clip "Go" has 3 numbers for 1 keys of rotation.'],
    [withChannel(0, 'weights', [0], [0]), 'moves "weights", which its node does not have.'],
    [withChannel(0, 'scale', [1, 0], [1, 1, 1, 1, 1, 1]), 'has times that do not rise.'],
    [withChannel(0, 'scale', [0], [1, NaN, 1]), 'holds NaN or infinity.'],
  ])('in a model: %#', async (model, message, bakeRate) => {
    await expect(entityOf(model as Model, { bakeRate })).rejects.toThrow(message);
  });
});
