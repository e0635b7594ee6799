import { box } from '@biprism/mesh';
import { createRenderer, Mesh, PerspectiveCamera, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import { Environment, PhysicalMaterial } from '@biprism/scene/lighting';
import { DirectionalLight, UnlitMaterial } from '@biprism/scene/materials';
import { captions } from '../../shared/captions.js';
import { onChange } from '../../shared/on-change.js';
import { accents, backdrop, linear } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import { ballWithTangents } from './ball.js';
import { finishes } from './finishes.js';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const amount = ui.slider('Extensions', { min: 0, max: 1, value: 1, step: 0.05 });
  const frost = ui.slider('Frost', { min: 0, max: 0.6, value: 0, step: 0.05 });

  const scene = new Scene({ background: backdrop });
  const studio = scene.add(new Environment({ size: 64 }));
  studio.add(new DirectionalLight({ position: [-2, 3, 3], intensity: 0.4 }));

  const ball = ballWithTangents();
  // prettier-ignore
  const places = [[-0.75, 0.72], [0.75, 0.72], [0, -0.55], [-1.5, -0.55], [1.5, -0.55]];
  const samples = Object.entries(finishes).map(([name, { base, layer }], i) => {
    const material = new PhysicalMaterial({ name, ...base, ...layer(1) });
    const [x, y] = places[i];
    scene.add(new Mesh(ball, material, { position: [x, y, 0] })).rotateX(0.6);
    return { name, material, layer, label: [0.5 + x / 4.85, 0.5 + (y - 0.64) / 3.03] as const };
  });
  // Stripes, for the glass to bend.
  const [bar, ink] = [box({ width: 0.17, height: 1.15, depth: 0.01 }), new UnlitMaterial()];
  for (let i = 0; i < 8; i++) {
    const uniforms = { color: linear(accents[i % 4]) };
    scene.add(new Mesh(bar, ink, { position: [0.2 * (i - 3.5), -0.6, -1], uniforms }));
  }

  const apply = onChange([amount, frost], () => {
    for (const { name, material, layer } of samples) {
      material.uniforms.set(layer(amount.value));
      if (name === 'Glass') material.uniforms.set('roughness', frost.value);
    }
  });
  const camera = new PerspectiveCamera({ fov: 0.3, position: [0, 0, 10] });
  const names = captions(Object.fromEntries(samples.map(({ name, label }) => [name, label])));
  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    apply();
    studio.setEuler(0, 0.3 * (time - 2), 0);
    renderer.renderPasses([{ scene, camera }, names]);
  });
}
