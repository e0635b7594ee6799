import type { Model } from '@biprism/mesh';
import { writeGlb } from '@biprism/mesh/glb';
import { createRenderer, Material, type Renderer } from '@biprism/scene';
import { AnimatedNode, createAnimatedModel, loadAnimatedModel, readPose } from '@biprism/scene/animation';
import { vec3 } from 'gl-matrix';
import { AnimationMixer, Vector3 } from 'three';
import { GLTFLoader } from 'three/addons/loaders/GLTFLoader.js';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { tangle } from './animated-models.js';
import { blend, largestError, localsAt, referencePose, sizeOf, type Locals } from './reference-pose.js';
import { backends, flatProgram } from './support.js';

const plain = async () => new Material({ program: await flatProgram() });
const entityOf = async (model: Model, bakeRate?: number) =>
  new AnimatedNode(await createAnimatedModel(model, { material: await plain(), bakeRate }));

describe.each(backends)('%s', (backend) => {
  let renderer: Renderer;
  beforeAll(async () => void (renderer = await createRenderer({ canvas: new OffscreenCanvas(1, 1), backend })));
  afterAll(async () => {
    await renderer.device.finish();
    renderer.dispose();
  });
  const readAll = ({ meshes }: AnimatedNode) => Promise.all(meshes.map((mesh) => readPose(renderer, mesh)));

  async function expectPose(entity: AnimatedNode, model: Model, locals: Locals): Promise<void> {
    const wanted = referencePose(model, locals);
    const got = await readAll(entity);
    expect(got).toHaveLength(3);
    wanted.forEach(({ position, ...directions }, part) => {
      const { attributes } = got[part];
      expect(largestError(attributes.position.data, position)).toBeLessThan(1e-5 * sizeOf(position));
      for (const name in directions) expect(largestError(attributes[name].data, directions[name])).toBeLessThan(1e-3);
    });
  }

  test.each([
    { vertices: 3, tangents: false },
    { vertices: 99, tangents: true },
    { vertices: 1203, joints: 300, tangents: false },
  ])('every kind of channel poses %o as the specification says', async (options) => {
    const model = tangle(options);
    const entity = await entityOf(model);
    await expectPose(entity, model, localsAt(model));
    for (const { name } of model.clips) {
      for (const time of [0.1, 1.4, 2])
        await expectPose(entity.play(name, { time }), model, localsAt(model, name, time));
    }
  });

  test('a fade blends two clips that both run on, and a third can interrupt it', async () => {
    const model = tangle();
    const entity = await entityOf(model);
    entity.play('linear', { time: 0.3 }).play('cubic', { fade: 1, speed: 2 }).update(0.25);
    await expectPose(entity, model, blend(localsAt(model, 'linear', 0.55), localsAt(model, 'cubic', 0.5), 0.25));
    entity.stop({ fade: 0.5 }).update(0.25);
    const below = blend(localsAt(model, 'linear', 0.8), localsAt(model, 'cubic', 1), 0.5);
    await expectPose(entity, model, blend(below, localsAt(model), 0.5));
    await expectPose(entity.update(0.25), model, localsAt(model));
  });

  test('a morph weight that is set wins over the clip until it is given back', async () => {
    const model = tangle();
    const entity = (await entityOf(model)).play('linear', { time: 0.7 }).setMorphWeight('tall', 2);
    const locals = localsAt(model, 'linear', 0.7);
    locals.at(-2)!.weights[1] = 2;
    await expectPose(entity, model, locals);
    await expectPose(entity.setMorphWeight('tall', undefined), model, localsAt(model, 'linear', 0.7));
  });

  test('a baked clip is exact at its frames, and straight between them', async () => {
    const model = tangle();
    const entity = await entityOf(model, 4);
    for (const time of [0.75, 2])
      await expectPose(entity.play('cubic', { time }), model, localsAt(model, 'cubic', time));
    const [from, to] = [0.75, 1].map((time) => referencePose(model, localsAt(model, 'cubic', time))[2].position);
    const between = from.map((value, i) => 0.8 * value + 0.2 * to[i]);
    const { attributes } = await readPose(renderer, entity.seek(0.8).meshes[2]);
    expect(largestError(attributes.position.data, between)).toBeLessThan(1e-5);
  });

  test('a glTF file is posed as three.js poses it', async () => {
    const file = writeGlb(tangle({ joints: 20 }));
    const { scene, animations } = await new GLTFLoader().parseAsync(file.slice().buffer, '');
    const theirMeshes = [];
    scene.traverse((object) => object.isMesh && theirMeshes.push(object));
    const entity = new AnimatedNode(
      await loadAnimatedModel(new File([file], 'tangle.glb'), { material: await plain() }),
    );
    expect(animations).toHaveLength(3);
    for (const clip of animations) {
      const mixer = new AnimationMixer(scene);
      mixer.clipAction(clip).play();
      mixer.setTime(1.1);
      scene.updateMatrixWorld(true);
      const ours = await readAll(entity.play(clip.name, { time: 1.1 }));
      ours.forEach(({ attributes }, part) => {
        const { data } = attributes.position;
        const mesh = theirMeshes.find(({ geometry }) => 3 * geometry.attributes.position.count === data.length);
        const [got, wanted] = [[], []] as number[][];
        for (let vertex = 0; 3 * vertex < data.length; vertex++) {
          got.push(...vec3.transformMat4([0, 0, 0], data.subarray(3 * vertex), entity.meshes[part].getWorldMatrix()));
          wanted.push(...mesh.localToWorld(mesh.getVertexPosition(vertex, new Vector3())));
        }
        expect(largestError(got, wanted)).toBeLessThan(1e-4 * sizeOf(wanted));
      });
      mixer.stopAllAction();
    }
  });
});
