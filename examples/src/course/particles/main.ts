import { plane } from '@biprism/mesh';
import { createRenderer, Mesh, PerspectiveCamera, Scene, type Renderer, type RendererOptions } from '@biprism/scene';
import { Cylinders, Emitter, Particles, Simulation, Spheres } from '@biprism/scene/impostors';
import { DirectionalLight, LambertMaterial, PointLight, srgb } from '@biprism/scene/materials';
import type { vec3 } from 'gl-matrix';
import { backdrop } from '../../shared/palette.js';
import type { Ui } from '../../shared/ui.js';
import { flameSheet } from './flame-sheet.js';
import program from './sparks.comp';

const around = (turns: number, out: number, y: number): vec3 => [
  out * Math.cos(2 * Math.PI * turns),
  y,
  out * Math.sin(2 * Math.PI * turns),
];

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const wind = ui.slider('Wind', { min: -3, max: 3, value: 0 });
  const swirl = ui.slider('Swirl', { min: 0, max: 3, value: 1.6 });
  const renderer = await createRenderer(options);
  const scene = new Scene({ background: backdrop });

  const flames = new Emitter({
    count: 90,
    life: 1.3,
    lifeSpread: 0.4,
    origin: [0, 0.4, 0],
    radius: 0.35,
    velocity: [0, 0.5, 0],
    spread: 0.25,
    spin: 1,
    startSize: 1.25,
    endSize: 0.6,
    startColor: [1, 0.14, 0.012, 0.22],
    endColor: [0.9, 0.02, 0.01, 0.3],
  });
  scene.add(new Particles(flames, { map: flameSheet(), columns: 4, rows: 4, blend: 'additive' }));
  const sparks = new Simulation({ program, count: 800, start: -1 });
  scene.add(new Particles(sparks, { blend: 'additive' }));

  const stones = Array.from({ length: 15 }, (_, i) => ({
    position: around(i / 15, 1.2, 0.05),
    radius: 0.2 + 0.03 * (i % 3),
  }));
  const logs = Array.from({ length: 5 }, (_, i) => ({
    start: around(i / 5, 0.85, 0),
    end: around(i / 5 + 0.2, 0.1, 0.6),
    radius: 0.1,
  }));
  scene.add(new Spheres(stones, { palette: [{ color: [0.25, 0.27, 0.33] }] }));
  scene.add(new Cylinders(logs, { palette: [{ color: [0.1, 0.035, 0.015] }] }));
  scene.add(
    new Mesh(
      plane({ width: 12, depth: 12 }),
      new LambertMaterial({ color: [0.2, 0.15, 0.12], emissive: srgb('#121721') }),
    ),
  );
  const glow = scene.add(new PointLight({ position: [0, 1.1, 0], color: [1, 0.4, 0.12], range: 5 }));
  scene.add(new DirectionalLight({ position: [-1, 0, 2], color: [0.06, 0.09, 0.2] }));
  const camera = new PerspectiveCamera({ position: [0, 1.9, 4.7], target: [0, 1.1, 0] });

  return renderer.start(({ time }) => {
    flames.uniforms.set('gravity', [wind.value, 1.4, 0]);
    sparks.uniforms.set('swirl', swirl.value);
    glow.intensity = 3 + 0.3 * Math.sin(11 * time) * Math.sin(4.7 * time);
    renderer.render(scene, camera);
  });
}
