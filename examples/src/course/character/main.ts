import { createRenderer, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { AnimatedNode, createAnimatedModel, skinningStatistics } from '@biprism/scene/animation';
import { OrbitControls } from '@biprism/scene/controls';
import { dinosaur } from '../../shared/dinosaur.js';
import { gridFloor } from '../../shared/grid-floor.js';
import { backdrop } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import shadow from './shadow.glsl';
import toy from './toy.glsl';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const clip = ui.choice('Clip', ['Walk', 'Run', 'Hop', 'Look']);
  const fade = ui.slider('Cross-fade', { min: 0, max: 2, value: 0.5, step: 0.1 });
  const speed = ui.slider('Speed', { min: 0.1, max: 2, value: 1, step: 0.1 });
  const paused = ui.toggle('Pause', false);
  const frame = ui.slider('Frame', { min: 0, max: 24, value: 0, step: 1 });
  ui.legend({ Drag: 'Orbit', Wheel: 'Zoom' });

  const scene = new Scene({ background: backdrop });
  scene.add(gridFloor(6));
  const model = await createAnimatedModel(dinosaur(), { material: new Material({ program: toy, cull: 'back' }) });
  const hero = scene.add(new AnimatedNode(model, { position: [0.15, 0, 0] })).rotateY(1.1);
  // A second mesh with the same geometry has the same pose, at no further cost.
  const flattened = new Material({ program: shadow, depthTest: false, boundsMargin: 3 });
  hero.add(new Mesh(hero.meshes[0].geometry, flattened, { drawOrder: -0.5 }));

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
