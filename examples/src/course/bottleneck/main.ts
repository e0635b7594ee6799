import { sphere } from '@biprism/mesh';
import { createRenderer, Geometry, Material, Mesh, PerspectiveCamera, Scene } from '@biprism/scene';
import type { Renderer, RendererOptions } from '@biprism/scene';
import { findBottleneck } from '@biprism/scene/profiler';
import { frameCost, grouped } from '../../shared/frame-cost.js';
import { onChange } from '../../shared/on-change.js';
import { amber, backdrop, blue, ivory, rose, teal } from '../../shared/palette.js';
import { seededRandom } from '../../shared/random.js';
import type { Ui } from '../../shared/ui.js';
import program from './planet.glsl';

/** Where a moon is on its ellipse. Kepler's equation has no formula, so each step improves a guess. */
function orbit(radius: number, phase: number, steps: number): number[] {
  let angle = phase;
  for (let step = 0; step < steps; step++) angle = phase + 0.1 * Math.sin(angle);
  return [radius * (Math.cos(angle) - 0.1), 0, -radius * Math.sqrt(0.99) * Math.sin(angle)];
}

export default async function (options: RendererOptions, ui: Ui): Promise<Renderer> {
  const waves = ui.slider('Waves in a pixel', { min: 4, max: 1000, value: 4, step: 4 });
  const segments = ui.slider('Segments of a moon', { min: 8, max: 200, value: 8, step: 4 });
  const steps = ui.slider('Steps of an orbit', { min: 10, max: 20_000, value: 10, step: 10 });
  const rounds = ui.slider('Rounds', { min: 1, max: 9, value: 3, step: 1 });

  const scene = new Scene({ background: backdrop }).setEuler(0.36, 0, 0.22);
  const material = new Material({ program, cull: 'back' });
  scene.add(new Mesh(sphere({ radius: 1.5, segments: 64 }), material, { uniforms: { light: amber, dark: rose } }));
  const [pebble, random] = [new Geometry(sphere()), seededRandom(3)];
  const moons = Array.from({ length: 300 }, (_, i) => {
    const look = { scale: random(0.05, 0.16), uniforms: { light: ivory, dark: i % 2 ? teal : blue } };
    return { mesh: scene.add(new Mesh(pebble, material, look)), radius: random(2.1, 3.1), start: random(0, 7) };
  });
  const camera = new PerspectiveCamera({ fov: 0.5, position: [-0.25, -0.1, 9], target: [-0.25, -0.1, 0] });

  const reshape = onChange([segments], () => pebble.update(sphere({ segments: segments.value })));
  let now = 0;
  const renderer = await createRenderer(options);
  const frame = (): void => {
    reshape();
    for (const { mesh, radius, start } of moons) {
      mesh.setPosition(orbit(radius, start + now / radius ** 1.5, steps.value));
    }
    scene.uniforms.set('waves', waves.value);
    renderer.render(scene, camera);
  };
  const run = (): Renderer =>
    renderer.start(({ time }) => {
      now = time;
      ui.readout('Triangles', grouped(frameCost(renderer, frame).triangles));
    });

  ui.button('Find the bottleneck', async () => {
    if (!renderer.running) return;
    renderer.stop();
    ui.readout('Verdict', 'Measuring…');
    try {
      const found = await findBottleneck(renderer, frame, { rounds: rounds.value, signal: ui.signal });
      ui.readout('Verdict', `${found.bound}-bound, in ${Math.round(100 * found.agreement)}% of rounds`);
      ui.readout('Evidence', found.explanation);
      ui.readout('Advice', found.advice[0]);
    } finally {
      if (!ui.signal.aborted) run();
    }
  });
  return run();
}
