import { sphere } from '@biprism/mesh';
import { createRenderer, Mesh, PerspectiveCamera, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import { OrbitControls } from '@biprism/scene/controls';
import { Environment } from '@biprism/scene/lighting';
import { MetallicRoughnessMaterial } from '@biprism/scene/materials';
import { duskPanorama } from '../../shared/dusk.js';
import { linear, teal } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const source = ui.choice('Surroundings', ['Dusk', 'Studio', 'Furnace']);
  const turn = ui.slider('Turn', { min: -180, max: 180, value: 0, step: 5 });
  const blur = ui.slider('Blur', { min: 0, max: 1, value: 0, step: 0.05 });
  const white = ui.toggle('White paint', false);
  ui.legend({ Drag: 'Orbit', Wheel: 'Zoom' });

  const scene = new Scene();
  const sources = { Dusk: duskPanorama(), Studio: 'studio', Furnace: 'white' } as const;
  const environment = scene.add(new Environment({ background: true, size: 64 }));

  const ball = sphere({ radius: 0.5 });
  const metal = new MetallicRoughnessMaterial({ metallic: 1 });
  const paint = new MetallicRoughnessMaterial();
  for (let column = 0; column < 5; column++) {
    const [x, uniforms] = [1.15 * (column - 2), { roughness: column / 4 }];
    scene.add(new Mesh(ball, metal, { position: [x, 0.6, 0], uniforms }));
    scene.add(new Mesh(ball, paint, { position: [x, -0.6, 0], uniforms }));
  }

  const camera = new PerspectiveCamera({ fov: 0.6, position: [0, 0, 6.6] });
  new OrbitControls(camera, ui.input, { damping: 0.1, signal: ui.signal });
  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    environment.source = sources[source.value];
    environment.blur = blur.value;
    // A furnace at 1 would hide light that is gained, as the screen shows nothing brighter.
    environment.intensity = source.value === 'Furnace' ? 0.5 : 1;
    environment.setEuler(0, (Math.PI / 180) * turn.value + 0.1 * (time - 2) + 1.2, 0);
    paint.uniforms.set('color', white.value ? [1, 1, 1] : linear(teal));
    renderer.render(scene, camera);
  });
}
