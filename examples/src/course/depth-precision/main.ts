import { box, cylinder, plane } from '@biprism/mesh';
import { createRenderer, Material, Mesh, PerspectiveCamera, RenderTarget, Scene, SceneNode } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { gridFloor } from '../../shared/grid-floor.js';
import { amber, backdrop, teal } from '../../shared/palette.js';
import program from '../../shared/solid.glsl';
import type { Ui } from '../../shared/ui.js';
import show from './show.glsl';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const near = ui.slider('Near plane', { min: 0.005, max: 1, value: 0.03, step: 0.005 });
  const far = ui.slider('Far plane', { min: 50, max: 5000, value: 1000, step: 50 });
  const bits = ui.choice('Depth bits', ['16', '24']);

  const scene = new Scene({ background: backdrop });
  const camera = new PerspectiveCamera({ fov: 0.5, position: [0, 1.5, 0] });
  const material = new Material({ program, cull: 'back' });
  const [board, disc] = [box({ width: 2, height: 2.8, depth: 0.1 }), cylinder({ radius: 0.8, height: 0.001 })];
  scene.add(gridFloor(45));
  [-0.62, -0.08, 0.33, 0.62, 0.84].forEach((across, i) => {
    const distance = 8 * 1.35 ** i;
    const sign = scene.add(new SceneNode({ position: [0.408 * distance * across, 1.4, -distance] }));
    sign.rotateY(-0.6 - 0.4 * across).add(new Mesh(board, material, { uniforms: { color: teal } }));
    // On every sign, the disc is 3 cm before the board's face.
    sign
      .add(new Mesh(disc, material, { position: [0, 0, 0.08], drawOrder: 1, uniforms: { color: amber } }))
      .rotateX(Math.PI / 2);
  });

  // The canvas's depth format is fixed. A render target's can be chosen, and its picture then copied to the canvas.
  const targets = {
    // Not multisampled, as some browsers would then give it 24 bits.
    16: new RenderTarget({ depth: 'depth16unorm' }),
    24: new RenderTarget({ depth: 'depth24plus' }),
  };
  const screen = new Scene();
  screen.add(new Mesh(plane(), new Material({ program: show })));

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    camera.setPosition(0, 1.5, 0.3 * Math.sin(0.4 * time));
    [camera.near, camera.far] = [near.value, far.value];
    const step = (27 ** 2 * (1 / near.value - 1 / far.value)) / 2 ** Number(bits.value);
    ui.readout('Depth step at 27 m', `${(100 * step).toFixed(2)} cm`);

    const target = targets[bits.value];
    screen.uniforms.set('picture', target.colors[0]);
    renderer.renderPasses([{ scene, camera, target }, { scene: screen }]);
  });
}
