import { createRenderer, Material, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { AnimatedNode, createAnimatedModel, skinningStatistics } from '@biprism/scene/animation';
import { dinosaur } from '../../shared/dinosaur.js';
import { gridFloor } from '../../shared/grid-floor.js';
import { accents, backdrop, linear } from '../../shared/palette.js';
import { seededRandom } from '../../shared/random.js';
import type { Ui } from '../../shared/ui.js';
import program from './herd.glsl';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const count = ui.slider('Dinosaurs', { min: 1, max: 500, value: 160, step: 1 });
  const inStep = ui.toggle('In step', false);
  const paused = ui.toggle('Pause', false);

  const scene = new Scene({ background: backdrop, uniforms: { backdrop } });
  scene.add(gridFloor(36));
  const material = new Material({ program, cull: 'back' });
  const model = await createAnimatedModel(dinosaur({ coarse: true, hide: [1, 1, 1] }), { material, bakeRate: 30 });

  // They circle in rings, each ring against the last and with a gait of its own.
  const random = seededRandom();
  const herd = Array.from({ length: 500 }, (_, index) => {
    const ring = Math.floor(Math.sqrt(index / 2.5 + 1));
    const node = scene.add(new AnimatedNode(model, { scale: random(0.7, 0.95) })).play((ring + 1) % 3);
    node.meshes[0].uniforms.set('tint', linear(accents[ring % 4]));
    const angle = (2 * Math.PI * index) / (Math.ceil(2.5 * (ring + 1) ** 2) - Math.ceil(2.5 * ring ** 2));
    const pace = (ring % 2 ? 1 : -1) * [0.65, 1.8, 0.5][node.clip!.index];
    return { node, radius: 2.2 * ring + 0.6, angle, pace, start: random(0, 9) };
  });

  const camera = new PerspectiveCamera({ fov: 0.7, position: [0, 8, 17], target: [0, -0.5, 1] });
  const renderer = await createRenderer(options);
  let now: number | undefined;
  return renderer.start(({ time }) => {
    if (!paused.value || now === undefined) now = time;
    for (const [index, { node, radius, angle, pace, start }] of herd.entries()) {
      node.visible = index < count.value;
      if (!node.visible) continue;
      const turn = angle + (pace * now) / radius;
      node.setPosition(radius * Math.sin(turn), 0, radius * Math.cos(turn));
      node.setEuler(0, turn + (Math.sign(pace) * Math.PI) / 2, 0).seek(inStep.value ? now : now + start);
    }
    const before = skinningStatistics(renderer);
    renderer.render(scene, camera);
    const after = skinningStatistics(renderer);
    if (after.entities === before.entities && !paused.value) return;
    ui.readout('Skinned', `${after.entities - before.entities} of ${count.value}`);
    ui.readout('Dispatches', `${after.dispatches - before.dispatches}`);
  });
}
