import { createRenderer, Material, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { AnimatedNode, createAnimatedModel, skinningStatistics } from '@biprism/scene/animation';
import { OrbitControls } from '@biprism/scene/controls';
import { Shadow } from '@biprism/scene/lighting';
import { AmbientLight, DirectionalLight } from '@biprism/scene/materials';
import { dinosaur } from '../../shared/dinosaur.js';
import { gridFloor } from '../../shared/grid-floor.js';
import { backdrop } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import floor from './floor.glsl';
import toy from './toy.glsl';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const clip = ui.choice('Clip', ['Walk', 'Run', 'Hop', 'Look']);
  const fade = ui.slider('Cross-fade', { min: 0, max: 2, value: 0.5, step: 0.1 });
  const speed = ui.slider('Speed', { min: 0.1, max: 2, value: 1, step: 0.1 });
  const paused = ui.toggle('Pause', false);
  const frame = ui.slider('Frame', { min: 0, max: 24, value: 0, step: 1 });
  ui.legend({ Drag: 'Orbit', Wheel: 'Zoom' });

  const scene = new Scene({ background: backdrop });
  scene.add(gridFloor(6, floor));
  scene.add(new AmbientLight({ color: [0.22, 0.2, 0.24] }));
  scene.add(
    new DirectionalLight({ position: [1, 3, 2.4], shadow: new Shadow({ size: 1024, cascades: 1, softness: 1.5 }) }),
  );
  const model = await createAnimatedModel(dinosaur(), { material: new Material({ program: toy, cull: 'back' }) });
  const hero = scene.add(new AnimatedNode(model, { position: [0.15, 0, 0] })).rotateY(1.1);

  const camera = new PerspectiveCamera({ fov: 0.55, position: [0, 2.1, 5.2] });
  new OrbitControls(camera, ui.input, { target: [0, 1.1, 0], signal: ui.signal });
  const renderer = await createRenderer(options);
  let [lastTime, lastFrame] = [0, 0];
  return renderer.start(({ time }) => {
    if (hero.clip?.name !== clip.value) hero.play(clip.value, { fade: hero.clip && !paused.value ? fade.value : 0 });
    hero.speed = speed.value;
    if (paused.value) hero.pause();
    else hero.resume();
    hero.update(Math.max(0, time - lastTime));
    if (frame.value !== lastFrame) hero.seekKey(frame.value);
    [lastTime, lastFrame] = [time, frame.value];

    const before = skinningStatistics(renderer).vertices;
    renderer.render(scene, camera);
    ui.readout('Position', `frame ${hero.key}, ${hero.time.toFixed(2)} s`);
    const skinned = skinningStatistics(renderer).vertices - before;
    if (skinned > 0 || paused.value) ui.readout('Vertices skinned', `${skinned}`);
  });
}
