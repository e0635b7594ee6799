import { box, sphere } from '@biprism/mesh';
import { createRenderer, Material, Mesh, Scene, SceneNode, type Renderer, type RendererOptions } from '@biprism/scene';
import { accents, backdrop, ivory } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import program from './project.glsl';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const fov = ui.slider('Field of view', { min: 20, max: 120, value: 60, step: 1 });
  const perspective = ui.slider('Perspective', { min: 0, max: 1, value: 1, step: 0.01 });
  const correct = ui.toggle('Correct for aspect', true);

  // There is no camera. The eye is at the origin, and looks along −z.
  const scene = new Scene({ background: backdrop });
  const material = new Material({ program, cull: 'back', uniforms: { backdrop } });
  scene.add(new Mesh(sphere({ segments: 48 }), material, { position: [0, 0, -4], uniforms: { color: ivory } }));

  // Every cube has the same size, and every ring the same radius.
  const cube = box({ width: 0.36, height: 0.36, depth: 0.36 });
  const tunnel = scene.add(new SceneNode());
  for (let ring = 0; ring < 9; ring++) {
    for (let i = 0; i < 12; i++) {
      const spoke = tunnel.add(new SceneNode()).rotateZ(((i + ring / 2) * Math.PI) / 6);
      const uniforms = { color: accents[ring % 4] };
      spoke.add(new Mesh(cube, material, { position: [1.9, 0, -2.5 - 1.2 * ring], uniforms }));
    }
  }

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    tunnel.setEuler(0, 0, 0.1 * time);
    material.uniforms.set({ fov: fov.value, divide: perspective.value, correctAspect: correct.value });
    renderer.render(scene);
  });
}
