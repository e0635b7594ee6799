import { createRenderer, Material, Mesh, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import { amber, backdrop, blue, rose, teal } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import program from './window.glsl';

/** Rows of triangles that point up and down by turns, and shrink towards the sides. They have no colours. */
function mosaic(): Float32Array {
  const corners = [];
  for (let row = -2; row <= 2; row++) {
    for (let column = -6; column <= 6; column++) {
      const up = (row + column) % 2 ? -1 : 1;
      const [x, y] = [0.135 * column, 0.36 * row - 0.06 * up];
      const size = 0.92 - 0.008 * column ** 2 - 0.03 * row ** 2;
      const [side, rise] = [0.135 * size, 0.12 * size * up];
      corners.push(x - side, y - rise, x + side, y - rise, x, y + 2 * rise);
    }
  }
  return new Float32Array(corners);
}

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const slide = ui.slider('Slide', { min: -1, max: 1, value: 0, step: 0.01 });
  const checks = ui.toggle('Checks of 16 pixels', false);

  const material = new Material({ program, uniforms: { corners: [rose, amber, blue, teal] } });
  const position = { data: mosaic(), size: 2 };
  const scene = new Scene({ background: backdrop });
  scene.add(new Mesh({ attributes: { position }, commands: [{ primitive: 'triangles' }] }, material));

  const renderer = await createRenderer(options);
  return renderer.start(() => {
    material.uniforms.set({ slide: slide.value, checks: checks.value });
    renderer.render(scene);
  });
}
