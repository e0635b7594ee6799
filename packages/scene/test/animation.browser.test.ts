import type { Model } from '@biprism/mesh';
import { Material, Mesh, RenderTarget, Scene, type Renderer } from '@biprism/scene';
import { AnimatedNode, createAnimatedModel, readPose, skinningStatistics } from '@biprism/scene/animation';
import { DirectionalLight, LambertMaterial } from '@biprism/scene/materials';
import { describe, expect, test } from 'vitest';
import { channel, clip, modelOf, node, slider, tile } from './animated-models.js';
import { about, backends, black, compile, draw, flatProgram, green, open, red } from './support.js';

const white = [255, 255, 255, 255];

async function stage(count = 1, source: Model = slider()) {
  const material = new Material({ program: await flatProgram() });
  const model = await createAnimatedModel(source, { material });
  const scene = new Scene();
  const entities = Array.from({ length: count }, () => scene.add(new AnimatedNode(model)));
  return { scene, material, model, entities, entity: entities[0] };
}

/** The dispatches and the entities that some work skins. */
function skinned(renderer: Renderer, work: () => void): number[] {
  const before = skinningStatistics(renderer);
  work();
  const after = skinningStatistics(renderer);
  return [after.dispatches - before.dispatches, after.entities - before.entities];
}

describe.each(backends)('%s', (backend) => {
  test('each entity is drawn at its own time, and only those that move in sight are skinned', async () => {
    const renderer = await open(backend);
    const { scene, entities } = await stage(3);
    const [first, second, outside] = entities;
    const frame = (seconds: number) =>
      skinned(renderer, () => {
        for (const entity of entities) entity.update(seconds);
        renderer.render(scene);
      });
    first.play('Slide').meshes[0].uniforms.set('color', [1, 0, 0, 1]);
    second.play('Slide', { time: 2 }).meshes[0].uniforms.set('color', [0, 1, 0, 1]);
    outside.play('Slide').setPosition(0, 50, 0);
    expect(frame(0)).toEqual([1, 2]);
    expect(skinningStatistics(renderer).vertices).toBe(12);
    expect(await draw(renderer, scene)).toEqual([red, black, green, black]);

    second.pause();
    expect(frame(1)).toEqual([1, 1]);
    expect(await draw(renderer, scene)).toEqual([black, red, green, black]);
    first.visible = false;
    expect(frame(2)).toEqual([0, 0]);
    outside.pause().setPosition(0, 0, 0);
    expect(frame(1)).toEqual([1, 1]);
    expect(await draw(renderer, scene)).toEqual([black, black, green, white]);
    second.setPosition(-1, 0, 0);
    expect(frame(1)).toEqual([0, 0]);
    expect(await draw(renderer, scene)).toEqual([green, black, black, white]);
  });

  test('a crowd that pauses, hides and resumes at random keeps every pose, and settles to one dispatch', async () => {
    const renderer = await open(backend);
    const { scene, entities } = await stage(24);
    entities.forEach((entity, i) => entity.play('Slide', { time: i / 10 }));
    const frame = () => {
      for (const entity of entities) entity.update(0.01);
      return skinned(renderer, () => renderer.render(scene));
    };
    for (let round = 1; round < 12; round++) {
      entities.forEach((entity, i) => {
        entity.visible = (i * round) % 7 < round;
        if ((i * i + round * i) % 5 < 2) entity.pause();
        else entity.resume();
      });
      frame();
      if (round % 3 !== 2) continue;
      const shown = entities.filter(({ visible }) => visible);
      let reads!: ReturnType<typeof readPose>[];
      expect(skinned(renderer, () => (reads = shown.map(({ meshes }) => readPose(renderer, meshes[0]))))).toEqual([
        0, 0,
      ]);
      const lefts = (await Promise.all(reads)).map(({ attributes }) => attributes.position.data[0]);
      expect(lefts).toEqual(shown.map(({ time }) => expect.closeTo(time / 2 - 1, 5)));
    }
    for (let i = 0; i < 34; i++) frame();
    expect(frame()).toEqual([1, entities.filter(({ paused }) => !paused).length]);
    await renderer.device.finish();
  });

  test('a shadow pass with a shader of its own shows the pose, which is skinned once for all passes', async () => {
    const renderer = await open(backend);
    const { scene, entity, material } = await stage();
    const casters = new Scene();
    casters.add(new Mesh(entity.meshes[0].geometry, material, { uniforms: { color: [1, 0, 0, 1] } }));
    const target = new RenderTarget({ width: 4, height: 1 });
    const program = await compile(
      'in vec4 aPos; void main() { gl_Position = aPos; }',
      'uniform sampler2D map; void main() { result = texelFetch(map, ivec2(gl_FragCoord.xy), 0).grba; }',
    );
    entity.meshes[0].material = new Material({ program, uniforms: { map: target.colors[0] } });
    const passes = [{ scene: casters, target }, { scene }, { scene }];
    renderer.renderPasses(passes);
    entity.play('Slide', { time: 3 });
    expect(skinned(renderer, () => renderer.renderPasses(passes))).toEqual([1, 1]);
    expect(await draw(renderer, scene)).toEqual([black, black, black, green]);
  });

  test('bounds follow a clip that travels, and a fade', async () => {
    const renderer = await open(backend);
    const { scene, entity } = await stage();
    const frame = () => skinned(renderer, () => renderer.render(scene));
    entity.play('Away', { time: 8 });
    expect(frame()).toEqual([0, 0]);
    entity.setPosition(-79.5, 0, 0);
    expect(await draw(renderer, scene)).toEqual([black, white, black, black]);
    entity.update(1);
    expect(frame()).toEqual([0, 0]);
    entity.speed = 0;
    entity.play('Slide', { fade: 2, speed: 0 }).update(1).setPosition(-44, 0, 0);
    expect(await draw(renderer, scene)).toEqual([black, black, white, black]);
  });

  test('a model without normals is lit by its pose, also in a mirror, and keeps its colours', async () => {
    const source = slider();
    const color = { size: 3, data: Float32Array.from(Array(6).fill([0, 1, 0]).flat()) };
    Object.assign(source.meshes[0].parts[0].geometry.attributes, { color });
    const material = new LambertMaterial({ vertexColors: true, linearOutput: true });
    const model = await createAnimatedModel(source, { material });
    const scene = new Scene();
    scene.add(new DirectionalLight({ position: [0, 0, 1] }));
    scene.add(new AnimatedNode(model));
    scene.add(new AnimatedNode(model, { position: [1, 0, 0] })).play('Tilt', { time: 1 });
    const [bone, skin] = source.nodes.map((each) => ({ ...each, parent: 0 }));
    const nodes = [node('mirror', { scale: [-1, 1, 1] }), bone, skin];
    const mirrored = { ...source, nodes, skins: [{ ...source.skins[0], joints: [1] }], clips: [] };
    scene.add(new AnimatedNode(await createAnimatedModel(mirrored, { material })));
    expect(await draw(await open(backend), scene)).toEqual([green, black, about(0, 127.5, 0, 255), green]);
  });

  test('rigid nodes, morphs and what hangs from a joint all move', async () => {
    const program = await compile(
      'uniform mat4 mvp; in vec4 position; in vec3 normal; out vec3 v; void main() { v = normal; gl_Position = mvp * position; }',
      'in vec3 v; void main() { result = vec4(abs(v), 1); }',
    );
    // The target moves the tile a pixel to the right, and leans it back by 45°.
    const moves = Float32Array.from([-1, -1, 1, -1, 1, 1].flatMap((y) => [0.5, -y / 2, y / 2]));
    const morphing = { ...tile(), targets: [{ position: { size: 3, data: moves } }] };
    const source = modelOf({
      nodes: [node('arm'), node('rigid', { parent: 0, mesh: 0 }), node('soft', { mesh: 1 })],
      meshes: [tile(), morphing].map((geometry) => ({ name: '', parts: [{ geometry }] })),
      clips: [clip('Go', channel(0, 'translation', [0, 1], [0, 0, 0, 1, 0, 0]), channel(2, 'weights', [0, 1], [0, 1]))],
    });
    const scene = new Scene();
    const entity = scene.add(
      new AnimatedNode(await createAnimatedModel(source, { material: new Material({ program }) })),
    );
    entity
      .getNode('arm')
      .add(new Mesh(tile(), new Material({ program: await flatProgram() }), { position: [0.5, 0, 0] }));
    entity.play('Go', { loop: false }).update(5);
    expect(await draw(await open(backend), scene)).toEqual([black, about(0, 180, 180, 255), [0, 0, 255, 255], white]);
  });

  test('entities share all but their posed vertices, and disposing frees everything', async () => {
    const renderer = await open(backend);
    const { scene, entities, model } = await stage(10);
    const bytes = () => renderer.device.statistics.bufferBytes;
    await draw(renderer, new Scene());
    const empty = bytes();
    const read = readPose(renderer, entities[0].meshes[0]);
    // 6 vertices are rounded up to 64, of 24 bytes each.
    expect(bytes() - empty).toBe(64 * 24);
    await read;
    expect(bytes()).toBe(empty);

    for (const entity of entities) entity.play('Hold');
    scene.add(new AnimatedNode(model, { position: [0, 9, 0] }));
    await draw(renderer, scene);
    const { textureBytes } = renderer.device.statistics;
    const full = bytes();
    for (const { meshes } of entities) meshes[0].geometry.dispose();
    expect(full - bytes()).toBe(10 * 64 * 24);
    expect(renderer.device.statistics.textureBytes).toBeLessThan(textureBytes);
    expect(await draw(renderer, scene)).toEqual([black, black, white, black]);
  });
});

test('several renderers draw one entity, and a paused pose outlives its device', async () => {
  const replaceCanvas = () => new OffscreenCanvas(4, 1);
  const renderers = await Promise.all(backends.map((backend) => open(backend, { replaceCanvas })));
  const { scene, entity } = await stage();
  entity.play('Slide');
  for (const renderer of renderers) expect(await draw(renderer, scene)).toEqual([white, black, black, black]);
  entity.update(1).pause();
  for (const renderer of renderers) expect(await draw(renderer, scene)).toEqual([black, white, black, black]);
  await renderers[0].setBackend('webgpu');
  expect(await draw(renderers[0], scene)).toEqual([black, white, black, black]);
});
