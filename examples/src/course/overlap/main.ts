import { createRenderer, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { amber, backdrop, teal } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import program from '../../shared/wedge.glsl';
import { wedge } from '../../shared/wedge.js';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const last = ui.choice('Drawn last', ['teal', 'amber']);

  const scene = new Scene({ background: backdrop });
  const camera = new PerspectiveCamera({ position: [0, 0, 4.2] });
  const material = new Material({ program, cull: 'back', depthTest: false });
  const lying = scene.add(new Mesh(wedge, material, { position: [0, 0, 0.15], uniforms: { color: amber } }));
  scene.add(new Mesh(wedge, material, { position: [0, 0, -0.15], uniforms: { color: teal } })).rotateZ(Math.PI / 2);

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    lying.drawOrder = last.value === 'amber' ? 1 : -1;
    scene.setEuler(0.12, 0.5 * Math.sin(0.6 * time + 1), 0);
    renderer.render(scene, camera);
  });
}
