import { plane, sphere } from '@biprism/mesh';
import { createRenderer, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { columns } from '../../shared/columns.js';
import glow from '../../shared/glow.glsl';
import { amber, backdrop, blue, ivory, linear, slate } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import program from './glossy.frag';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const roughness = ui.slider('Roughness', { min: 0.05, max: 0.8, value: 0.14, step: 0.01 });
  const height = ui.slider('Height of the lamp', { min: 0.2, max: 1, value: 0.6, step: 0.05 });
  const diffuse = ui.toggle('Diffuse light', true);

  const scene = new Scene({ background: backdrop });
  scene.uniforms.set('lamps', [{ color: linear(amber) }, { color: linear(ivory), position: [-4, 9, 8] }]);
  const camera = new PerspectiveCamera({ fov: 0.7, position: [0, 2.2, 6], target: [0, 0.95, 0] });
  const [floor, ball] = [plane({ width: 1.7, depth: 5.2 }), sphere({ radius: 0.95, segments: 64 })];
  for (let formula = 0; formula < 3; formula++) {
    const [material, layers] = [new Material({ program, cull: 'back', uniforms: { formula } }), 1 << formula];
    scene.add(new Mesh(floor, material, { layers, position: [0, 0, -1.2], uniforms: { albedo: linear(slate) } }));
    scene.add(new Mesh(ball, material, { layers, position: [0, 2.1, -2], uniforms: { albedo: linear(blue) } }));
  }
  const lamp = scene.add(
    new Mesh(sphere({ radius: 0.08 }), new Material({ program: glow, uniforms: { color: amber } })),
  );
  lamp.layers = 7;
  const passes = columns({
    Phong: { scene, camera, layers: 1 },
    Blinn: { scene, camera, layers: 2 },
    Gaussian: { scene, camera, layers: 4 },
  });

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    lamp.setPosition(0.5 * Math.sin(0.7 * time - 1.4), height.value, -3);
    scene.uniforms.set({ 'lamps[0].position': lamp.getPosition(), roughness: roughness.value, diffuse: diffuse.value });
    renderer.renderPasses(passes);
  });
}
