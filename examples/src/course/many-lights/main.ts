import { box, plane, sphere } from '@biprism/mesh';
import { createRenderer, Mesh, PerspectiveCamera, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import { OrbitControls } from '@biprism/scene/controls';
import { Fog } from '@biprism/scene/lighting';
import { AmbientLight, LambertMaterial, PointLight, UnlitMaterial } from '@biprism/scene/materials';
import { backdrop, linear } from '../../shared/palette.js';
import { seededRandom } from '../../shared/random.js';
import type { Ui } from '../../shared/ui.js';
import { swarm } from './swarm.js';

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const count = ui.slider('Lights', { min: 1, max: 1000, value: 500, step: 1 });
  const range = ui.slider('Range', { min: 0.5, max: 4, value: 1.5, step: 0.1 });
  ui.legend({ Drag: 'Orbit', Wheel: 'Zoom' });

  const scene = new Scene({ background: backdrop });
  scene.add(new Fog({ color: linear(backdrop), density: 0.09, start: 14 }));
  scene.add(new AmbientLight({ color: [0.015, 0.02, 0.04] }));
  const stone = new LambertMaterial({ color: [0.6, 0.6, 0.6] });
  scene.add(new Mesh(plane({ width: 200, depth: 200 }), stone));
  // Standing stones, around a clearing.
  const [block, random] = [box(), seededRandom(2)];
  for (let i = 8; i < 160; i++) {
    const [reach, height] = [1.7 * Math.sqrt(i), random(0.4, 1.5)];
    const position = [reach * Math.sin(2.4 * i), height / 2, reach * Math.cos(2.4 * i)] as const;
    scene.add(new Mesh(block, stone, { position, scale: [0.55, height, 0.55] })).rotateY(i);
  }

  const [bulb, glow] = [sphere({ radius: 0.045, segments: 6, rings: 4 }), new UnlitMaterial()];
  const lamps = swarm(1000).map(({ color, placeAt }) => {
    const light = scene.add(new PointLight({ color, intensity: 0.22 }));
    light.add(new Mesh(bulb, glow, { uniforms: { color: color.map((part) => 0.4 + part) } }));
    return { light, placeAt };
  });

  const camera = new PerspectiveCamera({ fov: 0.7, position: [0, 6.5, 11] });
  new OrbitControls(camera, ui.input, { minElevation: 0.05, damping: 0.1, signal: ui.signal });
  const renderer = await createRenderer(options);
  return renderer.start(({ time }) => {
    for (const [index, { light, placeAt }] of lamps.entries()) {
      light.visible = index < count.value;
      light.range = range.value;
      if (light.visible) light.setPosition(placeAt(time));
    }
    renderer.render(scene, camera);
  });
}
