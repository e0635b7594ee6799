import { createRenderer, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { onChange } from '../../shared/on-change.js';
import { amber, backdrop, teal } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import program from '../../shared/wedge.glsl';
import { wedge } from '../../shared/wedge.js';

const functions = ['less', 'less-equal', 'greater', 'greater-equal', 'equal', 'not-equal', 'always', 'never'] as const;

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const test = ui.choice('Function', functions);
  const from = ui.slider('Range at near', { min: 0, max: 1, value: 0, step: 0.01 });
  const to = ui.slider('Range at far', { min: 0, max: 1, value: 1, step: 0.01 });
  const clear = ui.slider('Clear value', { min: 0, max: 1, value: 1, step: 0.01 });
  const showDepth = ui.toggle('Show depth', false);

  const scene = new Scene({ background: backdrop });
  // The planes hug the wedges, so that their depths spread over most of the range.
  const camera = new PerspectiveCamera({ position: [0, 0, 4.2], near: 3, far: 5.6 });
  const material = new Material({ program, cull: 'back' });
  const applyState = onChange([test, from, to], () => {
    material.update({ depthTest: test.value, depthRange: [from.value, to.value] });
  });

  scene.add(new Mesh(wedge, material, { drawOrder: 1, uniforms: { color: amber } })).translate(0, 0, 0.15);
  const upright = scene.add(new Mesh(wedge, material, { drawOrder: 2, uniforms: { color: teal } }));
  upright.translate(0, 0, -0.15).rotateZ(Math.PI / 2);

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    applyState();
    material.uniforms.set('showDepth', showDepth.value);
    scene.setEuler(0.12, 0.5 * Math.sin(0.6 * time + 1), 0);
    renderer.renderPasses([{ scene, camera, clearDepth: clear.value }]);
  });
}
