import type { MeshData } from '@biprism/mesh';
import { createRenderer, Material, Mesh, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import { accents, backdrop } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import program from './flight.glsl';

// The only vertices that there are: a dart at the origin, which points along x.
const dart: MeshData = {
  attributes: { position: { data: new Float32Array([1, 0, -0.8, 0.7, -0.4, 0, -0.8, -0.7]), size: 2 } },
  commands: [{ primitive: 'triangle-fan' }],
};

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const waves = ui.slider('Waves', { min: 1, max: 5, value: 2, step: 1 });
  const spacing = ui.slider('Spacing', { min: 0, max: 0.2, value: 0.13, step: 0.005 });

  const scene = new Scene({ background: backdrop });
  const material = new Material({ program, depthTest: false });
  accents.forEach((color, flock) => {
    for (let rank = 0; rank < 10; rank++) {
      const uniforms = { color, rank, start: (flock * Math.PI) / 2 };
      scene.add(new Mesh(dart, material, { uniforms, drawOrder: -4 * rank - flock }));
    }
  });

  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    material.uniforms.set({ phase: 0.5 * time, waves: waves.value, spacing: spacing.value });
    renderer.render(scene);
  });
}
